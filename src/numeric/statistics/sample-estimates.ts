// What independent samples show of a share, a mean, a standard deviation and a quantile, with 95 % intervals.
// Sobol points are no less sure than independent ones, so the intervals serve for them too.

import { Z_95 } from "../probability/normal.js";
import { dot, sumOf } from "../sums.js";
import type { Estimate } from "./interval.js";
import { around, student95, wilsonInterval } from "./interval.js";
import type { Moments } from "./moments.js";
import { meanOf, momentsOf, sdOf } from "./moments.js";

/**
 * Student's interval is too short on the side of a long tail, of which a sample holds too little. So there is room for
 * this many more values like the furthest one.
 */
const UNSEEN_EXTREMES = 2;
/** A few values do not show their shape, so it is taken to be longer-tailed than the normal one, which has 3. */
const ASSUMED_KURTOSIS = 4;

/** Wilson's interval with the continuity correction, which keeps its coverage where there are few trials. */
export function shareEstimate(share: number, trials: number): Estimate {
  const successes = share * trials;
  return {
    value: share,
    low: wilsonInterval(Math.max(0, successes - 0.5), trials).low,
    high: wilsonInterval(Math.min(trials, successes + 0.5), trials).high,
  };
}

/** `trials` is the number of independent values behind the moments, where that is fewer than they have. */
export function meanEstimate(moments: Moments, trials: number = moments.finiteCount): Estimate {
  const value = meanOf(moments);
  if (!Number.isFinite(value)) return around(value, 0);
  if (trials < 2) return around(value, Infinity);
  const reach = (student95(trials - 1) * sdOf(moments)) / Math.sqrt(trials - 1);
  const [down, up] = [moments.min, moments.max].map((end) => (UNSEEN_EXTREMES * (end - value)) / trials);
  return { value, low: value - reach + down, high: value + reach + up };
}

/** The same from importance sampling. The weights need not add up to anything. */
export function weightedMeanEstimate(values: Float64Array, weights: Float64Array): Estimate {
  const total = sumOf(weights);
  const value = dot(values, weights) / total;
  const pulls = values.map((each, index) => (weights[index] * (each - value)) / total);
  const { min, max } = momentsOf(pulls);
  const reach = Z_95 * Math.sqrt(dot(pulls, pulls));
  return { value, low: value - reach + UNSEEN_EXTREMES * min, high: value + reach + UNSEEN_EXTREMES * max };
}

/** The true sd over a sample's, at a standard normal score: by Wilson and Hilferty's (1931) cube root of χ². */
export function sdRatioAt(score: number, degrees: number): number {
  const variance = 2 / (9 * degrees);
  return Math.max(1e-3, 1 - variance - score * Math.sqrt(variance)) ** -1.5;
}

export function squaredDeviations(values: Float64Array, mean: number): Float64Array {
  return values.map((value) => (value - mean) ** 2);
}

export function sdFromVariance({ value, low, high }: Estimate): Estimate {
  return { value: Math.sqrt(value), low: Math.sqrt(Math.max(0, low)), high: Math.sqrt(high) };
}

export function sdEstimate(values: Float64Array, trials: number): Estimate {
  const moments = momentsOf(values);
  if (moments.infiniteCount > 0) return around(Infinity, 0);
  const value = sdOf(moments);
  if (trials < 3) return { value, low: 0, high: Infinity };
  const bySquares = sdFromVariance(
    meanEstimate(momentsOf(squaredDeviations(values, meanOf(moments))), trials),
  );
  const degrees = (2 * (trials - 1)) / (ASSUMED_KURTOSIS - 1);
  const [low, high] = [-Z_95, Z_95].map((score) => value * sdRatioAt(score, degrees));
  return { value, low: Math.min(low, bySquares.low), high: Math.max(high, bySquares.high) };
}

/**
 * Between the order statistics that the binomial distribution gives. An end is infinite where the samples are too few
 * to reach it. `at` gives their quantile at any level.
 */
export function quantileEstimate(at: (level: number) => number, level: number, trials: number): Estimate {
  const reach = Z_95 * Math.sqrt(trials * level * (1 - level)) + 0.5;
  const [below, above] = [Math.floor(trials * level - reach + 1), Math.ceil(trials * level + reach)];
  return {
    value: at(level),
    low: below < 1 ? -Infinity : at((below - 1) / trials),
    high: above > trials ? Infinity : at(above / trials),
  };
}
