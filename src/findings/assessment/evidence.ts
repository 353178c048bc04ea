// An assessment beside what its step's own rows and samples say.

import type { Rows } from "../../engine/rows.js";
import { columnOf } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { withCases } from "../../problem/load-cases.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import {
  allowedInvalidOf,
  doesScatter,
  marginUnit,
  readsStatistics,
  sidesOf,
  titleOf,
} from "../../problem/queries.js";
import { whereGoverned } from "../show/case-margins.js";
import { figureOf } from "../show/figures.js";
import { describeInterval, formatCell, formatMargin } from "../show/format.js";
import { BINDING, checkLacking } from "../verdict/check.js";
import type { Check } from "../verdict/grade.js";
import type { AssessedMargin, AssessmentFinding } from "./finding.js";

/** Such as "it is 290.9 MPa, and ". Empty for a constraint on a share, which has no one value. */
function resultIn(problem: Problem, constraint: Constraint, row: Rows): string {
  const value = marginOf(constraint, row, 0).value;
  const tightest = withCases(constraint)
    .flatMap(({ inequalities }) => inequalities)
    .find(
      (each) => marginOf({ ...constraint, inequalities: [each], cases: undefined }, row, 0).value === value,
    );
  if (!tightest || ![tightest.lesser, tightest.greater].includes(tightest.limit)) return "";
  const slot = tightest.limit === tightest.lesser ? tightest.greater : tightest.lesser;
  const typed = problem.quantities[tightest.limit].unit;
  const unit = typed.text === "" ? problem.quantities[slot].unit : typed;
  return `it is ${formatCell(figureOf(columnOf(row, slot)[0], unit), unit.text, 5)}, and `;
}

function checkOf(problem: Problem, margin: AssessedMargin, row: Rows): Check {
  const constraint = problem.constraints[margin.constraint];
  const { grade, value, low, high, doubt, restsOnData } = margin;
  const lacking = grade === "failed" ? undefined : checkLacking(problem, constraint, row);
  const common = { margin, row, isConclusive: true };
  if (lacking) return { ...common, ...lacking };
  if (grade === "met")
    return { ...common, grade, isBinding: marginOf(constraint, row, 0).relative < BINDING };
  const isOfPart = doesScatter(problem, constraint) && !margin.isSteady;
  const where = isOfPart ? "in the part that decides, " : resultIn(problem, constraint, row);
  const interval =
    low < high && Number.isFinite(low)
      ? ` (${describeInterval(marginUnit(problem, constraint), margin)})`
      : "";
  const size =
    value === -Infinity && constraint.allowed
      ? "too many parts are invalid, or have no finite value"
      : `${where}its margin is ${formatMargin(problem, constraint, value)}`;
  const figures = `${margin.place ? `${margin.place} ` : ""}${size}${whereGoverned(constraint, row)}${interval}`;
  if (grade === "failed")
    return { ...common, grade, reason: `"${titleOf(constraint)}" is violated: ${figures}.` };
  const reason = `"${titleOf(constraint)}" is not confirmed${Number.isNaN(value) ? "" : `: ${figures}`}. ${doubt}`;
  return { ...common, grade, reason, isDoubt: restsOnData };
}

/** A step has seen the parts at the data's best values. The assessment can only cast doubt on that. */
function withPart(own: Check, assessed: Check): Check {
  const isOpen = assessed.grade === "unconfirmed" && (own.grade !== "unconfirmed" || own.isConclusive);
  return isOpen ? { ...assessed, isDoubt: true } : { ...own, margin: assessed.margin, row: assessed.row };
}

/**
 * A step's count of failing parts is evidence of its own. It settles what too few samples left open, and overrules an
 * estimate that it is clearly at odds with.
 */
function withCount(own: Check, assessed: Check, { restsOnData }: AssessedMargin): Check {
  const counted = { ...own, margin: assessed.margin, row: assessed.row };
  if (own.isClear && assessed.grade === "met")
    return restsOnData ? { ...counted, grade: "unconfirmed", isDoubt: true } : counted;
  return assessed.grade === "unconfirmed" && !assessed.isDoubt && own.grade !== "unconfirmed"
    ? counted
    : assessed;
}

/** `own` is what the step's other findings say of the constraint. */
export function weighAssessed(
  problem: Problem,
  finding: AssessmentFinding,
  margin: AssessedMargin,
  own: Check | undefined,
): Check {
  const constraint = problem.constraints[margin.constraint];
  const assessed = checkOf(problem, margin, finding.rows[margin.row]);
  const isOfParts = doesScatter(problem, constraint) && (!margin.isSteady || own?.grade === "failed");
  const isOfDrawnDesigns =
    !finding.isOfOneDesign && !own?.place && !readsStatistics(problem, sidesOf([constraint]));
  // An invalid part that was seen stays seen.
  if (constraint.implicit && own?.grade === "failed" && allowedInvalidOf(problem) === 0) return own;
  if (margin.isDrawn && own?.grade === "met" && !own.isConclusive && assessed.grade !== "unconfirmed")
    return assessed;
  if (own && (isOfParts || isOfDrawnDesigns)) return withPart(own, assessed);
  // More parts of one design may settle it later, but nothing settles a row of a table.
  const check = finding.isOfOneDesign
    ? { ...assessed, isOfDesign: true }
    : { ...assessed, isDoubt: assessed.grade === "unconfirmed", place: margin.place ?? own?.place };
  return own?.isConclusive ? withCount(own, check, margin) : check;
}
