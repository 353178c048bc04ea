// Steps along the axes creep up a ridge that runs aslant, and stall on one with a sharp crest. An evolution strategy
// learns the ridge's direction: this is MA-ES (Beyer and Sendhoff, 2017), a CMA-ES that needs no eigenvectors.

import { indexesTo } from "../indexes.js";
import { normalQuantile } from "../probability/normal.js";
import { randomStream } from "../sampling/random.js";
import { addInto, dot, sumOf } from "../sums.js";
import { type BoxSearch, type ClimbSettings, type Found, highestOf, isEnd, visit } from "./box-climb.js";

export interface Ascent extends Found {
  isSettled: boolean;
  /** How high it might have come, had it gone on. */
  bound: number;
}

/** With more axes than this, those that are at an end stay there. */
const MOST_FREE_AXES = 8;
const FIRST_SPREAD = 1e-3;
/** The next run starts this much narrower, where one fell off its ridge. */
const NARROWING = 100;
/** Values within this many tolerances of each other belong to one peak. */
export const SAME_PEAK = 1e3;
/** Of a generation in the box. Closer than this, its points differ only by a jump in the function, or by rounding. */
const LEAST_SPREAD = 1e-11;
/** A climb that is cut short is taken to have this many times the gain of its last quarter still before it. */
const GAINS_TO_COME = 8;

/** Within this distance of an end, the fold is a parabola. */
const BEND = 0.02;

/**
 * The strategy moves freely, and this folds it into the box like a mirror with rounded edges. A peak on a face then
 * looks like any other, and a straight ridge stays straight.
 */
function folded(free: number): number {
  const period = 2 + 4 * BEND;
  const phase = Math.abs(free + BEND) % period;
  const place = Math.min(phase, period - phase) - BEND;
  const toEnd = Math.min(place, 1 - place);
  if (toEnd >= BEND) return place;
  const bent = (toEnd + BEND) ** 2 / (4 * BEND);
  return place < 0.5 ? bent : 1 - bent;
}

function unfolded(coordinate: number): number {
  const toEnd = Math.min(coordinate, 1 - coordinate);
  if (toEnd >= BEND) return coordinate;
  const straight = 2 * Math.sqrt(BEND * toEnd) - BEND;
  return coordinate < 0.5 ? straight : 1 - straight;
}

/** The usual settings (Hansen, 2016, table 1), with twice the population, which a sharp crest needs. */
function settingsFor(size: number) {
  const population = 8 + 2 * Math.floor(3 * Math.log(size));
  const parents = population / 2;
  const unscaled = Float64Array.from({ length: parents }, (_, rank) =>
    Math.log((parents + 0.5) / (rank + 1)),
  );
  const weights = unscaled.map((weight) => weight / sumOf(unscaled));
  const mass = 1 / dot(weights, weights);
  const pathRate = (mass + 2) / (size + mass + 5);
  const rankOneRate = 2 / ((size + 1.3) ** 2 + mass);
  const rankMuRate = Math.min(1 - rankOneRate, (2 * (mass - 2 + 1 / mass)) / ((size + 2) ** 2 + mass));
  return { population, weights, mass, pathRate, rankOneRate, rankMuRate };
}

/** A normal distribution of points, which moves and stretches towards the better ones that it draws. */
class Strategy {
  private readonly settings: ReturnType<typeof settingsFor>;
  private readonly stream = randomStream("ridge");
  /** By row. It turns standard normal scores into a step. */
  private readonly shape: Float64Array[];
  private readonly path: Float64Array;

  constructor(
    private readonly mean: Float64Array,
    private spread: number,
  ) {
    this.settings = settingsFor(mean.length);
    this.shape = indexesTo(mean.length).map((row) => mean.map((_, column) => Number(row === column)));
    this.path = new Float64Array(mean.length);
  }

  drawScores(): Float64Array[] {
    const score = (): number => normalQuantile(this.stream.double());
    return indexesTo(this.settings.population).map(() => this.mean.map(score));
  }

