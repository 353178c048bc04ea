// Evenly spread runs never reach an input's last per cent or so, where a contact or a stop may hold most of the
// variance. Some runs are therefore spent far out, to test the polynomial there. They are not fitted: a polynomial can
// bend to one remote point with hardly any variance, and would hide what that point shows.

import type { Rows } from "../../engine/rows.js";
import { indexesTo } from "../../numeric/indexes.js";
import { normalCdf, normalQuantile } from "../../numeric/probability/normal.js";
import { levelCount } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { marginalOf } from "./input-bases.js";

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
 * A smooth output leaves its polynomial along a parabola, which has about this share of a kink's mean square. What
 * it misses grows at least with the square of the distance, so a more remote run counts for less.
 */
const SMOOTH_SHARE = 0.25;
const QUADRATURE = { steps: 200, step: 0.03 };

/** A run in the tails, and the part of the inputs' distribution that it stands for. */
export interface TailRun {
  /** The indexes of the inputs that are not at their medians. */
  moved: number[];
  /** The probability beyond the other runs, in its direction. A jump at their edge would have this weight. */
  mass: number;
  /** Its distance from the centre, over that of a run that moves one input. */
  remoteness: number;
  /** The weight of a departure that begins at their edge and grows evenly, as past a kink. */
  kinkWeight: number;
}

/** The normal score that so many evenly spread runs reach. */
function edgeOf(count: number): number {
  return -normalQuantile(0.5 / count);
}

export function tailScore(evenCount: number): number {
  return edgeOf(evenCount) + BEYOND_EDGE;
}

/** Evenly spread runs try every value of an input that has few. */
function hasTails({ quantities }: Problem, slot: Slot, samples: number): boolean {
  const { definition, type } = quantities[slot];
  if (definition.kind === "variable") return type !== "word" && levelCount(definition.domain) > samples / 2;
  return definition.kind === "uncertain" && (definition.measurements?.length ?? Infinity) > samples / 2;
}

/**
 * The scores of the tail runs, in opposite pairs. First each input alone, or several at once where the runs are too
 * few. Then all together, for a kink in a sum or a difference: by the bits of their places, any two meet with all signs.
 */
export function tailScores(problem: Problem, inputs: Slot[], samples: number): number[][] {
  const tailed = inputs.filter((slot) => hasTails(problem, slot, samples));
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

/** The mean square of a ramp in `valueAt` that is 0 up to the edge, and 1 at the tail run. */
function kinkWeightOf(valueAt: (score: number) => number, edge: number): number {
  const { steps, step } = QUADRATURE;
  const rise = valueAt(edge + BEYOND_EDGE) - valueAt(edge);
  let weight = 0;
  for (const index of indexesTo(steps)) {
    const from = edge + index * step;
    const ramp = rise === 0 ? 1 : (valueAt(from + step / 2) - valueAt(edge)) / rise;
    weight += ramp ** 2 * (normalCdf(-from) - normalCdf(-from - step));
  }
  return weight;
}

/** What the run at `scores` stands for, beside `evenCount` evenly spread ones. `runs` have the distributions' arguments. */
export function tailRunOf(
  problem: Problem,
  inputs: Slot[],
  scores: number[],
  runs: Rows,
  evenCount: number,
): TailRun {
  const moved = indexesTo(inputs.length).filter((input) => scores[input] !== 0);
  const edge = edgeOf(evenCount);
  const { atScore } = marginalOf(problem, inputs[moved[0]], runs);
  // A sum of several inputs is about normal.
  const valueAt = (score: number): number =>
    moved.length > 1 ? score : atScore(Math.sign(scores[moved[0]]) * score);
  // The last run may lie anywhere in its stratum, so twice the usual share may be unseen.
  return {
    moved,
    mass: 1 / evenCount,
    remoteness: Math.hypot(...scores) / tailScore(evenCount),
    kinkWeight: kinkWeightOf(valueAt, edge),
  };
}

export interface TailTest {
  isContradicted: boolean;
  /** What the tails add to the fit's mean square error: as estimated, and at most. */
  square: number;
  mostSquare: number;
  /** By run: the variance that the polynomial lacks. */
  lacking: number[];
}

/** Compares the tail runs with a polynomial of this `mean`, whose mean square error at the others is `evenSquare`. */
export function testTails(
  tails: TailRun[],
  actual: Float64Array,
  predicted: Float64Array,
  mean: number,
  evenSquare: number,
): TailTest {
  const squareBy = (weigh: (tail: TailRun) => number): number =>
    tails.reduce((total, tail, run) => total + weigh(tail) * (actual[run] - predicted[run]) ** 2, 0);
  const byJump = squareBy(({ kinkWeight, mass }) => Math.max(kinkWeight, mass));
  const smoothWeight = ({ kinkWeight, remoteness }: TailRun): number => kinkWeight / remoteness ** 4;
  const isContradicted = squareBy(smoothWeight) > CONTRADICTION * evenSquare;
  const weightOf = (tail: TailRun): number =>
    isContradicted ? tail.kinkWeight : SMOOTH_SHARE * smoothWeight(tail);
  const lacking = tails.map((tail, run) => {
    // Where it is the polynomial that runs away, the output has no more variance for that.
    const excess = Math.abs(actual[run] - mean) - Math.abs(predicted[run] - mean);
    return weightOf(tail) * Math.max(0, excess) ** 2;
  });
  return {
    isContradicted,
    square: squareBy(weightOf),
    mostSquare: isContradicted ? byJump : squareBy(smoothWeight),
    lacking,
  };
}
