import { quickselect } from "simple-statistics";
import { indexesTo } from "../indexes.js";

/**
 * The quantile of `count` values, linear between order statistics (Hyndman and Fan's type 7, as in NumPy and
 * spreadsheets). `valueAt` gives the order statistic of a rank counted from 0.
 */
export function quantileByRank(count: number, level: number, valueAt: (rank: number) => number): number {
  if (count === 0) return Number.NaN;
  const position = (count - 1) * level;
  const rank = Math.floor(position);
  const lower = valueAt(rank);
  if (position === rank || lower === -Infinity) return lower;
  const upper = valueAt(rank + 1);
  return lower === upper ? lower : lower + (position - rank) * (upper - lower);
}

/** The value of a rank counted from 0, in linear time. Reorders `values`. */
export function selectRank(values: Float64Array, rank: number): number {
  // It only indexes its argument, so a typed array serves.
  quickselect(values as unknown as number[], rank);
  return values[rank];
}

/** Reorders `values`. */
export function selectQuantile(values: Float64Array, level: number): number {
  return quantileByRank(values.length, level, (rank) => selectRank(values, rank));
}

/**
 * The value beyond which lies the weight `share`: below it if `isLower`, and else above. Each value stands in the
 * middle of its own weight, and between them it is linear, so that it moves smoothly with the values.
 */
export function weightedQuantile(
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
  share: number,
  isLower: boolean,
): number {
  const sign = isLower ? 1 : -1;
  const order = indexesTo(values.length).filter((index) => weights[index] > 0);
  order.sort((a, b) => sign * (values[a] - values[b]) || 0);
  let [before, lastMiddle, last] = [0, 0, values[order[0]]];
  for (const index of order) {
    const [middle, value] = [before + weights[index] / 2, values[index]];
    if (middle >= share) {
      const between = last + ((value - last) * (share - lastMiddle)) / (middle - lastMiddle);
      return Number.isFinite(between) ? between : last;
    }
    [before, lastMiddle, last] = [before + weights[index], middle, value];
  }
  return last;
}
