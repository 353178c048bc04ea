import type { Chart } from "../../findings/charting/chart.js";
import type { RunRecord } from "../../results/run-record.js";
import { foreignCalls } from "../calculator.js";
import { bushingCharts, carriageCharts } from "./bushes/charts.js";
import { rollerScrewCharts } from "./roller-screw.js";

/** By the name of a built-in model: its own pictures at the run's design, from the study's calls of it. */
const MODEL_CHARTS = {
  bushing: bushingCharts,
  carriage: carriageCharts,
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
