import { stencil } from "../../numeric/calculus/finite-difference.js";
import type { Matrix } from "../../numeric/linalg/growing-qr.js";
import { norm } from "../../numeric/sums.js";
import type { Constant } from "./constants.js";
import { type Iterate, type Misfit, residualSlopes, tryPoints } from "./misfit.js";
import { measureWeakDirections, SINGULAR } from "./weak-directions.js";

/** The Jacobian of the residuals at a point. */
export interface Jacobian {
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

function offsetsFor({ low, high }: Constant, coordinate: number, reach: number): [number, number] {
  const step = Math.min(Math.max(STEP_SHARE * reach, 1e-11 * Math.abs(coordinate)), (high - low) / 4);
  return stencil(coordinate, step, low, high);
}

export async function jacobianAt(
  misfit: Misfit,
  centre: Iterate,
  earlierReaches?: number[],
): Promise<Jacobian> {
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
  const iterates = await tryPoints(misfit, points);

  const slopes: Jacobian = { columns: [], isBlocked: [], reaches: [], resolution: SINGULAR };
  const size = misfit.size + Math.sqrt(centre.cost);
  for (const [index, { low, high }] of constants.entries()) {
    const neighbours = iterates.slice(2 * index, 2 * index + 2);
    const runs = neighbours.map((neighbour) => neighbour.point[index] - point[index]);
    const column = residualSlopes(centre, neighbours, runs);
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
