import { quickselect } from "simple-statistics";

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
