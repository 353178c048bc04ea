import type { Matrix } from "../../numeric/linalg/least-squares.js";
import { norm } from "../../numeric/sums.js";
import type { Constant } from "./constants.js";
import { type Misfit, type Trial, tryPoints } from "./misfit.js";
import { measureWeakDirections, SINGULAR } from "./weak-directions.js";

/** The Jacobian of the residuals at a point. */
export interface Slopes {
  /** A column a constant; all 0 for one whose effect is lost in rounding. */
  columns: Matrix;
  /** For each constant: whether a small step down, and one up, would leave the bounds or lose a prediction. */
  isBlocked: [down: boolean, up: boolean][];
  /** For each constant, a change that matters; the next differences are taken over a small share of it. */
  reaches: number[];
  /** With columns of length 1, the least singular value that can be told from 0. */
  resolution: number;
}

/** With second-order differences, this leaves an error of about its square. */
const STEP_SHARE = 1e-4;
const ROUNDING = 1e-14;

function greatestReach({ isLogarithmic, low, high }: Constant, coordinate: number): number {
  return isLogarithmic ? 1 : Math.min(high - low, Math.max(Math.abs(coordinate), (high - low) / 1000));
}

/** One to each side; or, at a bound, two to the same side. */
function offsetsFor({ low, high }: Constant, coordinate: number, reach: number): [number, number] {
  const step = Math.min(Math.max(STEP_SHARE * reach, 1e-11 * Math.abs(coordinate)), (high - low) / 4);
  if (coordinate - step < low) return [step, 2 * step];
  return coordinate + step > high ? [-step, -2 * step] : [-step, step];
}

/** The slope at the centre of the parabola through three points; or of the line through two, if one is missing. */
function slopeColumn(centre: Trial, neighbours: Trial[], index: number): Float64Array {
  const [a, b] = neighbours.map(({ point }) => point[index] - centre.point[index]);
  return centre.residuals.map((residual, row) => {
    const towardsA = (neighbours[0].residuals[row] - residual) / a;
    const towardsB = (neighbours[1].residuals[row] - residual) / b;
    const slope = (b * towardsA - a * towardsB) / (b - a);
    if (Number.isFinite(slope)) return slope;
    return [towardsA, towardsB].find(Number.isFinite) ?? 0;
  });
}

export async function slopesAt(misfit: Misfit, centre: Trial, earlierReaches?: number[]): Promise<Slopes> {
  const { constants } = misfit.data;
  const { point } = centre;
  const offsets = constants.map((constant, index) => {
    const greatest = greatestReach(constant, point[index]);
    const first = constant.isLogarithmic ? greatest : Math.abs(point[index]) || greatest;
    return offsetsFor(constant, point[index], Math.min(greatest, earlierReaches?.[index] ?? first));
  });
  const points = offsets.flatMap((pair, index) =>
    pair.map((offset) => point.with(index, point[index] + offset)),
  );
  const trials = await tryPoints(misfit, points);

  const slopes: Slopes = { columns: [], isBlocked: [], reaches: [], resolution: SINGULAR };
  const size = misfit.size + Math.sqrt(centre.cost);
  for (const [index, { low, high }] of constants.entries()) {
    const neighbours = trials.slice(2 * index, 2 * index + 2);
    const column = slopeColumn(centre, neighbours, index);
    if (!(norm(column) * Math.abs(offsets[index][0]) > ROUNDING * size) || norm(column) === Infinity)
      column.fill(0);
    const losesAt = (sign: number): boolean =>
      neighbours.some(({ missing }, side) => missing > centre.missing && sign * offsets[index][side] > 0);
    slopes.columns.push(column);
    slopes.isBlocked.push([point[index] <= low || losesAt(-1), point[index] >= high || losesAt(1)]);
    slopes.reaches.push(size / norm(column));
  }
  const steps = constants.map((constant, index) => STEP_SHARE * greatestReach(constant, point[index]));
  slopes.resolution = await measureWeakDirections(misfit, centre, slopes.columns, steps);
  return slopes;
}
