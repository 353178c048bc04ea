import type { Chart } from "../../findings/charting/chart.js";
import type { ModelCall } from "../../problem/problem.js";
import type { RunRecord } from "../../results/run-record.js";
import { foreignCalls } from "../calculator.js";
import { bushingCharts } from "./bushing/charts.js";
import { rollerScrewCharts } from "./roller-screw.js";

/** Draws a model's own pictures, at the run's design. `calls` are the study's calls of that model. */
export type ModelCharter = (record: RunRecord, calls: ModelCall[]) => Promise<Chart[]>;

/** By the name of a built-in model. */
const MODEL_CHARTS: Record<string, ModelCharter> = {
  bushing: bushingCharts,
  "roller-screw": rollerScrewCharts,
};

export async function modelCharts(record: RunRecord): Promise<Chart[]> {
  const { problem } = record.study;
  if (foreignCalls(problem).length > 0) return [];
  const charts: Chart[] = [];
  for (const [name, draw] of Object.entries(MODEL_CHARTS)) {
    const calls = problem.calls.filter(({ source }) => source.kind === "built-in" && source.name === name);
    if (calls.length > 0) charts.push(...(await draw(record, calls)));
  }
  return charts;
}
