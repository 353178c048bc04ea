// What a stack takes for the limits of an input.

import { DISTRIBUTIONS, type DistributionName } from "../../numeric/probability/distributions.js";
import { meanOf, momentsOf } from "../../numeric/statistics/moments.js";

/** An input without limits is taken as far as a tolerance with a cpk of 1 reaches. */
const REACH = 3;
const MOMENT_LEVELS = Float64Array.from({ length: 1000 }, (_, index) => (index + 0.5) / 1000);

export type Range = [low: number, high: number];

export function rangeOf(name: DistributionName, args: number[]): Range {
  const distribution = DISTRIBUTIONS[name];
  if (distribution.fault(args) !== undefined) return [Number.NaN, Number.NaN];
  if (name === "uninspected-normal") return [args[2], args[3]];
  if (!distribution.isBounded(args))
    return [distribution.atScore(args, -REACH), distribution.atScore(args, REACH)];
  const ends = new Float64Array(2);
  distribution.fill(args, Float64Array.of(0, 1), ends, 0, 2);
  return [ends[0], ends[1]];
}

/** The ends are exact, so that a worst case that is on its limit as typed stays on it. */
export function valueIn([low, high]: Range, position: number): number {
  return position === 1 ? high : low + position * (high - low);
}

/** How an input's parts lie in its range, in half-widths of it. RSS assumes an offset of 0 and a spread of 1. */
export interface Process {
  /** Of the mean, from the middle. */
  offset: number;
  /** Three standard deviations. */
  spread: number;
}

export function processOf(name: DistributionName, args: number[]): Process {
  const [low, high] = rangeOf(name, args);
  const half = (high - low) / 2;
  if (!(half > 0)) return { offset: 0, spread: 1 };
  const values = new Float64Array(MOMENT_LEVELS.length);
  DISTRIBUTIONS[name].fill(args, MOMENT_LEVELS, values, 0, values.length);
  const moments = momentsOf(values);
  return {
    offset: (meanOf(moments) - low) / half - 1,
    spread: (REACH * Math.sqrt(moments.squares / values.length)) / half,
  };
}
