import { DISTRIBUTIONS } from "../numeric/distributions.js";
import type { Problem, Slot } from "../study/problem.js";
import { slotsOfKind } from "../study/problem-queries.js";
import { correlate, samplerFor } from "./draws.js";
import type { Columns } from "./rows.js";

/** Which samples the statistics range over. Every design sees the same ones. */
export interface InnerSampling {
  count: number;
  purpose: string;
}

/** The probabilities of each uncertain input: `sampleCount` samples, and then the corners. */
export interface InnerSamples {
  sampleCount: number;
  rowCount: number;
  probabilities: Columns;
}

/** With more bounded inputs than this, an even spread of the corners is visited, not all. */
export const MOST_CORNER_INPUTS = 12;

export function boundedInputs(problem: Problem): Slot[] {
  return slotsOfKind(problem, "uncertain").filter((slot) => {
    const { definition } = problem.quantities[slot];
    if (definition.kind !== "uncertain") return false;
    // Only a bound that the study leaves out is infinite, and that is a constant.
    const args = definition.args.map((argument) => {
      const source = problem.quantities[argument].definition;
      return source.kind === "constant" ? source.value : 1;
    });
    return DISTRIBUTIONS[definition.distribution].isBounded(args);
  });
}

function cornerSide(corner: number, input: number, lastCorner: number, sampled: number): number {
  if (input < MOST_CORNER_INPUTS) return (corner >> input) & 1;
  if (corner === 0 || corner === lastCorner) return Number(corner > 0);
  return Math.round(sampled);
}

export function drawInnerSamples(
  problem: Problem,
  { count, purpose }: InnerSampling,
  withCorners: boolean,
): InnerSamples {
  const inputs = slotsOfKind(problem, "uncertain");
  const bounded = withCorners ? boundedInputs(problem) : [];
  const cornerCount = bounded.length === 0 ? 0 : 2 ** Math.min(bounded.length, MOST_CORNER_INPUTS);
  const sampler = samplerFor(problem, { sampling: "sobol", inputs, purpose });
  const probabilities: Columns = new Map();
  for (const [dimension, slot] of inputs.entries()) {
    const column = new Float64Array(count + cornerCount);
    sampler.fill(dimension, 0, column.length, column);
    const input = bounded.indexOf(slot);
    for (let corner = 0; corner < cornerCount; corner++) {
      column[count + corner] =
        input < 0 ? 0.5 : cornerSide(corner, input, cornerCount - 1, column[count + corner]);
    }
    probabilities.set(slot, column);
  }
  correlate(problem, (slot) => probabilities.get(slot) as Float64Array, count);
  return { sampleCount: count, rowCount: count + cornerCount, probabilities };
}
