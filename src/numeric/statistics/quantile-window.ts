import { concatenate } from "../sums.js";
import { quantileByRank, selectRank } from "./quantile.js";
import { splitAround } from "./split-around.js";

/**
 * A quantile of a long stream, found by keeping only the values near it and counting the rest (Munro and
 * Paterson, 1980). The samples so far say where the quantile can still end up; that window narrows as they grow.
 */
export interface QuantileWindow {
  low: number;
  high: number;
  /** Values equal to an edge are counted, not kept, so that an output with few distinct values stays small. */
  below: number;
  atLow: number;
  inside: number;
  atHigh: number;
  /** The values strictly inside, or the first `MOST_KEPT` of them. */
  kept: Float64Array[];
}

export type WindowEdges = Pick<QuantileWindow, "low" | "high">;

/** Half-width in standard errors of rank: the quantile leaves its window about once in 1e11 runs. */
const HALF_WIDTH = 7;
/** Reached after some 1e9 samples. From there on the kept values are a random sample of the window. */
const MOST_KEPT = 2 ** 19;

export function emptyWindow({ low, high }: WindowEdges): QuantileWindow {
  return { low, high, below: 0, atLow: 0, inside: 0, atHigh: 0, kept: [] };
}

export function addToWindow(window: QuantileWindow, values: Float64Array): void {
  const { low, high } = window;
  const { below, atLow, atHigh, inside } = splitAround(values, low, high);
  window.below += below;
  window.atLow += atLow;
  window.atHigh += atHigh;
  window.inside += inside.length;
  if (inside.length > 0) window.kept.push(inside);
}

/** Adds `later`, which has the same edges, to `window`. */
export function mergeWindow(window: QuantileWindow, later: QuantileWindow): void {
  if (window.inside < MOST_KEPT) window.kept.push(...later.kept);
  window.below += later.below;
  window.atLow += later.atLow;
  window.inside += later.inside;
  window.atHigh += later.atHigh;
}

/** Reorders `kept`. */
function valueAtRank(window: QuantileWindow, kept: Float64Array, rank: number): number {
  const rankInside = rank - window.below - window.atLow;
  if (rankInside < 0) return window.low;
  if (rankInside >= window.inside) return window.high;
  return selectRank(kept, Math.floor((rankInside + 0.5) * (kept.length / window.inside)));
}

/** The edges within which a level's quantile will stay, given the order statistics of `count` samples. */
export function edgesAround(
  level: number,
  count: number,
  valueAt: (rank: number) => number,
  widest: WindowEdges = { low: -Infinity, high: Infinity },
): WindowEdges {
  // The added term covers the skew of a count with a small mean.
  const reach = HALF_WIDTH * Math.sqrt(count * level * (1 - level)) + HALF_WIDTH ** 2 / 2;
  const lowRank = Math.floor(count * level - reach);
  const highRank = Math.ceil(count * level + reach);
  return {
    low: lowRank < 0 ? widest.low : valueAt(lowRank),
    high: highRank >= count ? widest.high : valueAt(highRank),
  };
}

export function narrowWindow(window: QuantileWindow, level: number, count: number): QuantileWindow {
  const kept = concatenate(window.kept);
  if (kept.length < window.inside) return window;
  const narrow = emptyWindow(edgesAround(level, count, (rank) => valueAtRank(window, kept, rank), window));
  addToWindow(narrow, kept);
  narrow.below += window.below;
  const edgeCounts = [
    [window.low, window.atLow],
    [window.high, window.atHigh],
  ];
  for (const [value, times] of edgeCounts) {
    if (value < narrow.low) narrow.below += times;
    else if (value === narrow.low) narrow.atLow += times;
    else if (value === narrow.high) narrow.atHigh += times;
  }
  return narrow;
}

export function windowQuantile(window: QuantileWindow, level: number, count: number): number {
  const kept = concatenate(window.kept);
  return quantileByRank(count, level, (rank) => valueAtRank(window, kept, rank));
}
