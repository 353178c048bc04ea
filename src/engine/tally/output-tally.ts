import { emptyMoments, type Moments, mergeMoments, momentsOf } from "../../numeric/moments.js";
import {
  addToWindow,
  emptyWindow,
  mergeWindow,
  type QuantileWindow,
  type WindowEdges,
} from "../../numeric/quantile-window.js";
import { BIN_COUNT, binFinder, binOf } from "../../numeric/rank-bins.js";
import { addInto } from "../../numeric/sums.js";
import { BLOCK_ROWS } from "../../numeric/unit-sampler.js";
import type { Slot } from "../../study/problem.js";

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

const blockBins = new Uint8Array(BLOCK_ROWS);
const blockNear = new Float64Array(BLOCK_ROWS + 1);

/** Two columns a pass, which halves the cost of the loop round the additions. An odd one out goes alone. */
function addByBin(allSums: Float64Array[], columns: Float64Array[], bins: Uint8Array): void {
  for (let input = 0; input < columns.length; input += 2) {
    const [sums, otherSums] = allSums.slice(input, input + 2);
    const [terms, otherTerms] = columns.slice(input, input + 2);
    if (otherTerms) addPairByBin(sums, terms, otherSums, otherTerms, bins);
    else for (let row = 0; row < terms.length; row++) sums[bins[row]] += terms[row];
  }
}

function addPairByBin(
  sums: Float64Array,
  terms: Float64Array,
  otherSums: Float64Array,
  otherTerms: Float64Array,
  bins: Uint8Array,
): void {
  for (let row = 0; row < terms.length; row++) {
    const bin = bins[row];
    sums[bin] += terms[row];
    otherSums[bin] += otherTerms[row];
  }
}

/** Counts the values by bin, and gives those in the marked bins. */
function countAndPick(
  values: Float64Array,
  bins: Uint8Array,
  counts: Int32Array,
  isMarked: Uint8Array,
): Float64Array {
  const near = blockNear;
  let picked = 0;
  for (let row = 0; row < values.length; row++) {
    const bin = bins[row];
    counts[bin]++;
    near[picked] = values[row];
    picked += isMarked[bin];
  }
  return near.subarray(0, picked);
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
  const counts = new Int32Array(BIN_COUNT);
  const findBins = binFinder(plan.edges);

  return (values, scores) => {
    tally.moments = mergeMoments(tally.moments, momentsOf(values));
    findBins(values, blockBins);
    addByBin(tally.scoreSums, scores, blockBins);
    const picked = countAndPick(values, blockBins, counts.fill(0), isMarked);
    for (let bin = 0; bin < BIN_COUNT; bin++) tally.binCounts[bin] += counts[bin];
    for (const [index, window] of tally.windows.entries()) {
      addToWindow(window, picked);
      for (let bin = 0; bin < firstBins[index]; bin++) window.below += isMarked[bin] ? 0 : counts[bin];
    }
  };
}

export function mergeOutputTally(tally: OutputTally, later: OutputTally): void {
  tally.moments = mergeMoments(tally.moments, later.moments);
  addInto(tally.binCounts, later.binCounts);
  for (const [input, sums] of later.scoreSums.entries()) addInto(tally.scoreSums[input], sums);
  for (const [index, window] of later.windows.entries()) mergeWindow(tally.windows[index], window);
}
