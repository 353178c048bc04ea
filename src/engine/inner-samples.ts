import { DISTRIBUTIONS } from "../numeric/probability/distributions.js";
import type { Problem, Slot } from "../problem/problem.js";
import { constantAt, hasOwnModels, scatterBehind, slotsOfKind } from "../problem/queries.js";
import { correlate, samplerFor } from "./draws.js";
import { crossWithPairedRows, pairedInputs } from "./paired-rows.js";
import type { Columns } from "./rows.js";

/** Which samples the statistics range over. Every design sees the same ones. */
export interface InnerSampling {
  count: number;
  purpose: string;
  /** Every probability that is too rare to count is estimated, and not only those that a search needs. */
  estimatesAll?: boolean;
}

/** The probabilities of each uncertain input: `sampleCount` samples, and then the corners. */
export interface InnerSamples {
  sampleCount: number;
  rowCount: number;
  hasAllCorners: boolean;
  /** These move only together, from row to row of their table. */
  paired: Slot[];
  probabilities: Columns;
}

/** With more bounded inputs than this, an even spread of the corners is visited, not all. */
const MOST_CORNER_INPUTS = 12;
/** That spread only starts the search for an extreme, so a model that may be slow gets all corners of this many. */
const SLOW_SPREAD_INPUTS = 6;

export function boundedInputs(problem: Problem): Slot[] {
  return slotsOfKind(problem, "uncertain").filter((slot) => {
    const { definition } = problem.quantities[slot];
    if (definition.kind !== "uncertain") return false;
    // Only a bound that the study leaves out is infinite, and that is a constant.
    const args = definition.args.map((argument) => constantAt(problem, argument) ?? 1);
    return DISTRIBUTIONS[definition.distribution].isBounded(args);
  });
}

/** The bounded inputs whose scatter reaches any of these quantities. */
export function boundedInputsBehind(problem: Problem, slots: Slot[]): Slot[] {
  const upstream = new Set(scatterBehind(problem, slots));
  return boundedInputs(problem).filter((slot) => upstream.has(slot));
}

/** Those without bounds, which leave these quantities no worst case. */
export function unboundedInputsBehind(problem: Problem, slots: Slot[]): Slot[] {
  const bounded = boundedInputs(problem);
  return scatterBehind(problem, slots).filter((slot) => !bounded.includes(slot));
}

/** How many of the inputs take their ends in every combination. */
function combinedInputs(problem: Problem, inputCount: number): number {
  if (inputCount <= MOST_CORNER_INPUTS) return inputCount;
  return hasOwnModels(problem) ? SLOW_SPREAD_INPUTS : MOST_CORNER_INPUTS;
}

function cornerSide(corner: number, input: number, combined: number, sampled: number): number {
  if (input < combined) return (corner >> input) & 1;
  if (corner === 0 || corner === 2 ** combined - 1) return Number(corner > 0);
  return Math.round(sampled);
}

/** `wanted` are the bounded inputs whose corners are wanted. */
export function drawInnerSamples(
  problem: Problem,
  { count, purpose }: InnerSampling,
  wanted: Slot[],
): InnerSamples {
  const inputs = slotsOfKind(problem, "uncertain");
  const paired = pairedInputs(problem);
  const bounded = wanted.filter((slot) => !paired.includes(slot));
  const combined = combinedInputs(problem, bounded.length);
  const cornerCount = wanted.length === 0 ? 0 : 2 ** combined;
  const sampler = samplerFor(problem, { sampling: "sobol", inputs, purpose });
  const probabilities: Columns = new Map();
  for (const [dimension, slot] of inputs.entries()) {
    const column = new Float64Array(count + cornerCount);
    sampler.fill(dimension, 0, column.length, column);
    const input = bounded.indexOf(slot);
    for (let corner = 0; corner < cornerCount; corner++) {
      column[count + corner] = input < 0 ? 0.5 : cornerSide(corner, input, combined, column[count + corner]);
    }
    probabilities.set(slot, column);
  }
  correlate(problem, (slot) => probabilities.get(slot) as Float64Array, count);
  return {
    sampleCount: count,
    rowCount: count + crossWithPairedRows(problem, wanted, probabilities, count, cornerCount),
    paired,
    hasAllCorners: combined === bounded.length,
    probabilities,
  };
}
