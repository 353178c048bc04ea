import { formatCount } from "../../drivers/wording.js";
import type { StepRecord } from "../run-record.js";
import type { Grade } from "./check.js";

export const HEADLINES: Record<Grade, string> = {
  met: "Every constraint is met.",
  unconfirmed: "Not confirmed.",
  failed: "Failed.",
};

/** What to call a step's best design, given the verdict on it. */
export function designHeading({ status, isSearch }: StepRecord, grade: Grade | undefined): string {
  if (status === "infeasible") return "Nearest design, not feasible";
  if (status === "interrupted") return "Best design so far";
  if (!isSearch) return "Result";
  if (grade === "failed") return "Design found, which fails";
  return grade === "unconfirmed" ? "Design found, not confirmed" : "Recommended design";
}

/** How the design was chosen, where that needs saying. */
export function designOrigin({ outcome: { front, tableRows } }: StepRecord): string | undefined {
  const origins = [
    front && front.count > 1 && `the knee of a Pareto front of ${formatCount(front.count)} designs`,
    tableRows?.best && `line ${tableRows.best.line} of the table`,
  ];
  return origins.filter(Boolean).join(", ") || undefined;
}
