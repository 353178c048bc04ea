// How far a table's fit may be off at one point: the reach of 95 % of the errors, on the fitted scale.

import { condition, predictorOf } from "../../numeric/regression/gaussian-process.js";
import { orderedInputs } from "../../numeric/regression/matern.js";
import { nearestRows } from "../../numeric/regression/nearest.js";
import { blindError, blindSpotsOf } from "./blind-spots.js";
import { ERROR_REACH } from "./source.js";
import type { TableSource, TableSurface } from "./stored.js";

const NEIGHBOURS = 3;
/** The process's own sd costs the square of its rows at each point, so it rests on this many at most. */
const MOST_ROWS_FOR_SD = 300;

/**
 * What cross-validation shows. It is more beside rows that are badly predicted, as at a jump. And only the distances
 * that the rows have from each other were tried: beyond them the error of an interpolation grows with their square.
 */
function errorNear(
  surface: TableSurface,
  nearest: { row: number; square: number }[],
  spacing: number,
): number {
  const { actual, predicted, isLog, fittedError } = surface;
  const misses = nearest.map(({ row }) =>
    Math.abs(isLog ? Math.log(actual[row] / predicted[row]) : actual[row] - predicted[row]),
  );
  return Math.max(ERROR_REACH * fittedError, ...misses) * Math.max(1, nearest[0].square / spacing ** 2);
}

/** What the process itself expects, which is more between the levels of a grid and in the corners. */
function processError(
  { axes, points }: TableSource,
  surface: TableSurface,
): (point: ArrayLike<number>) => number {
  const { actual, isLog, lengths, nugget = 0 } = surface;
  const outputs = Float64Array.from(actual.slice(0, MOST_ROWS_FOR_SD), (value) =>
    isLog ? Math.log(value) : value,
  );
  const data = { ...orderedInputs(points.slice(0, outputs.length * axes.length), axes.length), outputs };
  const predict = predictorOf(condition(data, { lengths: Float64Array.from(lengths), nugget }));
  return (point) => ERROR_REACH * Math.sqrt(predict(point).variance);
}

/** For each output, its error as a function of the point. */
export function localErrors(source: TableSource): ((point: ArrayLike<number>) => number)[] {
  const rows = orderedInputs(source.points, source.axes.length);
  const spots = blindSpotsOf(source);
  return source.surfaces.map((surface) => {
    // Many rows without a pattern are tested well enough by each other, and a part of them would overstate the error.
    const isWellTested = surface.actual.length > MOST_ROWS_FOR_SD && spots.blind.length === 0;
    const expected = isWellTested ? () => 0 : processError(source, surface);
    const blind = blindError(spots, surface);
    return (point) => {
      const tested = errorNear(surface, nearestRows(rows, point, NEIGHBOURS), source.spacing);
      return Math.hypot(Math.max(tested, expected(point)), blind(point));
    };
  });
}
