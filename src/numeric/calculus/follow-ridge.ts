// Steps along the axes creep up a ridge that runs aslant, and stall on one with a sharp crest. An evolution strategy
// learns the ridge's direction: this is MA-ES (Beyer and Sendhoff, 2017), a CMA-ES that needs no eigenvectors.

import { indexesTo } from "../indexes.js";
import { normalPoint } from "../reliability/limit-state.js";
import { randomStream } from "../sampling/random.js";
import { addInto, dot, sumOf } from "../sums.js";
import { type AskValues, type ClimbSettings, type Found, highestOf, isEnd, visit } from "./box-climb.js";

/** With more axes than this, those that are at an end stay there. */
const MOST_FREE_AXES = 8;
/** Each later run starts ten times as narrow, in case the last fell off its ridge. */
const FIRST_SPREAD = 1e-3;
/** A run has this many generations an axis for each round of a climb. */
const GENERATIONS = 5;
/** Of a generation in the box. Closer than this, its points differ only by a jump in the function, or by rounding. */
const LEAST_SPREAD = 1e-11;

/** The strategy moves freely, and the faces of the box mirror it back. */
function mirrored(free: number): number {
  return Math.abs(free - 2 * Math.round(free / 2));
}

/** The usual settings (Hansen, 2016, table 1), with twice the population, which a sharp crest needs. */
function settingsFor(size: number) {
  const parents = 4 + Math.floor(3 * Math.log(size));
  const unscaled = Float64Array.from(indexesTo(parents), (rank) => Math.log((parents + 0.5) / (rank + 1)));
  const weights = unscaled.map((weight) => weight / sumOf(unscaled));
  const mass = 1 / dot(weights, weights);
  const pathRate = (mass + 2) / (size + mass + 5);
  const rankOneRate = 2 / ((size + 1.3) ** 2 + mass);
  const rankMuRate = Math.min(1 - rankOneRate, (2 * (mass - 2 + 1 / mass)) / ((size + 2) ** 2 + mass));
  return { parents, weights, mass, pathRate, rankOneRate, rankMuRate };
}

/** One run, from where a climb along the axes has stalled. A normal distribution moves and stretches towards its better points. */
export function* followRidge(start: Found, { rounds, tolerance }: ClimbSettings, run: number): AskValues {
  const all = [...start.point.keys()];
  const axes = all.length > MOST_FREE_AXES ? all.filter((axis) => !isEnd(start.point[axis])) : all;
  const size = axes.length;
  if (size < 2) return start;
  const { parents, weights, mass, pathRate, rankOneRate, rankMuRate } = settingsFor(size);
  const stream = randomStream(`ridge ${run}`);
  const path = new Float64Array(size);
  // By row. It turns standard normal scores into a step.
  const shape = indexesTo(size).map((row) => path.map((_, column) => Number(row === column)));
  let spread = FIRST_SPREAD / 10 ** run;
  let mean = start.point;
  const stepped = (scores: Float64Array): number[] => {
    const point = [...mean];
    for (const [row, axis] of axes.entries()) point[axis] += spread * dot(shape[row], scores);
    return point;
  };

  let top = start;
  const generations = GENERATIONS * rounds * Math.min(size, 2 * MOST_FREE_AXES);
  for (let generation = 0; generation < generations; generation++) {
    const drawn = indexesTo(2 * parents).map(() => normalPoint(stream, size));
    const found = yield* visit(drawn.map((scores) => stepped(scores).map(mirrored)));
    const order = [...found.keys()].sort((a, b) => found[b].value - found[a].value || 0);
    const [best, middling] = [found[order[0]], found[order[parents]]];
    top = highestOf([top, best]);
    const isClose = axes.every((axis) => Math.abs(best.point[axis] - middling.point[axis]) < LEAST_SPREAD);
    if (isClose || !(best.value - middling.value > tolerance)) break;

    const ranked = order.map((index) => drawn[index]);
    const move = new Float64Array(size);
    for (const [rank, weight] of weights.entries()) addInto(move, ranked[rank], weight);
    mean = stepped(move);
    addInto(path, path, -pathRate);
    addInto(path, move, Math.sqrt(mass * pathRate * (2 - pathRate)));
    for (const row of shape) {
      const before = row.slice();
      addInto(row, before, -(rankOneRate + rankMuRate) / 2);
      addInto(row, path, (rankOneRate / 2) * dot(before, path));
      for (const [rank, weight] of weights.entries())
        addInto(row, ranked[rank], (rankMuRate / 2) * weight * dot(before, ranked[rank]));
    }
    spread *= Math.exp(Math.min(1, (pathRate / 2) * (dot(path, path) / size - 1)));
  }
  return top;
}
