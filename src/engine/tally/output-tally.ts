import { Binner } from "../../numeric/binner.js";
import { emptyMoments, type Moments, mergeMoments, momentsOf } from "../../numeric/moments.js";
import {
  addToWindow,
  emptyWindow,
  mergeWindow,
  type QuantileWindow,
  type WindowEdges,
} from "../../numeric/quantile-window.js";
import { BIN_COUNT, binOf } from "../../numeric/rank-bins.js";
import { addInto } from "../../numeric/sums.js";
import type { Slot } from "../../study/problem.js";
import { gather } from "../rows.js";

/** How to tally an output, as its first samples suggest. */
export interface OutputPlan {
  slot: Slot;
  /** Of bins that hold about equal shares. A bin stands in for the ranks of its values. */
  edges: Float64Array;
  /** One for each quantile. */
  windows: WindowEdges[];
}

export interface OutputTally {
  moments: Moments;
  binCounts: Float64Array;
  /** For each input, and each bin of the output: the sum of the input's scores. */
  scoreSums: Float64Array[];
  windows: QuantileWindow[];
}

export function emptyOutputTally(plan: OutputPlan, inputCount: number): OutputTally {
  return {
    moments: emptyMoments(),
    binCounts: new Float64Array(BIN_COUNT),
    scoreSums: Array.from({ length: inputCount }, () => new Float64Array(BIN_COUNT)),
    windows: plan.windows.map(emptyWindow),
  };
}

function countUnmarkedBelow(below: Float64Array, counts: Float64Array, isMarked: Uint8Array): void {
  for (let bin = 1; bin < counts.length; bin++)
    below[bin] = below[bin - 1] + (1 - isMarked[bin - 1]) * counts[bin - 1];
}

/** Gives a function that adds up to a block of valid values, with the inputs' scores in those rows. */
export function outputAdder(
  tally: OutputTally,
  plan: OutputPlan,
): (values: Float64Array, scores: Float64Array[]) => void {
  // Only the few values in a bin that touches a window need comparing with the windows.
  const isMarked = new Uint8Array(BIN_COUNT);
  const firstBins = plan.windows.map(({ low, high }) => {
    const firstBin = binOf(plan.edges, low);
    isMarked.fill(1, firstBin, binOf(plan.edges, high) + 1);
    return firstBin;
  });
  const counts = new Float64Array(BIN_COUNT);
  const unmarkedBelow = new Float64Array(BIN_COUNT);
  const binner = new Binner(plan.edges, isMarked);

  return (values, scores) => {
    tally.moments = mergeMoments(tally.moments, momentsOf(values));
    const picked = gather(values, binner.sort(values, counts));
    addInto(tally.binCounts, counts);
    binner.addByBin(tally.scoreSums, scores);
    countUnmarkedBelow(unmarkedBelow, counts, isMarked);
    for (const [index, window] of tally.windows.entries()) {
      addToWindow(window, picked);
      window.below += unmarkedBelow[firstBins[index]];
    }
  };
}

export function mergeOutputTally(tally: OutputTally, later: OutputTally): void {
  tally.moments = mergeMoments(tally.moments, later.moments);
  addInto(tally.binCounts, later.binCounts);
  for (const [input, sums] of later.scoreSums.entries()) addInto(tally.scoreSums[input], sums);
  for (const [index, window] of later.windows.entries()) mergeWindow(tally.windows[index], window);
}
