import type { Rows } from "../../engine/rows.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { doesScatter, isStated } from "../../problem/queries.js";
import { listed } from "../../wording/format.js";

export type Grade = "met" | "unconfirmed" | "failed";

export const WORST_FIRST: Grade[] = ["failed", "unconfirmed", "met"];

/** What some evidence says about one constraint. */
export interface Check {
  grade: Grade;
  /** Met, with no room to speak of. */
  isBinding?: boolean;
  /** It rests on many parts, and so settles what the design alone, or fewer samples, left open. */
  isConclusive?: boolean;
  /** Not confirmed, whatever other evidence says. */
  isDoubt?: boolean;
  /** Failed by more than chance explains. */
  isClear?: boolean;
  /** It rests on all that the run has seen of the design so far, and so takes the place of earlier such checks. */
  isOfDesign?: boolean;
  /** A sentence that says why it is not met. */
  reason?: string;
  /** Where it has a margin of its own, in SI: that, and the one row that it is of. */
  margin?: Estimate;
  row?: Rows;
  /** Where that row stands in a table, such as "in the row cold start". */
  place?: string;
}

/** What belongs to no single constraint. */
export interface News extends Check {
  /** It only sums up the constraints' failures, and so falls away where the evidence shows none. */
  isSummary?: boolean;
  /** It is told before all else. */
  isFirst?: boolean;
}

/** What one finding adds to the verdict. */
export interface Evidence {
  /** One row: the design that it offers as the answer. The steps before it no longer count. */
  offered?: Rows;
  /** By constraint. */
  checks: (Check | undefined)[];
  news?: News[];
  /** The models' cautions on the design. */
  cautions?: string[];
}

export interface Verdict {
  /** Undefined where the study asks for no decision, as a sensitivity study without constraints does. */
  grade?: Grade;
  /** Why it is not met, the worst news first. */
  reasons: string[];
  /** By constraint. Undefined for one that no step has looked at. */
  checks: (Check | undefined)[];
  /** One row: the design that is judged. */
  design?: Rows;
}

export const HEADLINES: Record<Grade, string> = {
  met: "Every constraint is met.",
  unconfirmed: "Not confirmed.",
  failed: "Failed.",
};

export function checkLabel({ grade, isBinding }: Check): "met" | "binding" | "not confirmed" | "violated" {
  if (grade === "met") return isBinding ? "binding" : "met";
  return grade === "failed" ? "violated" : "not confirmed";
}

/** What the study does not state itself is mentioned only where it is not met, or binds. */
export function isNews(constraint: Constraint, check: Check | undefined): check is Check {
  if (check?.grade !== "met") return check !== undefined;
  return isStated(constraint) || (constraint.modelLimit !== undefined && check.isBinding === true);
}

/** What is to be said of the models' limits beside a verdict. */
export function limitLines(problem: Problem, checks: Verdict["checks"]): string[] {
  const { constraints, waived = [] } = problem;
  const judged = constraints.flatMap((constraint, index) =>
    constraint.modelLimit && checks[index] ? { constraint, ...checks[index] } : [],
  );
  const names = [...new Set(constraints.flatMap(({ modelLimit }) => modelLimit?.name ?? []))];
  const areMet = judged.length > 0 && judged.every(({ grade }) => grade === "met");
  const isNominal = judged.some(
    ({ constraint, isConclusive }) => !isConclusive && doesScatter(problem, constraint),
  );
  return [
    ...(areMet
      ? [`The models' own limits hold${isNominal ? " for the nominal part" : ""}: ${listed(names)}.`]
      : []),
    ...waived.map(({ model, name }) => `The ${name} limit of ${model} is waived, and has not been checked.`),
  ];
}
