import { fastNormalQuantile, normalCdf } from "../numeric/normal.js";
import { latinHypercubeSampler, slicedSobolSampler } from "../numeric/sliced-designs.js";
import { sobolSampler } from "../numeric/sobol-sequence.js";
import { randomSampler, type UnitSampler } from "../numeric/unit-sampler.js";
import type { Problem, Slot } from "../study/problem.js";
import { followFirst } from "./paired-rows.js";
import type { Frame } from "./steps/step.js";

/** Which inputs are drawn, and how. With the study's seed, this fixes every row. */
export interface DrawPlan {
  sampling: "random" | "latin-hypercube" | "sobol";
  /** The number of rows in all. A Latin hypercube needs it, and with it Sobol points come in slices. */
  total?: number;
  inputs: Slot[];
  /** Plans with different purposes draw independently. */
  purpose: string;
}

export function samplerFor(problem: Problem, { sampling, inputs, purpose, total }: DrawPlan): UnitSampler {
  const key = `${problem.seed}/${purpose}`;
  const names = inputs.map((slot) => problem.quantities[slot].name);
  if (sampling === "random") return randomSampler(key, names);
  if (sampling === "sobol")
    return total === undefined
      ? sobolSampler(key, names.length)
      : slicedSobolSampler(key, names.length, total);
  if (total === undefined) throw new Error("A Latin hypercube needs its number of rows");
  return latinHypercubeSampler(key, names, total);
}

/** Ties independent probabilities together through the study's Gaussian copula and its paired rows, in place. */
export function correlate(
  { correlation }: Problem,
  columnOf: (slot: Slot) => Float64Array,
  count: number,
): void {
  if (!correlation) return;
  const columns = correlation.slots.slice(0, correlation.factor.length).map(columnOf);
  const scores = new Float64Array(columns.length);
  for (let row = 0; row < count; row++) {
    for (let input = 0; input < columns.length; input++) {
      scores[input] = fastNormalQuantile(columns[input][row]);
      const weights = correlation.factor[input];
      let mixed = 0;
      for (let other = 0; other <= input; other++) mixed += weights[other] * scores[other];
      columns[input][row] = Math.min(normalCdf(mixed), 1 - Number.EPSILON / 2);
    }
  }
  for (const pairing of correlation.pairings ?? []) followFirst(pairing, columnOf, count);
}

/** Writes the probabilities of rows `firstRow…firstRow + count` to a frame. */
export type Draw = (frame: Frame, firstRow: number, count: number) => void;

export function drawerFor(problem: Problem, plan: DrawPlan): Draw {
  const sampler = samplerFor(problem, plan);
  const isCorrelated = problem.correlation?.slots.every((slot) => plan.inputs.includes(slot));
  return (frame, firstRow, count) => {
    for (const [dimension, slot] of plan.inputs.entries())
      sampler.fill(dimension, firstRow, count, frame.probabilities(slot));
    if (isCorrelated) correlate(problem, (slot) => frame.probabilities(slot), count);
  };
}
