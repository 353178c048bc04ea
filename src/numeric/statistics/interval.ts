import { Z_95 } from "../probability/normal.js";
import { sumOf } from "../sums.js";

/** An estimate with its 95 % interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

/** Wilson (1927): unlike the normal approximation, it has a width when no trial fails, or all do. */
export function wilsonInterval(successes: number, trials: number, reach: number = Z_95): Estimate {
  const value = successes / trials;
  const pull = reach ** 2 / trials;
  const centre = (value + pull / 2) / (1 + pull);
  const halfWidth = Math.sqrt(pull * value * (1 - value) + pull ** 2 / 4) / (1 + pull);
  return {
    value,
    low: successes === 0 ? 0 : centre - halfWidth,
    high: successes === trials ? 1 : centre + halfWidth,
  };
}

/** Widens the interval of a share to what so many trials support. */
export function atMostAsSureAs(share: Estimate, trials: number): Estimate {
  if (trials === Infinity) return share;
  const { low, high } = wilsonInterval(share.value * trials, trials);
  return { value: share.value, low: Math.min(low, share.low), high: Math.max(high, share.high) };
}

export const UNDEFINED: Estimate = { value: Number.NaN, low: Number.NaN, high: Number.NaN };

export function around(value: number, halfWidth: number): Estimate {
  return { value, low: value - halfWidth, high: value + halfWidth };
}

export function clampEstimate({ value, low, high }: Estimate, min: number, max: number): Estimate {
  const clamp = (figure: number): number => Math.max(min, Math.min(max, figure));
  return { value: clamp(value), low: clamp(low), high: clamp(high) };
}

const FIRST_STUDENT_POINTS = [Infinity, 12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646];

/** The two-sided 95 % point of Student's t, to four decimals. Abramowitz and Stegun, 26.7.5. */
export function student95(degrees: number): number {
  if (degrees < FIRST_STUDENT_POINTS.length) return FIRST_STUDENT_POINTS[Math.max(0, degrees)];
  const square = Z_95 ** 2;
  const terms = [
    1,
    (square + 1) / 4,
    ((5 * square + 16) * square + 3) / 96,
    (((3 * square + 19) * square + 17) * square - 15) / 384,
    ((((79 * square + 776) * square + 1482) * square - 1920) * square - 945) / 92160,
  ];
  return Z_95 * terms.reduce((sum, term, power) => sum + term / degrees ** power, 0);
}

/** The standard error of the mean of independent replicates. */
export function standardError(replicates: number[]): number {
  const count = replicates.length;
  const mean = sumOf(replicates) / count;
  return Math.sqrt(sumOf(replicates.map((value) => (value - mean) ** 2)) / (count * (count - 1)));
}

/** A ratio of variances errs with a skew, for which Student's interval alone is too short. */
const SKEW_ALLOWANCE = 1.2;

/**
 * The half-width of a variance-based index's interval, from the index with each independent slice of the sample left
 * out in turn (Tukey's jackknife). Infinite where the slices are too small to tell.
 */
export function jackknifeHalfWidth(leftOut: number[]): number {
  const degrees = leftOut.length - 1;
  const halfWidth = SKEW_ALLOWANCE * student95(degrees) * degrees * standardError(leftOut);
  return Number.isNaN(halfWidth) ? Infinity : halfWidth;
}

/** The first one's value, with an interval that covers both. */
export function covering(estimate: Estimate, other: Estimate): Estimate {
  const [low, high] = [Math.min(estimate.low, other.low), Math.max(estimate.high, other.high)];
  return { value: estimate.value, low, high };
}

/** A 95 % interval misses one time in twenty. One this many times as wide misses one time in a thousand. */
const CLEARLY = 1.7;

/** The interval beyond which a value is clearly at odds with the estimate, and not only by chance. */
export function clearOf({ value, low, high }: Estimate): Estimate {
  const stretched = (end: number): number => (end === value ? end : value + CLEARLY * (end - value));
  return { value, low: stretched(low), high: stretched(high) };
}

/** The share that is left. */
export function complementary({ value, low, high }: Estimate): Estimate {
  return { value: 1 - value, low: 1 - high, high: 1 - low };
}
