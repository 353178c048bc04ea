import type { AnyModel, Caution } from "../../models/define-model.js";
import { type GaussianProcessMean, predictMean } from "../../numeric/regression/gaussian-process.js";
import { nearestDistance, nearestRows } from "../../numeric/regression/nearest.js";
import { outsideTheDataOf, positionOn, shiftInputOf, type TableSource, type TableSurface } from "./source.js";

/** A point is in a gap of the data if its nearest row is this many spacings away, and this share of a range. */
const GAP = { spacings: 2.5, least: 0.2 };
/** Some 95 % of the errors are within this many times their root mean square. */
const ERROR_REACH = 2;
const NEIGHBOURS = 3;
/** Converting a unit may move a value on the table's edge by this share. */
const ROUNDING = 1e-12;

/**
 * How far a prediction may be off, on the fitted scale. It is more beside rows that are badly predicted, as at a jump.
 * And cross-validation has only tried the distances that the rows have from each other: beyond them the error of an
 * interpolation grows with the square of the distance.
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

/** Flags a point beyond an input's range, in a gap between the rows, or beside a run that failed. */
function coverageCheck(
  source: TableSource,
  points: Float64Array,
): (x: Record<string, number>, point: Float64Array, caution: Caution) => void {
  const { axes, file, spacing } = source;
  const rows = { dimensions: axes.length, points };
  const failed = { dimensions: axes.length, points: Float64Array.from(source.failedPoints) };
  const outside = outsideTheDataOf(file);
  const gap = Math.max(GAP.least, GAP.spacings * spacing);
  return (x, point, caution) => {
    let isInRange = true;
    for (const { name, min, max, span } of axes) {
      const slack = ROUNDING * Math.max(Math.abs(min), Math.abs(max));
      if (x[name] >= min - slack && x[name] <= max + slack) continue;
      caution(`${name} is ${outside}, which has ${span}`);
      isInRange = false;
    }
    if (!isInRange) return;
    const toFailed = nearestDistance(failed, point);
    const toRow = nearestDistance(rows, point, Math.min(gap, toFailed));
    if (toRow > gap) caution(`the inputs are ${outside}: no row is near them`);
    else if (toRow > toFailed) caution(`the inputs are ${outside}: the nearest run has no result`);
  };
}

/** The code that evaluates a table's fit. */
export function tableModel(source: TableSource): AnyModel {
  const { axes, surfaces, spacing } = source;
  const points = Float64Array.from(source.points);
  const rows = { dimensions: axes.length, points, isUnordered: axes.map(() => false) };
  const processes = surfaces.map(
    ({ lengths, mean, weights }): GaussianProcessMean => ({
      ...rows,
      mean,
      lengths: Float64Array.from(lengths),
      weights: Float64Array.from(weights),
    }),
  );
  const shiftInputs = surfaces.map(({ name }) => shiftInputOf(name));
  const checkCoverage = coverageCheck(source, points);
  const point = new Float64Array(axes.length);
  const scratch = new Float64Array(points.length / axes.length);
  return {
    name: source.file,
    summary: "",
    inputs: {},
    outputs: {},
    evaluate(x: Record<string, number>, caution) {
      for (const [input, axis] of axes.entries()) point[input] = positionOn(axis, x[axis.name]);
      checkCoverage(x, point, caution);
      const outputs: Record<string, number> = {};
      let nearest: ReturnType<typeof nearestRows> | undefined;
      for (const [index, surface] of surfaces.entries()) {
        let value = predictMean(processes[index], point, scratch);
        const shift = x[shiftInputs[index]];
        if (shift) {
          nearest ??= nearestRows(rows, point, NEIGHBOURS);
          value += shift * errorNear(surface, nearest, spacing);
        }
        outputs[surface.name] = surface.isLog ? Math.exp(value) : value;
      }
      return outputs;
    },
  };
}
