import type { NoteCounts } from "../engine/notes.js";
import type { Rows } from "../engine/rows.js";
import type { Estimate } from "../numeric/interval.js";
import type { Slot } from "../study/problem.js";

export const QUANTILE_LEVELS: readonly number[] = [0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999];

export interface OutputStatistics {
  slot: Slot;
  mean: number;
  sd: number;
  min: number;
  max: number;
  /** At `QUANTILE_LEVELS`. */
  quantiles: number[];
  /** For charts: quantiles at equal steps from level 0 to 1, of the first `sampleCount` valid samples. */
  curve: { sampleCount: number; quantiles: number[] };
}

/** `muStar`, `sigma` and `swing` are in the output's unit; the others are pure numbers. */
export type Measure = "first" | "total" | "second" | "muStar" | "sigma" | "spearman" | "elasticity" | "swing";

export interface Sensitivity extends Estimate {
  output: Slot;
  /** Two for a second-order index. */
  inputs: Slot[];
  measure: Measure;
}

/** For a tornado chart: an output with one input at each end of its range, and all else nominal. */
export interface Swing {
  output: Slot;
  input: Slot;
  nominal: number;
  inputLow: number;
  inputHigh: number;
  atLow: number;
  atHigh: number;
}

/** How a search progressed: its best feasible objective value, or its front's hypervolume. */
export interface History {
  measure: "objective" | "hypervolume";
  points: { evaluations: number; value: number }[];
}

export const USUAL_FIT_DIGITS = 8;

export interface Calibration {
  fitted: ({ slot: Slot } & Estimate)[];
  /** The significant digits that the values need to reproduce the fit, where that is more than `USUAL_FIT_DIGITS`. */
  digits?: number;
  residual: "relative" | "absolute";
  /** Pure numbers for relative residuals; for absolute ones, in the unit that the output is shown in. */
  rmse: number;
  maxResidual: number;
  /** A point for each measured cell. `row` is its line in the file. */
  points: { output: Slot; row: number; measured: number; fitted: number; residual: number }[];
}

/** A column of a user's table that no quantity takes, passed through to the results. */
export interface ExtraColumn {
  header: string;
  cells: string[];
}

/** How the rows of a user's table fared. A row is known by its line in the file. */
export interface TableRows {
  /** The rows are conditions that one design must stand, and not candidates to choose from. */
  isCheck: boolean;
  /** The first of those that are invalid or break a constraint. */
  failingLines: number[];
  /** By constraint: how many valid rows break it. */
  breaches: number[];
  best?: { line: number; otherCells: [header: string, cell: string][] };
}

/** What a step found, in SI and by slot. NaN stands for a value that is undefined. */
export interface Outcome {
  notes: NoteCounts;
  warnings: string[];
  /** Why the step has no answer, beyond every row being invalid. */
  failure?: string;
  /** One row: the best design, a front's knee, or the nearest to feasible. */
  best?: Rows;
  /**
   * One row: the best design again, with its statistics taken on `samples` fresh samples. Where that breaks a
   * constraint, `errors` has the half-width of each margin's 95 % interval.
   */
  recheck?: { samples: number; row: Rows; errors?: number[] };
  tableRows?: TableRows;
  designs?: Rows;
  /** The quantities to list before the outputs in `designs`, if not the variables. */
  designInputs?: Slot[];
  extraColumns?: ExtraColumn[];
  feasibleCount?: number;
  front?: Rows;
  history?: History;
  samples?: Rows;
  statistics?: OutputStatistics[];
  yield?: Estimate;
  /** One for each of the problem's constraints. */
  passRates?: Estimate[];
  sensitivity?: Sensitivity[];
  swings?: Swing[];
  calibration?: Calibration;
}
