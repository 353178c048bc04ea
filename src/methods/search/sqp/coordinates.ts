import { levelCount, type Variable } from "../../../problem/domain.js";
import type { Point } from "../score.js";
import { levelAt } from "../space.js";

/** One direction in which SQP moves. A step of 1 spans the range, or changes a size by a factor of e. */
interface Coordinate {
  /** Of the variable. */
  index: number;
  /** It runs from 0 to this. */
  length: number;
  /** The distance between two levels; 0 if it is continuous. */
  spacing: number;
  ofPosition(position: number): number;
  toPosition(coordinate: number): number;
}

/** Below this share of its range, a size moves by differences again. By ratios it could not leave a tiny lower bound. */
const LEAST_SIZE = 0.01;
/** Nearer to a bound than this is on it. */
const ON_BOUND = 1e-12;

function straight(index: number, length: number, spacing: number): Coordinate {
  return {
    index,
    length,
    spacing,
    ofPosition: (position) => position * length,
    toPosition: (at) => at / length,
  };
}

/**
 * A size, which is a variable above 0, moves by ratios. Stresses, masses and lives are products of powers of sizes,
 * and so bend far less along a logarithm; and the steps then suit a size that is small against its range.
 */
function coordinateOf({ domain }: Variable, index: number): Coordinate {
  if (domain.kind !== "continuous") return straight(index, 1, 1 / levelCount(domain));
  const { min, max, isLog } = domain;
  if (isLog) return straight(index, Math.max(1, Math.log(max / min)), 0);
  if (min <= 0) return straight(index, 1, 0);
  const offset = Math.max(LEAST_SIZE, min / (max - min));
  const span = Math.log1p(1 / offset);
  const length = Math.max(1, span);
  return {
    index,
    length,
    spacing: 0,
    ofPosition: (position) => (Math.log1p(position / offset) / span) * length,
    toPosition: (at) => offset * Math.expm1((at / length) * span),
  };
}

/** The variables that one run of SQP moves. A step has one part for each of them. */
export class Coordinates {
  readonly each: Coordinate[];

  constructor(variables: Variable[], indexes: number[]) {
    this.each = indexes.map((index) => coordinateOf(variables[index], index));
  }

  get count(): number {
    return this.each.length;
  }

  /** The same design, with each discrete variable in the middle of its level. */
  centred(point: Point): Point {
    return this.moved(
      point,
      this.each.map(({ spacing }) => (spacing > 0 ? Number.MIN_VALUE : 0)),
    );
  }

  /** The point a step away: within the bounds, and with each discrete variable in the middle of a level. */
  moved(point: Point, step: ArrayLike<number>): Point {
    const next = [...point];
    for (const [axis, { index, spacing, ofPosition, toPosition }] of this.each.entries()) {
      if (step[axis] === 0) continue;
      const position = toPosition(ofPosition(point[index]) + step[axis]);
      const count = Math.round(1 / spacing);
      if (spacing > 0) next[index] = (levelAt(position, count) + 0.5) / count;
      else if (position < ON_BOUND) next[index] = 0;
      else next[index] = position > 1 - ON_BOUND ? 1 : position;
    }
    return next;
  }

  stepBetween(from: Point, to: Point): Float64Array {
    return Float64Array.from(
      this.each,
      ({ index, ofPosition }) => ofPosition(to[index]) - ofPosition(from[index]),
    );
  }

  /** For each coordinate, the longest step down and the longest step up that the bounds and `radius` allow. */
  room(point: Point, radius: number): [down: number, up: number][] {
    return this.each.map(({ index, length, spacing, ofPosition }) => {
      const at = ofPosition(point[index]);
      return [
        Math.max(-radius, Math.min(0, spacing / 2 - at)),
        Math.min(radius, Math.max(0, length - spacing / 2 - at)),
      ];
    });
  }
}

/** The longest of a step's parts. */
export function reachOf(step: Float64Array): number {
  return step.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
}
