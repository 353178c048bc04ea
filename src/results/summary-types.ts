import type { Measure } from "../drivers/outcome.js";
import type { Status } from "./run-record.js";
import type { Cell } from "./shown.js";
import type { Grade } from "./verdict/check.js";

export const SUMMARY_FORMAT = 1;

/** Null where the value is undefined; a warning then says why. In summary.json an infinity is a string. */
export type Figure = number | null;

/** A value with its 95 % interval. */
export interface Interval {
  value: Figure;
  low: Figure;
  high: Figure;
}

export interface Statistics {
  mean: Figure;
  sd: Figure;
  min: Figure;
  max: Figure;
  quantiles: Record<string, Figure>;
}

export interface ConstraintSummary {
  text: string;
  /** At the best design; negative if violated. */
  margin?: Figure;
  unit: string;
  passRate?: Interval;
}

export interface SensitivityRow extends Interval {
  method: string;
  output: string;
  /** "a:b" for a second-order index. */
  input: string;
  measure: Measure;
}

/** The sections that do not apply are left out. */
export interface Sections {
  /** Variables and outputs; of a front, its knee; if no design is feasible, the nearest. */
  best?: Record<string, Cell>;
  /** Where `best` is a row of a table: its line in the file, and its cells that no quantity takes. */
  bestRow?: { line: number; columns: Record<string, string> };
  /** The best design again, with its statistics taken on fresh samples. */
  recheck?: { samples: number; best: Record<string, Cell>; constraints: ConstraintSummary[] };
  /** The number of designs in pareto.csv, and their hypervolume where the driver follows it. */
  front?: { size: number; hypervolume?: number };
  statistics?: Record<string, Statistics>;
  /** The share of the samples that is valid and meets all constraints. */
  yield?: Interval;
  constraints?: ConstraintSummary[];
  sensitivity?: SensitivityRow[];
  calibration?: { fitted: Record<string, Interval>; rmse: Figure; maxResidual: Figure };
}

export interface StepSummary extends Sections {
  driver: string;
  evaluations: number;
  invalid: { reason: string; count: number }[];
  warnings: string[];
}

/** Numbers are in the `units` given. The top level has the last step's sections of each kind. */
export interface Summary extends Sections, Omit<StepSummary, "driver"> {
  format: typeof SUMMARY_FORMAT;
  study: string;
  seed: number;
  status: Status;
  /** Left out where the study asks for no decision. `reasons` has the worst news first. */
  verdict?: { grade: Grade; reasons: string[]; constraints: { text: string; grade: Grade }[] };
  units: Record<string, string>;
  steps: StepSummary[];
}
