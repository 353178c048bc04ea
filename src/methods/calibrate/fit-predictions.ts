// What the fitted values give at the study's own inputs.

import type { Rows } from "../../engine/rows.js";
import { columnOf } from "../../engine/rows.js";
import type { Prediction } from "../../findings/calibration/finding.js";
import { around } from "../../numeric/statistics/interval.js";
import type { Slot } from "../../problem/problem.js";
import { sidesOf, upstreamOf } from "../../problem/queries.js";
import type { FitData } from "./fit-data.js";

/** Undefined if the study asks for nothing but what was measured. The assessment adds the intervals. */
export function predictionOf({ engine, table, constants }: FitData, nominal: Rows): Prediction | undefined {
  const { problem } = engine;
  const followsFit = (slot: Slot): boolean =>
    upstreamOf(problem, [slot]).some((each) => constants.some((constant) => constant.slot === each));
  const isResult = (slot: Slot): boolean =>
    problem.quantities[slot].type === "number" && problem.quantities[slot].section !== "variables";
  const limited = sidesOf(problem.constraints);
  const outputs = problem.outputs.filter(
    (slot) => isResult(slot) && followsFit(slot) && (!table.measured.has(slot) || limited.includes(slot)),
  );
  if (outputs.length === 0 && problem.constraints.every(({ implicit }) => implicit)) return undefined;
  return { outputs: outputs.map((slot) => ({ slot, ...around(columnOf(nominal, slot)[0], Number.NaN) })) };
}
