// One estimate from all that a run has seen of a statistic.

import type { Sighting } from "../../findings/outcome.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import { clearOf, covering } from "../../numeric/statistics/interval.js";
import type { Statistic } from "../../problem/problem.js";

function widthOf({ low, high }: Estimate): number {
  return high === low ? 0 : high - low;
}

function areAtOdds(a: Estimate, b: Estimate): boolean {
  const [first, second] = [a, b].map(clearOf);
  return first.low > second.high || second.low > first.high;
}

/** A part that was seen is a proof. If it lies beyond a search's bound, that bound is worth nothing. */
function mergeExtremes(sightings: Sighting[], sign: number): Sighting {
  const furthest = Math.max(...sightings.map(({ value }) => sign * value));
  const bounds = sightings.map(({ low, high }) => (sign > 0 ? high : -low));
  const bound = Math.min(...bounds.filter((each) => each >= furthest - 1e-9 * Math.abs(furthest)));
  const searched = sightings.find(({ isAimed }) => isAimed) ?? sightings[0];
  const [value, end] = [sign * Math.min(furthest, bound), sign * bound];
  const doubt =
    searched.doubt ??
    "A sample lies beyond the worst case that the search found. Look for a jump or a narrow peak.";
  return {
    ...searched,
    value,
    low: Math.min(value, end),
    high: Math.max(value, end),
    doubt: value === end ? undefined : doubt,
  };
}

/** Which way the tail of a statistic lies: 1 above, −1 below, and 0 for a mean, which may have either. */
function tailSide({ statistic, level }: Statistic, value: number): number {
  if (statistic === "probability") return value <= 0.5 ? 1 : -1;
  if (statistic === "quantile") return (level as number) < 0.5 ? -1 : 1;
  return statistic === "sd" ? 1 : 0;
}

/**
 * Fewer plain samples add nothing to more, though they may seem surer. Nor does a plain mean or sd that seems surer than
 * an aimed one and lies outside it: its samples have missed the tail.
 */
function thoseThatCount({ statistic }: Statistic, sightings: Sighting[]): Sighting[] {
  const aimed = sightings.filter(({ isAimed }) => isAimed);
  const [largest] = sightings.filter(({ isAimed }) => !isAimed).sort((a, b) => b.samples - a.samples);
  const isMoment = statistic === "mean" || statistic === "sd";
  const outdoes = (other: Sighting): boolean =>
    other.samples >= largest.samples ||
    (isMoment &&
      widthOf(largest) < widthOf(other) &&
      !(largest.value >= other.low && largest.value <= other.high));
  return !largest || aimed.some(outdoes) ? aimed : [...aimed, largest];
}

/**
 * The surest stands, unless another is clearly at odds with it. Samples can miss a tail but cannot invent one, so then
 * the one with the longer tail does.
 */
export function mergeSightings(statistic: Statistic, all: Sighting[]): Sighting {
  const known = all.filter(({ value, low, high }) => low <= value && value <= high);
  if (known.length === 0) return all[0];
  if (statistic.statistic === "lowest" || statistic.statistic === "highest")
    return mergeExtremes(known, statistic.statistic === "highest" ? 1 : -1);
  const [surest, ...others] = thoseThatCount(statistic, known).sort((a, b) => widthOf(a) - widthOf(b) || 0);
  const side = tailSide(statistic, surest.value);
  const atOdds = others.filter((other) => areAtOdds(surest, other));
  if (side === 0) return { ...surest, ...atOdds.reduce<Estimate>(covering, surest) };
  return [surest, ...atOdds].sort((a, b) => side * (b.value - a.value))[0];
}
