import { cautionsOf } from "../engine/notes.js";
import { kindOf } from "../findings/index.js";
import { chosenDesign, type StepRecord } from "../findings/outcome.js";
import { cautionWarning, coded, type Warning } from "../findings/warning.js";
import { formatCount } from "../wording/format.js";
import type { RunRecord } from "./run-record.js";

const NO_FEASIBLE_DESIGN: Warning = {
  code: "infeasible",
  text: "No design meets all the constraints; the best design shown is the nearest to doing so.",
};

/** A caution on other designs stays with its step, and is no warning about the answer. */
const OF_OTHER_DESIGNS = "caution-elsewhere";

function describeFailure({ evaluations, failure, notes }: StepRecord): string {
  if (failure) return failure;
  const byFrequency = [...notes.invalid].sort((a, b) => b[1] - a[1]);
  const reason = byFrequency.at(0)?.[0] ?? "no reason was given";
  const subject =
    evaluations === 1 ? "The only evaluation is" : `All ${formatCount(evaluations)} evaluations are`;
  return `${subject} invalid: ${reason}.`;
}

function cautionWarnings(step: StepRecord): Warning[] {
  const best = chosenDesign(step)?.row;
  const atBest = best ? cautionsOf(best.notes, 0) : [];
  return [...step.notes.cautions].map(([text, count]) => {
    const where = best ? `, ${atBest.includes(text) ? "including" : "not"} the best design` : "";
    const warning = cautionWarning(
      text,
      `${formatCount(count)} of ${formatCount(step.evaluations)} evaluations${where}`,
    );
    return best && !atBest.includes(text) ? { ...warning, code: OF_OTHER_DESIGNS } : warning;
  });
}

export function stepWarnings(step: StepRecord): Warning[] {
  return [
    ...(step.status === "failed" ? coded("failed", describeFailure(step)) : []),
    ...(step.status === "infeasible" ? [NO_FEASIBLE_DESIGN] : []),
    ...step.warnings,
    ...cautionWarnings(step),
    ...step.findings.flatMap((finding) => kindOf(finding).warnings?.(finding, step) ?? []),
  ];
}

/** Each once. A later search may have found a feasible design where an earlier one did not. */
export function runWarnings({ study, steps, status }: RunRecord): Warning[] {
  const all = [...coded("study", ...study.warnings), ...steps.flatMap(stepWarnings)];
  const current = all.filter((warning) =>
    warning === NO_FEASIBLE_DESIGN ? status === "infeasible" : warning.code !== OF_OTHER_DESIGNS,
  );
  return [...new Map(current.map((warning) => [warning.text, warning])).values()];
}
