import type { Range } from "./problem.js";

export function isInRange(value: number, range: Range): boolean {
  const isAboveMin = range.excludesMin ? value > range.min : value >= range.min;
  const isBelowMax = range.excludesMax ? value < range.max : value <= range.max;
  return isAboveMin && isBelowMax && (!range.whole || Number.isInteger(value));
}
