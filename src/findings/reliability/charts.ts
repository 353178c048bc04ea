import { formatPercent } from "../../wording/format.js";
import type { Chart, StepContext } from "../charting/chart.js";
import { MOST_BARS, rankedBars } from "../charting/ranked-bars.js";
import type { ReliabilityFinding } from "./finding.js";

export function importanceCharts({ finding, step }: StepContext<ReliabilityFinding>): Chart[] {
  const all = finding.importance.toSorted((a, b) => b.value - a.value);
  if (all.length < 2) return [];
  const ranked = all.slice(0, MOST_BARS);
  const bars = ranked.map(({ value, low, high }, y) => ({
    y,
    value: 100 * value,
    low: 100 * low,
    high: 100 * high,
    text: formatPercent(value, 0),
  }));
  const names = ranked.map(({ slot }) => step.problem.quantities[slot].name);
  const plot = rankedBars(bars, names, all.length, "importance [%]");
  const notes = [
    "Importance shows which inputs cause the failures. The shares add up to 100 %.",
    ...plot.notes,
  ];
  return [{ ...plot, name: "importance", title: "What drives the failures", notes }];
}
