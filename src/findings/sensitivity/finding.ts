import type { Estimate } from "../../numeric/statistics/interval.js";
import { asDifference } from "../../numeric/unit-scale.js";
import type { Slot } from "../../problem/problem.js";
import type { StepFacts } from "../kind.js";
import { type Interval, intervalOf } from "../show/figures.js";

export const MEASURES = [
  "first",
  "total",
  "second",
  "muStar",
  "sigma",
  "spearman",
  "elasticity",
  "swing",
  "importance",
  "worstShare",
  "rssShare",
] as const;
export type Measure = (typeof MEASURES)[number];

/** The other measures are pure numbers. */
export const IN_OUTPUT_UNIT: readonly Measure[] = ["muStar", "sigma", "swing"];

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

/** How much each input matters to each output. */
export interface SensitivityFinding {
  kind: "sensitivity";
  rows: Sensitivity[];
  swings?: Swing[];
}

export interface SensitivityRow extends Interval {
  method: string;
  output: string;
  /** "a:b" for a second-order index. */
  input: string;
  measure: Measure;
}

/** By name, and in the units shown. */
export function shownRows({ rows }: SensitivityFinding, { problem, driver }: StepFacts): SensitivityRow[] {
  return rows.map((row) => {
    const output = problem.quantities[row.output];
    return {
      method: driver,
      output: output.name,
      input: row.inputs.map((slot) => problem.quantities[slot].name).join(":"),
      measure: row.measure,
      ...intervalOf(row, IN_OUTPUT_UNIT.includes(row.measure) ? asDifference(output.unit) : undefined),
    };
  });
}

/** None where there are no rows. */
export function sensitivityFindings(rows: Sensitivity[]): SensitivityFinding[] {
  return rows.length > 0 ? [{ kind: "sensitivity", rows }] : [];
}
