// Why a margin's interval decides nothing, and what would settle it.

import type { Sighting } from "../../findings/outcome.js";
import { formatMargin } from "../../findings/show/format.js";
import { roundToDigits } from "../../numeric/decimal.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Constraint, Problem, StatisticName } from "../../problem/problem.js";
import {
  callsProgram,
  fewestMeasurements,
  hasOwnModels,
  sidesOf,
  statisticAt,
} from "../../problem/queries.js";
import { counted, formatCount } from "../../wording/format.js";
import type { ErrorSource } from "./error-sources.js";
import { moreData } from "./error-sources.js";
import { reachOf } from "./propagation.js";

export interface Openness {
  constraint: Constraint;
  margin: Estimate;
  /** The margin as far as sampling and searching alone leave it open. */
  sampled: Estimate;
  /** The statistics that it reads, and the sources of error behind those or itself. */
  statistics: Sighting[];
  sources: ErrorSource[];
}

/** More samples than this are no remedy. */
const MOST_SAMPLES = 1e9;
/** Nor is more margin, where the interval reaches this many times as far as that does. */
const FAR_REACH = 50;

/** How many times as much data would narrow an interval to the margin's size. */
function dataFactor(margin: Estimate): number {
  return reachOf(margin) ** 2;
}

function ofSampling(problem: Problem, { constraint, sampled, statistics }: Openness): string {
  const doubts = [...new Set(statistics.flatMap(({ doubt }) => doubt ?? []))];
  if (doubts.length > 0) return doubts.join(" ");
  if (constraint.allowed === 0)
    return "No number of samples shows that something never happens. Allow a share, or limit lowest() or highest().";
  const samples = Math.max(...statistics.map((each) => each.samples));
  const tooFew = `${counted(samples, "sample")} are too few to tell`;
  // Twice as many as would only just do.
  const needed = 2 * samples * dataFactor(sampled);
  // The share of invalid parts may be among them, and has no `statistic`.
  const names = statistics.map(({ slot }) => statisticAt(problem, slot).statistic);
  const reads = (name: StatisticName): boolean => names.includes(name);
  // A monte-carlo step counts all its samples, but keeps only so many.
  const most = reads("sd") || (reads("quantile") && !constraint.allowed) ? problem.keep : MOST_SAMPLES;
  if (samples > 0 && needed < most)
    return `${tooFew}. A monte-carlo step of about ${formatCount(roundToDigits(needed, 1))} may settle it.`;
  if (Number.isFinite(sampled.low)) {
    const ofMoments =
      reads("sd") || reads("mean")
        ? " If a few parts far out make most of it, limit a quantile instead."
        : "";
    return `Samples cannot tell on which side of its limit it lies.${ofMoments}`;
  }
  return `${samples > 0 ? tooFew : "Its tail was not found"}. Add a reliability step${hasOwnModels(problem) ? ", or raise innerSamples" : ""}.`;
}

/** The next part may lie beyond all measured ones, so only their number says how often. */
function ofMeasuredValues(problem: Problem, { constraint, margin }: Openness): string[] {
  const count = fewestMeasurements(problem, sidesOf([constraint]), true);
  if (count === Infinity) return [];
  const { allowed } = constraint;
  const more = allowed ? moreData(count, 4 / allowed / count) : moreData(count, dataFactor(margin));
  return [
    `It rests on ${counted(count, "measured value")}. ${more} A distribution that is fitted to them (fit) needs fewer.`,
  ];
}

export function remedyFor(problem: Problem, open: Openness): string {
  const { constraint, margin, sampled, statistics, sources } = open;
  if (callsProgram(problem) && sources.length > 0 && statistics.length > 0)
    return "It would take many more runs of the program to allow for the errors of its data. Use a table of its runs as the model.";
  const ofData = [
    ...sources.flatMap((source) => source.describe?.(dataFactor(margin)) ?? []),
    ...ofMeasuredValues(problem, open),
  ];
  const isOfSampling =
    ofData.length === 0 ||
    (reachOf(sampled) >= 1 && statistics.some(({ doubt }) => doubt)) ||
    2 * reachOf(sampled) > reachOf(margin);
  const causes = isOfSampling ? [ofSampling(problem, open)] : [...new Set(ofData)];
  const shortfall =
    margin.low < 0 && reachOf(margin) < FAR_REACH
      ? formatMargin(problem, constraint, -margin.low)
      : undefined;
  return [...causes, ...(shortfall ? [`With ${shortfall} more to spare, it would be met.`] : [])].join(" ");
}
