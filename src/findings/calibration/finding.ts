import type { UnitScale } from "../../numeric/unit-scale.js";
import { asDifference, fromSi } from "../../numeric/unit-scale.js";
import type { Problem, Slot } from "../../problem/problem.js";
import type { ListedDesigns } from "../design/finding.js";
import type { QuantityEstimate } from "../show/figures.js";
import { formatCell } from "../show/format.js";

export const USUAL_FIT_DIGITS = 8;

/** One measured cell. `row` is its line in the file. */
export interface FittedCell {
  output: Slot;
  row: number;
  measured: number;
  fitted: number;
  residual: number;
}

export interface Calibration {
  fitted: QuantityEstimate[];
  /** The significant digits that the values need to reproduce the fit, where that is more than `USUAL_FIT_DIGITS`. */
  digits?: number;
  /** The half-axes of their 95 % ellipsoid, in the coordinates of the fit. Left out unless each has an interval. */
  axes?: number[][];
  residual: "relative" | "absolute";
  /** Pure numbers for relative residuals; for absolute ones, in the unit that the output is shown in. */
  rmse: number;
  maxResidual: number;
  points: FittedCell[];
}

/** What follows from the fitted values at the study's nominal point. */
export interface Prediction {
  outputs: QuantityEstimate[];
}

/** Constants fitted to measurements. `designs` is the table at those values, and `best` the study's nominal point. */
export interface CalibrationFinding extends Calibration, ListedDesigns {
  kind: "calibration";
  prediction?: Prediction;
}

/** The size of a fit's residual. An absolute one has a unit only where all the measured outputs share it. */
export function formatResidual(problem: Problem, { points, residual }: Calibration, size: number): string {
  if (residual === "relative") return formatCell(100 * size, "%", 3);
  const units = new Set(points.map(({ output }) => problem.quantities[output].unit.text));
  const [unit] = units.size === 1 ? units : [""];
  return formatCell(size, unit, 3);
}

/** For people: in per cent, or in the output's unit. */
export function shownResidual(cell: FittedCell, kind: Calibration["residual"], unit: UnitScale): number {
  return kind === "relative" ? 100 * cell.residual : fromSi(cell.fitted - cell.measured, asDifference(unit));
}
