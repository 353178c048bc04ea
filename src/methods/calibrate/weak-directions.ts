import type { Matrix } from "../../numeric/linalg/growing-qr.js";
import { GrowingQr } from "../../numeric/linalg/growing-qr.js";
import { singularPairs } from "../../numeric/linalg/least-squares.js";
import { addInto, difference, norm } from "../../numeric/sums.js";
import type { FitVector } from "./fit-data.js";
import { type Iterate, type Misfit, residualSlopes, tryPoints } from "./misfit.js";

/** With columns of length 1, a singular value below this is within the error of differences along single constants. */
export const SINGULAR = 3e-7;
/** Below this, that error is a noticeable part of a singular value. */
const WEAK = 1e-5;
/** Rounding alone can cause this much. */
const LEAST_RESOLUTION = 1e-11;
const SAFETY = 10;

/** The slope of the residuals along `move`, by central differences over all of it and over half of it. */
async function slopesAlong(misfit: Misfit, centre: Iterate, move: FitVector): Promise<Matrix | undefined> {
  const { constants } = misfit.data;
  const shares = [1, -1, 0.5, -0.5];
  const points = shares.map((share) => centre.point.map((at, index) => at + share * move[index]));
  const isInside = (point: FitVector): boolean =>
    constants.every(({ low, high }, index) => point[index] >= low && point[index] <= high);
  if (!points.every(isInside)) return undefined;
  const iterates = await tryPoints(misfit, points);
  if (iterates.some(({ missing }) => missing !== centre.missing)) return undefined;
  return [0, 2].map((first) => residualSlopes(centre, iterates.slice(first, first + 2), shares.slice(first)));
}

/**
 * Where constants all but cancel, as an offset and a slope over clock times do, the small effect that is left is lost
 * in the errors of their columns. So it is measured directly, by moving them together, and `columns` are corrected.
 * `steps` are the largest moves of each constant. Gives the least singular value that can then be told from 0.
 */
export async function measureWeakDirections(
  misfit: Misfit,
  centre: Iterate,
  columns: Matrix,
  steps: number[],
): Promise<number> {
  const lengths = columns.map(norm);
  const effective = [...columns.keys()].filter((index) => lengths[index] > 0);
  const unitColumns = effective.map((index) => columns[index].map((slope) => slope / lengths[index]));
  const pairs = await singularPairs(unitColumns);
  const weak = pairs.filter(({ value }) => value < WEAK);
  if (weak.length === 0) return SINGULAR;
  const effectOf = (direction: number[]): Float64Array => {
    const effect = new Float64Array(centre.residuals.length);
    for (const [at, column] of unitColumns.entries()) addInto(effect, column, direction[at]);
    return effect;
  };
  const strong = pairs.filter((pair) => !weak.includes(pair));
  const strongEffects = new GrowingQr(strong.map(({ direction }) => effectOf(direction)));

  let resolution = LEAST_RESOLUTION;
  for (const { direction } of weak) {
    const distance = Math.min(
      ...effective.map((index, at) => (steps[index] * lengths[index]) / Math.abs(direction[at])),
    );
    const move = columns.map(() => 0);
    for (const [at, index] of effective.entries()) move[index] = (distance * direction[at]) / lengths[index];
    const slopes = await slopesAlong(misfit, centre, move);
    if (!slopes) return SINGULAR;
    const [coarse, fine] = slopes.map((slope) => slope.map((rise) => rise / distance));
    // An error that the strong directions could make up for only tilts the weak one.
    const error = norm(strongEffects.solve(difference(coarse, fine)).residual);
    const rounding = (Number.EPSILON * misfit.size) / distance;
    resolution = Math.max(resolution, SAFETY * (error + rounding));
    if (!(resolution < SINGULAR)) return SINGULAR;
    const correction = difference(fine, effectOf(direction));
    for (const [at, index] of effective.entries())
      addInto(columns[index], correction, direction[at] * lengths[index]);
  }
  return resolution;
}
