import type { Rows } from "../../engine/rows.js";
import type { Constraint } from "../../problem/problem.js";

export type Grade = "met" | "unconfirmed" | "failed";

/** What some evidence says about one constraint. */
export interface Check {
  grade: Grade;
  /** Met, with no room to speak of. */
  isBinding?: boolean;
  /** It rests on many parts, and so settles what the design alone, or fewer samples, left open. */
  isConclusive?: boolean;
  /** A sentence that says why it is not met. */
  reason?: string;
}

/** What one finding adds to the verdict. */
export interface Evidence {
  /** One row: the design that it offers as the answer. The steps before it no longer count. */
  offered?: Rows;
  /** By constraint. */
  checks: (Check | undefined)[];
  /** What belongs to no single constraint. */
  news?: Check[];
  /** The constraints, by index, that cannot be called met, whatever the other evidence says. */
  doubts?: { constraint: number; reason: string }[];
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

/** The limit on invalid samples is mentioned only where it is broken. */
export function isNews(constraint: Constraint, check: Check | undefined): check is Check {
  return check !== undefined && !(constraint.implicit && check.grade === "met");
}
