import { commonCautions, invalidCount } from "../../engine/notes.js";
import { sliceRows, validRows } from "../../engine/rows.js";
import { complementary, wilsonInterval } from "../../numeric/statistics/interval.js";
import { allowedInvalidOf } from "../../problem/queries.js";
import { counted } from "../../wording/format.js";
import type { StepFacts } from "../kind.js";
import { governingCase, mostBrokenCase } from "../show/case-margins.js";
import { formatRate } from "../show/format.js";
import { checkDesign, checkFailingShare } from "../verdict/check.js";
import type { Check, Evidence } from "../verdict/grade.js";
import type { ScatterFinding } from "./finding.js";

function checkParts(
  { passRates, samples }: ScatterFinding,
  step: StepFacts,
  index: number,
): Check | undefined {
  const { problem, evaluations } = step;
  const constraint = problem.constraints[index];
  const rate = passRates?.[index];
  if (!rate || constraint.implicit) return undefined;
  const parts = { failures: complementary(rate), name: counted(evaluations, "sample"), count: evaluations };
  const check = checkFailingShare(problem, constraint, parts);
  // A statistic is one number for the whole design, so any sample shows it.
  const first = sliceRows(validRows(samples), 0, 1);
  if (!check) return first.count > 0 ? checkDesign(problem, constraint, first) : undefined;
  if (check.reason !== undefined && 2 * invalidCount(step.notes) > parts.failures.value * evaluations)
    return { ...check, reason: `${check.reason} Most of those are invalid.` };
  const isOnStatistic = constraint.perPart && first.count > 0;
  const loadCase = isOnStatistic ? governingCase(constraint, first) : mostBrokenCase(constraint, samples);
  if (check.reason === undefined || loadCase === undefined) return check;
  return { ...check, reason: `${check.reason} Most fail in the case ${loadCase}.` };
}

function invalidSamplesNews({ problem, evaluations, notes }: StepFacts): Check[] {
  const { value: share, low } = wilsonInterval(invalidCount(notes), evaluations);
  if (low <= allowedInvalidOf(problem)) return [];
  const [[reason]] = [...notes.invalid].sort((a, b) => b[1] - a[1]);
  const found = `${formatRate(share)} of ${counted(evaluations, "sample")} are invalid`;
  return [{ grade: "failed", reason: `${found}: ${reason}.` }];
}

export function scatterEvidence(finding: ScatterFinding, step: StepFacts): Evidence {
  return {
    checks: step.problem.constraints.map((_, index) => checkParts(finding, step, index)),
    cautions: commonCautions(step.notes, step.evaluations),
    news: finding.yield ? invalidSamplesNews(step) : [],
  };
}
