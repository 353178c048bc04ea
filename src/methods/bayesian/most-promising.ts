import { type Box, minimizeInBox } from "../../numeric/calculus/minimize-in-box.js";
import { levelCount, type Variable } from "../../problem/domain.js";
import type { Rng } from "../search/rng.js";
import type { Point } from "../search/score.js";
import type { Acquisition } from "./acquisition.js";
import type { Region } from "./regions.js";
import { leadersOf, snapped } from "./runs.js";

export interface Prospect {
  point: Point;
  /** Of the acquisition. */
  value: number;
}

export interface Space {
  variables: Variable[];
  rng: Rng;
  /** Whether the design is neither run nor in the batch. */
  isNew(point: Point): boolean;
}

const RAW_SAMPLES = 64;
const CLIMBS = 2;
const MOST_LEVEL_MOVES = 4;
const MOST_WORDS_TRIED = 20;

function anywhere({ lower, upper }: Box, index: number, rng: Rng): number {
  return lower[index] + rng.uniform() * (upper[index] - lower[index]);
}

/** At any distance from a thousandth of the region to a third, and now and then with one variable anywhere. */
function near(centre: Point, box: Box, { variables, rng }: Space): Point {
  const reach = 0.3 * 300 ** -rng.uniform();
  return centre.map((position, index) => {
    if (rng.chance(0.3 / centre.length)) return anywhere(box, index, rng);
    const [lower, upper] = [box.lower[index], box.upper[index]];
    const moved = variables[index].isOrdered ? rng.normal(position, reach * (upper - lower)) : position;
    return Math.min(upper, Math.max(lower, moved));
  });
}

/** Follows the gradient in the variables that `moves` picks, between their levels too, and ends on a design. */
function* climb(
  acquisition: Acquisition,
  start: Point,
  region: Region,
  variables: Variable[],
  moves: (variable: Variable) => boolean,
): Generator<void, Prospect> {
  const boundsFrom = (bounds: ArrayLike<number>): number[] =>
    start.map((position, index) => (moves(variables[index]) ? bounds[index] : position));
  const negated = (point: Float64Array, gradient: Float64Array): number => {
    const value = acquisition(point, gradient);
    for (let index = 0; index < gradient.length; index++) gradient[index] *= -1;
    return -value;
  };
  const box = { lower: boundsFrom(region.lower), upper: boundsFrom(region.upper) };
  const settings = { maxIterations: 30, tolerance: 3e-3, firstStep: 0.02 * region.width };
  const point = snapped(variables, (yield* minimizeInBox(negated, start, box, settings)).point);
  return { point, value: acquisition(point) };
}

/** The designs that differ from `point` by one step, or by one word. */
function neighbours(point: Point, { variables, rng }: Space): Point[] {
  return variables.flatMap(({ domain, isOrdered }, index) => {
    const count = levelCount(domain);
    if (count === Infinity) return [];
    const first = count > MOST_WORDS_TRIED ? rng.below(count) : 0;
    const positions = isOrdered
      ? [point[index] - 1 / count, point[index] + 1 / count]
      : Array.from(
          { length: Math.min(count, MOST_WORDS_TRIED) },
          (_, i) => (((first + i) % count) + 0.5) / count,
        );
    return positions.map((position) => snapped(variables, point.with(index, position)));
  });
}

/** The new design with the greatest acquisition that is found: from the best of random ones, by gradient and by level. */
export function* maximizeAcquisition(
  acquisition: Acquisition,
  region: Region,
  space: Space,
): Generator<void, Prospect | undefined> {
  const { variables, rng, isNew } = space;
  const usable = (prospects: Prospect[]): Prospect[] =>
    prospects
      .filter(({ point, value }) => value > -Infinity && isNew(point))
      .sort((a, b) => b.value - a.value);
  const ranked = (points: Point[]): Prospect[] =>
    usable(points.map((point) => ({ point, value: acquisition(point) })));
  const isContinuous = ({ domain }: Variable): boolean => domain.kind === "continuous";
  const leaders = leadersOf(region.runs);
  const draws = [
    (): Point => variables.map((_, index) => anywhere(region, index, rng)),
    (): Point => near(rng.pick(rng.chance(0.7) ? leaders : region.runs).point, region, space),
  ];

  const found: Prospect[] = [];
  for (const draw of draws) {
    const samples = ranked(Array.from({ length: RAW_SAMPLES }, () => snapped(variables, draw())));
    for (const start of samples.slice(0, CLIMBS)) {
      let end = yield* climb(acquisition, start.point, region, variables, ({ isOrdered }) => isOrdered);
      found.push(start, end);
      for (let move = 0; move < MOST_LEVEL_MOVES && !variables.every(isContinuous); move++) {
        end = yield* climb(acquisition, end.point, region, variables, isContinuous);
        const [next] = ranked(neighbours(end.point, space));
        found.push(end);
        if (!next || (next.value <= end.value && isNew(end.point))) break;
        found.push(next);
        end = next;
      }
    }
  }
  return usable(found).at(0);
}
