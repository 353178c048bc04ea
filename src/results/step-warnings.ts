import { formatCount } from "../drivers/wording.js";
import { cautionsOf, invalidCount } from "../engine/notes.js";
import type { StepRecord } from "./run-record.js";

function describeFailure({ evaluations, outcome }: StepRecord): string {
  if (outcome.failure) return outcome.failure;
  const byFrequency = [...outcome.notes.invalid].sort((a, b) => b[1] - a[1]);
  const reason = byFrequency.at(0)?.[0] ?? "no reason was given";
  const subject =
    evaluations === 1 ? "The only evaluation is" : `All ${formatCount(evaluations)} evaluations are`;
  return `${subject} invalid: ${reason}.`;
}

export function isFailure({ evaluations, outcome }: Pick<StepRecord, "evaluations" | "outcome">): boolean {
  return outcome.failure !== undefined || (evaluations > 0 && invalidCount(outcome.notes) >= evaluations);
}

function cautionWarnings({ evaluations, outcome }: StepRecord): string[] {
  const atBest = outcome.best ? cautionsOf(outcome.best.notes, 0) : [];
  return [...outcome.notes.cautions].map(([text, count]) => {
    const where = outcome.best ? `, ${atBest.includes(text) ? "including" : "not"} the best design` : "";
    return `Caution: ${text} (${formatCount(count)} of ${formatCount(evaluations)} evaluations${where}).`;
  });
}

function cutWarnings({ evaluations, outcome, isSearch, problem }: StepRecord): string[] {
  const rows = outcome.samples ?? outcome.designs;
  if (!rows || rows.count >= evaluations || rows.count !== problem.keep) return [];
  const file = outcome.samples ? "samples.csv" : "designs.csv";
  const kept = `${isSearch ? "best" : "first"} ${formatCount(rows.count)} of ${formatCount(evaluations)} rows`;
  return [`${file} is cut to the ${kept} (keep); the other results cover all of them.`];
}

export const NO_FEASIBLE_DESIGN =
  "No design meets all the constraints; the best design shown is the nearest to doing so.";

export function stepWarnings(step: StepRecord): string[] {
  return [
    ...(step.status === "failed" ? [describeFailure(step)] : []),
    ...(step.status === "infeasible" ? [NO_FEASIBLE_DESIGN] : []),
    ...step.outcome.warnings,
    ...cautionWarnings(step),
    ...cutWarnings(step),
  ];
}
