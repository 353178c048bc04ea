// Values that are equal as typed can differ in binary: 0.02 + 50 / 1000 is not 0.07. They count as equal where they
// differ by no more than the rounding of their terms explains (Higham, Accuracy and Stability of Numerical
// Algorithms, 3.3). `magnitude` is the size of any terms that have cancelled on the way to the values.

import { roundToDigits } from "./decimal.js";

/** Sixteen units in the last place: room for a long sum, and a million times less than a shortfall of 1e-8. */
export const ROUNDING: number = 16 * Number.EPSILON;
/** Keeps the allowance of an infinite value finite, so that it equals no finite one. */
export const GREATEST_ALLOWANCE = 1e290;

/** `greater − lesser`, or 0 if they are equal but for rounding. Equal infinities are equal too. */
export function settledDifference(greater: number, lesser: number, magnitude: number): number {
  const size = Math.abs(lesser) + Math.abs(greater) + magnitude;
  const allowance = Math.min(ROUNDING * size, GREATEST_ALLOWANCE);
  const isEqual = greater + allowance >= lesser && greater - allowance <= lesser;
  return isEqual ? 0 : greater - lesser;
}

/** The nearest whole or half number, if `value` is that but for rounding; else `value`. */
export function settledToHalves(value: number, magnitude: number): number {
  const nearest = Math.round(2 * value) / 2;
  return settledDifference(value, nearest, magnitude) === 0 ? nearest + 0 : value;
}

/** An extreme often lies exactly on a limit: a 40 mm bore less its rod is 25 µm, and not 24.999999999997. */
export function withoutCancellationNoise(value: number): number {
  const rounded = roundToDigits(value, 8);
  return Math.abs(rounded - value) <= 1e-11 * Math.abs(value) ? rounded : value;
}
