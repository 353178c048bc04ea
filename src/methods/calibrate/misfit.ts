import type { Calibration } from "../../findings/calibration/finding.js";
import { slopeThrough } from "../../numeric/calculus/finite-difference.js";
import { logNormalCdf } from "../../numeric/probability/normal.js";
import { norm } from "../../numeric/sums.js";
import type { FitData, FitVector, Observation } from "./fit-data.js";

/** How a point fits the measurements. */
export interface Iterate {
  point: FitVector;
  predictions: Float64Array;
  /** NaN where the prediction is invalid or infinite. */
  residuals: Float64Array;
  /** How many are NaN. */
  missing: number;
  /** The sum of the squares of the others. */
  cost: number;
}

export type Screened = Pick<Iterate, "point" | "missing" | "cost">;

/** A measure of the difference between predictions and measurements. */
export interface Misfit {
  data: FitData;
  /** The size of the measurements as residuals, against which a change is large or small. */
  size: number;
  iterateOf(predictions: Float64Array, point: FitVector): Iterate;
}

/** Beyond this a square could overflow. */
const GREATEST_RESIDUAL = 1e140;

function misfitOf(
  data: FitData,
  size: number,
  residualFor: (value: number, index: number) => number,
): Misfit {
  function iterateOf(predictions: Float64Array, point: FitVector): Iterate {
    const residuals = predictions.map(residualFor);
    let [missing, cost] = [0, 0];
    for (let index = 0; index < residuals.length; index++) {
      if (Math.abs(residuals[index]) < GREATEST_RESIDUAL) cost += residuals[index] ** 2;
      else {
        residuals[index] = Number.NaN;
        missing++;
      }
    }
    return { point, predictions, residuals, missing, cost };
  }
  return { data, size, iterateOf };
}

/** A point that predicts more of the measurements is better, whatever its cost. */
export function compareIterates(a: Screened, b: Screened): number {
  return a.missing - b.missing || a.cost - b.cost;
}

/** How the measurements are taken to scatter about the model. */
export interface Errors {
  residual: Calibration["residual"];
  /** The residuals' standard deviation, which the censored ones need. At 0, they count only on their wrong side. */
  spread: number;
  /** The indexes of the observations that are left out. */
  outliers: number[];
}

/** Below this share of a measurement, a prediction is no longer compared with it by ratio. */
const LINEAR_SHARE = 1e-6;

/** Against the value in the cell, also where that is a bound. The logarithm is continued smoothly through 0. */
export function residualOf(
  kind: Errors["residual"],
  { measured, unit }: Observation,
  predicted: number,
): number {
  if (kind === "absolute") return (predicted - measured) / unit;
  const ratio = predicted / measured;
  return ratio < LINEAR_SHARE ? Math.log(LINEAR_SHARE / (2 - ratio / LINEAR_SHARE)) : Math.log(ratio);
}

/** The sign of the residuals that agree with a censored observation, and 0 for any other. */
export function agreeingSign(kind: Errors["residual"], { measured, side }: Observation): number {
  return kind === "relative" ? side * Math.sign(measured) : side;
}

function sizeOf({ observations }: FitData, kind: Errors["residual"]): number {
  return norm(observations.map(({ measured, unit }) => (kind === "relative" ? 1 : measured / unit))) || 1;
}

/** Takes every observation, and each bound for a value. */
export function plainMisfit(data: FitData, kind: Errors["residual"]): Misfit {
  return misfitOf(data, sizeOf(data, kind), (value, index) =>
    residualOf(kind, data.observations[index], value),
  );
}

/** Its least squares have the greatest likelihood: a censored square is −2σ² times the logarithm of its probability (Tobin, 1958). */
export function likelihoodMisfit(data: FitData, { residual: kind, spread, outliers }: Errors): Misfit {
  return misfitOf(data, sizeOf(data, kind), (value, index) => {
    if (outliers.includes(index)) return 0;
    const residual = residualOf(kind, data.observations[index], value);
    const sign = agreeingSign(kind, data.observations[index]);
    if (sign === 0) return residual;
    if (spread === 0) return Math.max(0, -sign * residual);
    return spread * Math.sqrt(-2 * logNormalCdf((sign * residual) / spread));
  });
}

/**
 * The logarithm of the ratio to each measurement, by asinh so that it passes through 0. Decades away from the answer
 * absolute residuals are flat on one side and a wall on the other, while this still slopes towards it.
 */
export function ratioMisfit(data: FitData): Misfit {
  const { observations } = data;
  const floors = observations.map(({ measured, unit }) => Math.abs(measured) * LINEAR_SHARE || unit);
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
