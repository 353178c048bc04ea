import { LONGEST_COLUMN } from "../../numeric/columns.js";
import { Binner, MOST_BINS } from "../../numeric/statistics/binner.js";
import { emptyMoments, type Moments, mergeMoments, momentsOf } from "../../numeric/statistics/moments.js";
import {
  addToWindow,
  emptyWindow,
  mergeWindow,
  type QuantileWindow,
  type WindowEdges,
} from "../../numeric/statistics/quantile-window.js";
import { BIN_COUNT, binOf } from "../../numeric/statistics/rank-bins.js";
import { addInto, concatenate, gather, sumOf } from "../../numeric/sums.js";
import type { Slot } from "../../problem/problem.js";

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

/** The plan's edges and the windows' lower ones, so that whole bins lie below each window. */
function finerEdges({ edges, windows }: OutputPlan): Float64Array {
  const all = [...edges, ...windows.map(({ low }) => low)].filter((edge) => !Number.isNaN(edge));
  const finer = new Float64Array(MOST_BINS).fill(Number.NaN);
  finer.set(Float64Array.from(new Set(all)).sort());
  return finer;
}

/** Sums by the plan's bins, from those by the finer ones. `bins` says which of the plan's each lies in. */
function joinBins(sums: Float64Array, bins: Float64Array): Float64Array {
  const joined = new Float64Array(BIN_COUNT);
  for (let fine = 0; fine < sums.length; fine++) joined[bins[fine]] += sums[fine];
  return joined;
}

/** Tallies an output block by block. */
export class OutputCounter {
  private moments = emptyMoments();
  private readonly windows: QuantileWindow[];
  private readonly edges: Float64Array;
  private readonly binner: Binner;
  /** Values that may lie in a window. They are few, so they are compared with the windows in bulk. */
  private readonly picked: Float64Array[] = [];
  private pickedCount = 0;

  constructor(
    private readonly plan: OutputPlan,
    private readonly inputCount: number,
  ) {
    this.windows = plan.windows.map(emptyWindow);
    this.edges = finerEdges(plan);
    this.binner = new Binner(this.edges, plan.windows);
  }

  /** Takes up to a block of valid values, with the inputs' scores in those rows. */
  add(values: Float64Array, scores: Float64Array[]): void {
    const { binner } = this;
    this.moments = mergeMoments(this.moments, momentsOf(values));
    const picked = gather(values, binner.sort(values));
    binner.addByBin(scores);
    this.picked.push(picked);
    this.pickedCount += picked.length;
    if (this.pickedCount >= LONGEST_COLUMN) this.fillWindows();
  }

  finish(): OutputTally {
    const { binner, edges, plan, windows } = this;
    this.fillWindows();
    const counts = binner.counts();
    for (const window of windows) window.below = sumOf(counts.subarray(0, binOf(edges, window.low)));
    const bins = edges.map((edge) => binOf(plan.edges, edge));
    const scoreSums = Array.from({ length: this.inputCount }, (_, input) =>
      joinBins(binner.sums(input), bins),
    );
    binner.close();
    return { moments: this.moments, binCounts: joinBins(counts, bins), scoreSums, windows };
  }

  private fillWindows(): void {
    const values = concatenate(this.picked.splice(0));
    for (const window of this.windows) addToWindow(window, values);
    this.pickedCount = 0;
  }
}

export function mergeOutputTally(tally: OutputTally, later: OutputTally): void {
  tally.moments = mergeMoments(tally.moments, later.moments);
  addInto(tally.binCounts, later.binCounts);
  for (const [input, sums] of later.scoreSums.entries()) addInto(tally.scoreSums[input], sums);
  for (const [index, window] of later.windows.entries()) mergeWindow(tally.windows[index], window);
}
