import type { StepFacts } from "../kind.js";
import { checkDesign } from "../verdict/check.js";
import type { Check, Evidence } from "../verdict/grade.js";
import type { CalibrationFinding } from "./finding.js";

/** A constraint is met only if it holds over the whole interval of the fit. No later step samples that interval. */
export function calibrationEvidence(
  { best, prediction }: CalibrationFinding,
  { problem }: StepFacts,
): Evidence {
  if (!best || !prediction) return { checks: [] };
  const doubts = new Map<number, Check>();
  const checks = problem.constraints.map((constraint, index) => {
    const check = checkDesign(problem, constraint, best);
    if (check.grade === "failed" || !prediction.doubted.includes(index)) return check;
    const reason = `"${constraint.text}" holds at the fitted values, but the measurements do not show that it holds over their 95 % intervals.`;
    doubts.set(index, { grade: "unconfirmed", reason });
    return doubts.get(index);
  });
  return { checks, news: [...doubts.values()] };
}