  pointOf(scores: Float64Array): Float64Array {
    return this.mean.map((centre, row) => centre + this.spread * dot(this.shape[row], scores));
  }

  /** `ranked` are the scores of a generation, the best first. */
  learn(ranked: Float64Array[]): void {
    const { weights, mass, pathRate, rankOneRate, rankMuRate } = this.settings;
    const { path } = this;
    const move = new Float64Array(path.length);
    for (const [rank, weight] of weights.entries()) addInto(move, ranked[rank], weight);
    this.mean.set(this.pointOf(move));
    addInto(path, path, -pathRate);
    addInto(path, move, Math.sqrt(mass * pathRate * (2 - pathRate)));
    for (const row of this.shape) {
      const before = row.slice();
      addInto(row, before, -(rankOneRate + rankMuRate) / 2);
      addInto(row, path, (rankOneRate / 2) * dot(before, path));
      for (const [rank, weight] of weights.entries())
        addInto(row, ranked[rank], (rankMuRate / 2) * weight * dot(before, ranked[rank]));
    }
    this.spread *= Math.exp(Math.min(1, (pathRate / 2) * (dot(path, path) / path.length - 1)));
  }
}

/** One run of the strategy. `end` is the value that it converged to, which need not be the best that it passed. */
function* evolve(
  start: Found,
  axes: number[],
  spread: number,
  { rounds, tolerance }: ClimbSettings,
): BoxSearch<Ascent & { end: number }> {
  const strategy = new Strategy(
    Float64Array.from(axes, (axis) => unfolded(start.point[axis])),
    spread,
  );
  const inBox = (free: Float64Array): number[] => {
    const point = [...start.point];
    for (const [index, axis] of axes.entries()) point[axis] = folded(free[index]);
    return point;
  };
  const generations = rounds * Math.min(axes.length, 2 * MOST_FREE_AXES);
  const leaders: number[] = [];
  let top = start;
  for (let generation = 0; generation < generations; generation++) {
    const scores = strategy.drawScores();
    const found = yield* visit(scores.map((each) => inBox(strategy.pointOf(each))));
    const order = [...found.keys()].sort((a, b) => found[b].value - found[a].value || 0);
    const [best, middling] = [found[order[0]], found[order[order.length / 2]]];
    top = highestOf([top, best]);
    leaders.push(best.value);
    const isClose = axes.every((axis) => Math.abs(best.point[axis] - middling.point[axis]) < LEAST_SPREAD);
    if (isClose || !(best.value - middling.value > tolerance))
      return { ...top, isSettled: true, bound: top.value, end: best.value };
    strategy.learn(order.map((index) => scores[index]));
  }
  const reached = Math.max(...leaders);
  const gain = reached - Math.max(...leaders.slice(0, 0.75 * generations));
  return {
    ...top,
    isSettled: false,
    bound: Math.max(top.value, reached + GAINS_TO_COME * gain),
    end: leaders[generations - 1],
  };
}

/**
 * Goes on from where a climb along the axes has stalled. A run has at most `rounds` generations an axis. It can shrink
 * to a halt beside a jump, so there are up to `runs` of them, until one gains nothing.
 */
export function* followRidge(start: Found, settings: ClimbSettings, runs: number): BoxSearch<Ascent> {
  const all = [...start.point.keys()];
  const axes = all.length > MOST_FREE_AXES ? all.filter((axis) => !isEnd(start.point[axis])) : all;
  let ascent: Ascent = { ...start, isSettled: true, bound: start.value };
  if (axes.length < 2) return ascent;
  const least = SAME_PEAK * settings.tolerance;
  let spread = FIRST_SPREAD;
  for (let count = 0; count < runs && ascent.isSettled; count++) {
    const run: Ascent & { end: number } = yield* evolve(ascent, axes, spread, settings);
    const gain = run.value - ascent.value;
    // If this run is the last, what it gained shows that more may be left.
    ascent = { ...run, bound: Math.max(run.bound, run.value + gain) };
    if (run.value - run.end > least) spread /= NARROWING;
    else if (!(gain > least)) break;
  }
  return ascent;
}
