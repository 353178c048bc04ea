import { fastNormalQuantile, normalCdf, normalQuantile } from "../numeric/probability/normal.js";
import { latinHypercubeSampler, slicedSobolSampler } from "../numeric/sampling/sliced-designs.js";
import { sobolSampler } from "../numeric/sampling/sobol-sequence.js";
import { randomSampler, type UnitSampler } from "../numeric/sampling/unit-sampler.js";
import { addInto } from "../numeric/sums.js";
import type { Problem, Slot } from "../problem/problem.js";
import type { Frame } from "./computations/computation.js";
import { followFirst } from "./paired-rows.js";
import type { Columns } from "./rows.js";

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

/** `correlate` for normal scores, which it leaves as they are. A correlated input that is left out has a score of 0. */
export function correlateScores({ correlation }: Problem, independent: Columns, count: number): Columns {
  const scores = new Map(independent);
  const { slots = [], factor = [], pairings = [] } = correlation ?? {};
  const own = slots.map((slot) => independent.get(slot) ?? new Float64Array(count));
  for (const [input, weights] of factor.entries()) {
    const mixed = new Float64Array(count);
    for (let other = 0; other <= input; other++) addInto(mixed, own[other], weights[other]);
    scores.set(slots[input], mixed);
  }
  for (const pairing of pairings) {
    const leader = (scores.get(pairing.slots[0]) ?? new Float64Array(count)).map(normalCdf);
    const columns = new Map(pairing.slots.map((slot) => [slot, leader.slice()]));
    followFirst(pairing, (slot) => columns.get(slot) as Float64Array, count);
    for (const slot of pairing.slots.slice(1))
      scores.set(slot, (columns.get(slot) as Float64Array).map(normalQuantile));
  }
  return scores;
}
