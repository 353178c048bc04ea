import { shuffle } from "simple-statistics";
import type { RandomStream } from "../../numeric/sampling/random.js";
import {
  around,
  clampEstimate,
  type Estimate,
  student95,
  UNDEFINED,
} from "../../numeric/statistics/interval.js";
import { meanOf, momentsOf, sdOf } from "../../numeric/statistics/moments.js";

/** For each input: the two levels that it moves between, and in which step, counted from 1. */
export type Trajectory = { from: number; to: number; step: number }[];

/** Morris (1991): from a random point of a grid, each input in turn jumps up or down by half of the levels. */
export function drawTrajectory(stream: RandomStream, levelCounts: number[]): Trajectory {
  const steps = levelCounts.map((_, index) => index + 1);
  return shuffle(steps, () => stream.double()).map((step, input) => {
    const levels = levelCounts[input];
    const jump = Math.floor(levels / 2);
    const lower = Math.floor(stream.double() * (levels - jump));
    const isRising = stream.double() < 0.5;
    return isRising ? { from: lower, to: lower + jump, step } : { from: lower + jump, to: lower, step };
  });
}

const NONE: Estimate = { value: 0, low: 0, high: 0 };

/** The mean size of the effects (Campolongo, Cariboni and Saltelli, 2007). Up to `noise`, it is rounding. */
export function muStarOf(effects: Float64Array, noise: number): Estimate {
  const moments = momentsOf(effects.map(Math.abs));
  const value = meanOf(moments);
  if (effects.length < 2) return { ...UNDEFINED, value };
  if (value <= noise) return NONE;
  const halfWidth = (student95(effects.length - 1) * sdOf(moments)) / Math.sqrt(effects.length);
  return clampEstimate(around(value, halfWidth + noise), 0, Infinity);
}

/** The sd of the effects. They are far from normal, so its interval takes their kurtosis into account (Bonett, 2006). */
export function sigmaOf(effects: Float64Array, noise: number): Estimate {
  const count = effects.length;
  if (count < 2) return UNDEFINED;
  const moments = momentsOf(effects);
  const value = sdOf(moments);
  if (value <= noise) return NONE;
  const fourthPowers = effects.reduce((sum, effect) => sum + (effect - moments.finiteMean) ** 4, 0);
  const kurtosis = (count * fourthPowers) / moments.squares ** 2;
  const logVarianceError = Math.sqrt((kurtosis - (count - 3) / count) / (count - 1));
  const factor = Math.exp((student95(count - 1) * logVarianceError) / 2);
  return { value, low: value / factor, high: value * factor };
}
