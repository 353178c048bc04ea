// Why a margin's interval decides nothing, and what would settle it.

import type { Sighting } from "../../findings/outcome.js";
import { formatMargin } from "../../findings/show/format.js";
import { counted, formatCount } from "../../findings/show/wording.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { callsProgram, fewestMeasurements, hasOwnModels, sidesOf } from "../../problem/queries.js";
import type { ErrorSource } from "./error-sources.js";
import { moreData } from "./error-sources.js";
import { reachOf } from "./margins.js";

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

/** How many times as much data would narrow an interval to the margin's size. With more, an interval also loses its skew. */
function dataFactor({ value, low, high }: Estimate): number {
  return (Math.min(value - low, high - value) / value) ** 2 || Infinity;
}

function ofSampling(problem: Problem, { constraint, sampled, statistics }: Openness): string {
  const doubts = [...new Set(statistics.flatMap(({ doubt }) => doubt ?? []))];
  if (doubts.length > 0) return doubts.join(" ");
  if (constraint.allowed === 0)
    return "No number of samples shows that something never happens. Allow a share, or limit lowest() or highest().";
  const samples = Math.max(...statistics.map((each) => each.samples));
  const tooFew = `${counted(samples, "sample")} are too few to tell`;
  // Twice as many as would only just do.
  const needed = 2 * samples * reachOf(sampled) ** 2;
  if (samples > 0 && needed < MOST_SAMPLES)
    return `${tooFew}. A monte-carlo step of about ${formatCount(Number(needed.toPrecision(1)))} may settle it.`;
  if (Number.isFinite(sampled.low)) return "It lies too near its limit for samples to tell.";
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
    margin.low < 0 && margin.low > -Infinity ? formatMargin(problem, constraint, -margin.low) : undefined;
  return [...causes, ...(shortfall ? [`With ${shortfall} more to spare, it would be met.`] : [])].join(" ");
}
