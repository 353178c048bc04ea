import { cautionsOf } from "../../engine/notes.js";
import { allowedInvalidOf, titleOf } from "../../problem/queries.js";
import type { StepFacts } from "../kind.js";
import { mostBrokenCase } from "../show/case-margins.js";
import { formatRate } from "../show/format.js";
import { checkDesign, checkFailingShare } from "../verdict/check.js";
import type { Check, Evidence } from "../verdict/grade.js";
import type { ReliabilityFinding } from "./finding.js";

function checkParts(
  { rates, median, likeliest }: ReliabilityFinding,
  { problem }: StepFacts,
  index: number,
): Check | undefined {
  const constraint = problem.constraints[index];
  const rate = rates.find((each) => each.constraint === index);
  if (!rate) return undefined;
  const isUncounted = Number.isNaN(rate.value);
  const failures = isUncounted ? { ...rate, value: 0 } : rate;
  const check = checkFailingShare(problem, constraint, { failures, name: "the parts" });
  // Without a check, it is one number for the whole design, so any part shows it.
  if (!check) return median && checkDesign(problem, constraint, median);
  const allowsNone = !constraint.allowed;
  const reason = `Some parts fail "${titleOf(constraint)}", though fewer than ${formatRate(rate.high)}.`;
  const loadCase = likeliest && !constraint.perPart ? mostBrokenCase(constraint, likeliest) : undefined;
  const graded: Check = isUncounted && allowsNone ? { grade: "failed", reason } : check;
  if (loadCase === undefined || graded.reason === undefined) return graded;
  return { ...graded, reason: `${graded.reason} The likeliest failure is in the case ${loadCase}.` };
}

/** Far enough out, most models are invalid. That is news only if it is more than the study lets fail in any way. */
function invalidPartsNews({ invalid }: ReliabilityFinding, { problem, notes }: StepFacts): Check[] {
  const shares = problem.constraints.flatMap(({ allowed, modelLimit }) =>
    allowed && !modelLimit ? allowed : [],
  );
  const allowed = Math.max(allowedInvalidOf(problem), shares.length > 0 ? Math.min(...shares) : 0);
  if (!(invalid.value > allowed)) return [];
  const [[reason]] = [...notes.invalid].sort((a, b) => b[1] - a[1]);
  return [{ grade: "failed", reason: `${formatRate(invalid.value)} of the parts are invalid: ${reason}.` }];
}

export function reliabilityEvidence(finding: ReliabilityFinding, step: StepFacts): Evidence {
  return {
    checks: step.problem.constraints.map((_, index) => checkParts(finding, step, index)),
    cautions: finding.median && cautionsOf(finding.median.notes, 0),
    news: invalidPartsNews(finding, step),
  };
}
