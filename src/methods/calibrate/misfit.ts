import { slopeThrough } from "../../numeric/calculus/finite-difference.js";
import type { FitData, FitVector } from "./fit-data.js";

/** How a point fits the measurements. */
export interface Iterate {
  point: FitVector;
  /** NaN where the prediction is invalid or infinite. */
  residuals: Float64Array;
  /** How many are NaN. */
  missing: number;
  /** The sum of the squares of the others. */
  cost: number;
}

/** A measure of the difference between predictions and measurements. */
export interface Misfit {
  data: FitData;
  /** The size of the measurements as residuals, against which a change is large or small. */
  size: number;
  iterateOf(predictions: Float64Array, point: FitVector): Iterate;
}

/** Beyond this a square could overflow. */
const GREATEST_RESIDUAL = 1e140;

function misfitOf(data: FitData, size: number, residualOf: (value: number, index: number) => number): Misfit {
  function iterateOf(predictions: Float64Array, point: FitVector): Iterate {
    const residuals = predictions.map(residualOf);
    let [missing, cost] = [0, 0];
    for (let index = 0; index < residuals.length; index++) {
      if (Math.abs(residuals[index]) < GREATEST_RESIDUAL) cost += residuals[index] ** 2;
      else {
        residuals[index] = Number.NaN;
        missing++;
      }
    }
    return { point, residuals, missing, cost };
  }
  return { data, size, iterateOf };
}

/** A point that predicts more of the measurements is better, whatever its cost. */
export function compareIterates(a: Omit<Iterate, "residuals">, b: Omit<Iterate, "residuals">): number {
  return a.missing - b.missing || a.cost - b.cost;
}

/** The residuals that the study asks for. */
export function statedMisfit(data: FitData): Misfit {
  const { observations } = data;
  const size = Math.sqrt(observations.reduce((sum, { measured, scale }) => sum + (measured / scale) ** 2, 0));
  return misfitOf(
    data,
    size || 1,
    (value, index) => (value - observations[index].measured) / observations[index].scale,
  );
}

/** Below this share of a measurement, a prediction is no longer compared with it by ratio. */
const LINEAR_SHARE = 1e-6;

/**
 * The logarithm of the ratio to each measurement, by asinh so that it passes through 0. Decades away from the answer
 * the stated residuals are flat on one side and a wall on the other, while this still slopes towards it.
 */
export function ratioMisfit(data: FitData): Misfit {
  const { observations } = data;
  const floors = observations.map(({ measured, scale }) => Math.abs(measured) * LINEAR_SHARE || scale);
  const targets = observations.map(({ measured }, index) => Math.asinh(measured / floors[index]));
  const size = Math.sqrt(observations.length);
  return misfitOf(data, size, (value, index) => Math.asinh(value / floors[index]) - targets[index]);
}

export function tryPoints(misfit: Misfit, points: FitVector[]): Promise<Iterate[]> {
  return misfit.data.predict(points, misfit.iterateOf);
}

/** The slope of each residual along a line, on which the neighbours lie at `runs` from the centre. 0 where none is known. */
export function residualSlopes(centre: Iterate, neighbours: Iterate[], runs: number[]): Float64Array {
  return centre.residuals.map((residual, row) => {
    const near = neighbours.map(({ residuals }, side) => ({
      run: runs[side],
      rise: residuals[row] - residual,
    }));
    return slopeThrough(near) || 0;
  });
}
