import type { AnyModel, Caution } from "../../models/define-model.js";
import { type GaussianProcessMean, predictMean } from "../../numeric/regression/gaussian-process.js";
import { type Inputs, orderedInputs } from "../../numeric/regression/matern.js";
import { nearestDistance } from "../../numeric/regression/nearest.js";
import { localErrors } from "./local-error.js";
import { outsideTheDataOf, positionOn, shiftInputOf } from "./source.js";
import type { TableSource } from "./stored.js";

/** A point is in a gap of the data if its nearest row is this many spacings away, and this share of a range. */
const GAP = { spacings: 2.5, least: 0.2 };
/** Converting a unit may move a value on the table's edge by this share. */
const ROUNDING = 1e-12;

/** Flags a point beyond an input's range, in a gap between the rows, or beside a run that failed. */
function coverageCheck(
  source: TableSource,
  rows: Inputs,
): (x: Record<string, number>, point: Float64Array, caution: Caution) => void {
  const { axes, file, spacing } = source;
  const failed = orderedInputs(source.failedPoints, axes.length);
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
  const { axes, surfaces } = source;
  const rows = orderedInputs(source.points, axes.length);
  const processes = surfaces.map(
    ({ lengths, mean, weights }): GaussianProcessMean => ({
      ...rows,
      mean,
      lengths: Float64Array.from(lengths),
      weights: Float64Array.from(weights),
    }),
  );
  const shiftInputs = surfaces.map(({ name }) => shiftInputOf(name));
  const checkCoverage = coverageCheck(source, rows);
  const point = new Float64Array(axes.length);
  const scratch = new Float64Array(source.points.length / axes.length);
  let errors: ReturnType<typeof localErrors> | undefined;
  return {
    name: source.file,
    summary: "",
    inputs: {},
    outputs: {},
    evaluate(x: Record<string, number>, caution) {
      for (const [input, axis] of axes.entries()) point[input] = positionOn(axis, x[axis.name]);
      checkCoverage(x, point, caution);
      const outputs: Record<string, number> = {};
      for (const [index, surface] of surfaces.entries()) {
        let value = predictMean(processes[index], point, scratch);
        const shift = x[shiftInputs[index]];
        if (shift) {
          errors ??= localErrors(source);
          value += shift * errors[index](point);
        }
        outputs[surface.name] = surface.isLog ? Math.exp(value) : value;
      }
      return outputs;
    },
  };
}
