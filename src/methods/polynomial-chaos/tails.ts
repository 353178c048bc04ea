// Evenly spread runs never reach an input's last per cent or so, where a contact or a stop may hold most of the
// variance. Some runs are therefore spent far out, to test the polynomial there. They are not fitted: a polynomial can
// bend to one remote point with hardly any variance, and would hide what that point shows.

import { indexesTo } from "../../numeric/indexes.js";
import { normalQuantile } from "../../numeric/probability/normal.js";
import { difference, dot } from "../../numeric/sums.js";
import { levelCount } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";

/**
 * The tails' share of the runs: as a rule, and at most, where it takes more to try each input alone. They leave so
 * many runs for each term of a plane.
 */
const BUDGET = { usual: 0.12, most: 0.2, leftPerTerm: 1.5 };
/** How far a tail run lies beyond the edge of the other runs, in standard deviations. */
const BEYOND_EDGE = 2;
/** The tails contradict a fit if their mean square error is this many times that of the other runs. */
const CONTRADICTION = 25;
/**
 * The mean square of a departure that begins at the edge of the even runs and is 1 at the tail run, as a share of
 * a jump's there. Past a kink it grows evenly, and a smooth output leaves its polynomial along a parabola.
 */
const SHARES = { kink: 0.03, smooth: 0.0075 };

/** Beyond the normal score that so many evenly spread runs reach. */
export function tailScore(evenCount: number): number {
  return BEYOND_EDGE - normalQuantile(0.5 / evenCount);
}

/** Evenly spread runs try every value of an input that has few. */
function hasUntriedTails({ quantities }: Problem, slot: Slot, samples: number): boolean {
  const { definition, type } = quantities[slot];
  if (definition.kind === "variable") return type !== "word" && levelCount(definition.domain) > samples / 2;
  return definition.kind === "uncertain" && (definition.measurements?.length ?? Infinity) > samples / 2;
}

/**
 * The scores of the tail runs, in opposite pairs. First each input alone, or several at once where the runs are too
 * few. Then all together, for a kink in a sum or a difference: by the bits of their places, any two meet with all signs.
 */
export function tailScores(problem: Problem, inputs: Slot[], samples: number): number[][] {
  const tailed = inputs.filter((slot) => hasUntriedTails(problem, slot, samples));
  const wanted = Math.min(BUDGET.most * samples, Math.max(BUDGET.usual * samples, 2 * tailed.length));
  const budget = Math.min(wanted, samples - BUDGET.leftPerTerm * (inputs.length + 2));
  const pairs = Math.max(0, Math.floor(budget / 2));
  const directionBy = (part: (place: number) => number): number[] =>
    inputs.map((slot) => (tailed.includes(slot) ? part(tailed.indexOf(slot)) : 0));
  const groups = Math.min(pairs, tailed.length);
  const alone = indexesTo(groups).map((group) => directionBy((place) => (place % groups === group ? 1 : 0)));
  const patterns = tailed.length > 1 ? Math.ceil(Math.log2(tailed.length)) + 1 : 0;
  const together = indexesTo(patterns).map((bit) =>
    directionBy((place) => ((place >> bit) & 1 ? -1 : 1) / Math.sqrt(tailed.length)),
  );
  const directions = [...alone, ...together.reverse()].slice(0, pairs);
  const score = tailScore(samples - 2 * directions.length);
  return directions.flatMap((direction) => [score, -score].map((end) => direction.map((part) => end * part)));
}

export interface TailTest {
  isContradicted: boolean;
  /** What the tails add to the fit's mean square error: as estimated, and at most. */
  square: number;
  mostSquare: number;
  /** By run: the variance that the polynomial lacks. */
  lacking: number[];
}

/** Compares the tail runs with a polynomial of this `mean`, and of the mean square error `even` at so many others. */
export function testTails(
  actual: Float64Array,
  predicted: Float64Array,
  mean: number,
  even: { square: number; count: number },
): TailTest {
  const misses = difference(actual, predicted);
  // The last even run may lie anywhere in its stratum, so a jump may be unseen over the whole of one.
  const byJump = dot(misses, misses) / even.count;
  const byKink = SHARES.kink * byJump;
  const isContradicted = byKink > CONTRADICTION * even.square;
  const share = isContradicted ? SHARES.kink : SHARES.smooth;
  const lacking = Array.from(actual, (value, run) => {
    // Where it is the polynomial that runs away, the output has no more variance for that.
    const excess = Math.abs(value - mean) - Math.abs(predicted[run] - mean);
    return (share * Math.max(0, excess) ** 2) / even.count;
  });
  return { isContradicted, square: share * byJump, mostSquare: isContradicted ? byJump : byKink, lacking };
}
