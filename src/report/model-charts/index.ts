import type { Chart } from "../../findings/charting/chart.js";
import type { ModelCall } from "../../problem/problem.js";
import type { RunRecord } from "../../results/run-record.js";
import { foreignCalls } from "../calculator.js";
import { rollerScrewCharts } from "./roller-screw.js";

/** Draws a model's own pictures, at the run's design. `call` is the study's first call of that model. */
export type ModelCharter = (record: RunRecord, call: ModelCall) => Promise<Chart[]>;

/** By the name of a built-in model. */
const MODEL_CHARTS: Record<string, ModelCharter> = {
  "roller-screw": rollerScrewCharts,
};

export async function modelCharts(record: RunRecord): Promise<Chart[]> {
  const { problem } = record.study;
  if (foreignCalls(problem).length > 0) return [];
  const charts: Chart[] = [];
  for (const [name, draw] of Object.entries(MODEL_CHARTS)) {
    const call = problem.calls.find(({ source }) => source.kind === "built-in" && source.name === name);
    if (call) charts.push(...(await draw(record, call)));
  }
  return charts;
}
