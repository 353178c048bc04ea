import { cautionsOf } from "../../engine/notes.js";
import type { StepFacts } from "../kind.js";
import { checkDesign } from "../verdict/check.js";
import type { Evidence } from "../verdict/grade.js";
import type { CalibrationFinding } from "./finding.js";

/** At the fitted values. The assessment then allows for their intervals. */
export function calibrationEvidence(
  { best, prediction }: CalibrationFinding,
  { problem }: StepFacts,
): Evidence {
  if (!best || !prediction) return { checks: [] };
  const checks = problem.constraints.map((constraint) => checkDesign(problem, constraint, best));
  return { checks, cautions: cautionsOf(best.notes, 0) };
}
