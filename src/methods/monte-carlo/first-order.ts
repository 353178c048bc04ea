import { SLICES } from "../../numeric/sampling/slices.js";
import {
  around,
  clampEstimate,
  type Estimate,
  jackknifeHalfWidth,
} from "../../numeric/statistics/interval.js";
import { sumOf } from "../../numeric/sums.js";
import type { Slot } from "../../problem/problem.js";
import type { MainEffects, MainEffectsPlan } from "./main-effects.js";

export const LEAST_FOR_FIRST_ORDER = 100;
/** By now an index is known to about 0.003, and further samples are not worth their time. */
export const MOST_FOR_FIRST_ORDER: number = 2 ** 18;

const MOST_BINS = 1024;
/** Over all pairs of an input and an output: every task's tally carries them. */
const MOST_BINS_IN_ALL = 2 ** 15;
const LEAST_BINS = 16;

/** About 3·√samples bins: fewer would flatten an effect, and more would add noise. */
export function planMainEffects(
  inputs: Slot[],
  outputs: Slot[],
  sortedHead: Float64Array[],
  total: number,
): MainEffectsPlan | undefined {
  if (outputs.length === 0) return undefined;
  const wanted = Math.min(
    3 * Math.sqrt(total),
    MOST_BINS,
    MOST_BINS_IN_ALL / (inputs.length * outputs.length),
  );
  return {
    inputs,
    outputs: outputs.map((slot, index) => {
      const sorted = sortedHead[index];
      return { slot, origin: sorted[sorted.length >> 1] ?? 0 };
    }),
    binCount: Math.max(LEAST_BINS, 2 ** Math.round(Math.log2(wanted))),
  };
}

interface Cells {
  counts: Float64Array;
  sums: Float64Array;
  squares: Float64Array;
}

function mergeNeighbours(cells: Float64Array): Float64Array {
  const merged = new Float64Array(cells.length / 2);
  for (let cell = 0; cell < cells.length; cell++)
    merged[Math.floor(cell / (2 * SLICES)) * SLICES + (cell % SLICES)] += cells[cell];
  return merged;
}

/**
 * The variance of the bins' means over the whole variance: Pearson's correlation ratio. A bin's squared mean is taken
 * from products of different slices, so that the noise of the mean, which would inflate it, drops out.
 */
function correlationRatio({ counts, sums, squares }: Cells, leftOutSlice = -1): number {
  let count = 0;
  let sum = 0;
  for (let cell = 0; cell < counts.length; cell++) {
    if (cell % SLICES === leftOutSlice) continue;
    count += counts[cell];
    sum += sums[cell];
  }
  const mean = sum / count;
  let explained = 0;
  for (let first = 0; first < counts.length; first += SLICES) {
    let binCount = 0;
    let binSum = 0;
    let pairs = 0;
    let products = 0;
    for (let slice = 0; slice < SLICES; slice++) {
      if (slice === leftOutSlice) continue;
      const deviation = sums[first + slice] - mean * counts[first + slice];
      pairs += binCount * counts[first + slice];
      products += binSum * deviation;
      binCount += counts[first + slice];
      binSum += deviation;
    }
    if (pairs > 0) explained += (binCount * products) / pairs;
  }
  const allSquares = squares.reduce((all, square, slice) => (slice === leftOutSlice ? all : all + square), 0);
  return explained / (allSquares - sum * mean);
}

function binTotals(cells: Float64Array): Float64Array {
  const totals = new Float64Array(cells.length / SLICES);
  for (let cell = 0; cell < cells.length; cell++) totals[Math.floor(cell / SLICES)] += cells[cell];
  return totals;
}

/** The share of the variance that one bin would hide if the steepest rise were a jump in the middle of it. */
function hiddenByJump({ counts, sums, squares }: Cells): number {
  const [binCounts, binSums] = [binTotals(counts), binTotals(sums)];
  const meanIn = (bin: number): number => binSums[bin] / binCounts[bin];
  let most = 0;
  for (let bin = 1; bin < binCounts.length - 1; bin++) {
    const hidden = (binCounts[bin] * (meanIn(bin + 1) - meanIn(bin - 1)) ** 2) / 4;
    if (hidden > most) most = hidden;
  }
  return most / (sumOf(squares) - sumOf(sums) ** 2 / sumOf(counts));
}

/** A first-order index from Monte Carlo's own samples. Takes indexes into the plan. */
export function firstOrderIndex(effects: MainEffects, output: number, input: number): Estimate {
  const squares = effects.squares[output];
  const fine = { counts: effects.counts[input], sums: effects.sums[output][input], squares };
  const coarse = { counts: mergeNeighbours(fine.counts), sums: mergeNeighbours(fine.sums), squares };
  const ratio = correlationRatio(fine);
  const leftOut = Array.from({ length: SLICES }, (_, slice) => correlationRatio(fine, slice));
  // Bins hide the effect within them: a third of what their last halving revealed if it is smooth, and more if not.
  const revealed = Math.max(0, ratio - correlationRatio(coarse));
  const { value, low, high } = around(ratio + revealed / 3, jackknifeHalfWidth(leftOut));
  return clampEstimate({ value, low, high: high + Math.max(revealed, hiddenByJump(fine)) }, 0, 1);
}
