// Sensitivities as the summary and sensitivity.csv list them.

import { asDifference } from "../../numeric/unit-scale.js";
import type { StepFacts } from "../kind.js";
import type { Interval } from "../show/figures.js";
import { intervalOf } from "../show/figures.js";
import type { Measure, Sensitivity, SensitivityFinding } from "./finding.js";

/** The other measures are pure numbers. */
export const IN_OUTPUT_UNIT: readonly Measure[] = ["muStar", "sigma", "swing"];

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
