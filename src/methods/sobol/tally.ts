import { emptyNoteCounts, mergeNoteCounts, type NoteCounts } from "../../engine/notes.js";
import type { Polynomial } from "../../numeric/polynomials/expansion.js";
import { SLICES } from "../../numeric/sampling/slices.js";
import { emptyMoments, type Moments, mergeMoments, momentsOf } from "../../numeric/statistics/moments.js";
import { addInto } from "../../numeric/sums.js";
import type { Slot } from "../../problem/problem.js";
import { expectedSums, type GroupValues, polynomialOnGroups, saltelliSums, sumCount } from "./estimators.js";
import { basisAt, type Family } from "./families.js";

export interface SobolDesign {
  inputs: Slot[];
  outputs: Slot[];
  secondOrder: boolean;
}

/** Evaluated groups of one slice. A group with an invalid point is left out whole. */
export interface Groups {
  slice: number;
  /** How many were evaluated, with those left out. */
  count: number;
  notes: NoteCounts;
  /** The probabilities of the points a and b, by input. */
  a: Float64Array[];
  b: Float64Array[];
  outputs: GroupValues[];
}

/** How to sum each output, as the first groups suggest. */
export interface SobolPlan {
  families: Family[];
  outputs: {
    /** Near the mean, so that a narrow spread keeps its digits. */
    origin: number;
    /** Control variates for the values less the origin: one for each half of the slices, or none. */
    controls: Polynomial[];
  }[];
}

export interface SobolTally {
  groupCount: number;
  completeCount: number;
  notes: NoteCounts;
  outputs: { moments: Moments; sumsBySlice: Float64Array[] }[];
}

export function halfOf(slice: number): number {
  return slice % 2;
}

export function evaluationsPerGroup({ inputs, secondOrder }: Omit<SobolDesign, "outputs">): number {
  return 2 + inputs.length * (secondOrder ? 2 : 1);
}

export function emptySobolTally({ inputs, outputs, secondOrder }: SobolDesign): SobolTally {
  const emptySums = (): Float64Array => new Float64Array(sumCount(inputs.length, secondOrder));
  return {
    groupCount: 0,
    completeCount: 0,
    notes: emptyNoteCounts(),
    outputs: outputs.map(() => ({
      moments: emptyMoments(),
      sumsBySlice: Array.from({ length: SLICES }, emptySums),
    })),
  };
}

/**
 * The estimators make nearly the same error on a polynomial that resembles the output. There the truth is known, so
 * that error is taken off. A poor likeness costs precision, and adds no bias.
 */
export function addGroups(tally: SobolTally, plan: SobolPlan, groups: Groups): void {
  const completeCount = groups.a[0].length;
  tally.groupCount += groups.count;
  tally.completeCount += completeCount;
  mergeNoteCounts(tally.notes, groups.notes);
  const bases = { a: basisAt(plan.families, groups.a), b: basisAt(plan.families, groups.b) };
  for (const [index, values] of groups.outputs.entries()) {
    const { origin, controls } = plan.outputs[index];
    const output = tally.outputs[index];
    for (const column of [values.a, values.b, ...values.aWithB, ...values.bWithA])
      output.moments = mergeMoments(output.moments, momentsOf(column));
    const sums = output.sumsBySlice[groups.slice];
    addInto(sums, saltelliSums(values, origin));
    const control = controls.at(halfOf(groups.slice));
    if (!control) continue;
    addInto(sums, saltelliSums(polynomialOnGroups(control, bases, values)), -1);
    addInto(sums, expectedSums(control, groups.a.length, values.bWithA.length > 0), completeCount);
  }
}

export function mergeSobolTally(tally: SobolTally, later: SobolTally): void {
  tally.groupCount += later.groupCount;
  tally.completeCount += later.completeCount;
  mergeNoteCounts(tally.notes, later.notes);
  for (const [index, { moments, sumsBySlice }] of later.outputs.entries()) {
    const output = tally.outputs[index];
    output.moments = mergeMoments(output.moments, moments);
    for (const [slice, sums] of sumsBySlice.entries()) addInto(output.sumsBySlice[slice], sums);
  }
}
