import { numberAxis } from "../charting/axis.js";
import { type Chart, COLOURS, labelAxis, layer, type StepContext } from "../charting/chart.js";
import type { ReliabilityFinding } from "./finding.js";

const MOST_BARS = 12;
const BAR_SPACING = 26;

export function importanceCharts({ finding, step }: StepContext<ReliabilityFinding>): Chart[] {
  const all = finding.importance.toSorted((a, b) => b.value - a.value);
  if (all.length < 2) return [];
  const ranked = all.slice(0, MOST_BARS);
  const bars = ranked.map(({ value, low, high }, y) => ({
    y,
    value: 100 * value,
    low: 100 * low,
    high: 100 * high,
  }));
  const x = numberAxis("importance [%]", [0, Math.max(...bars.map(({ high }) => high))], { isLog: false });
  const names = ranked.map(({ slot }) => step.problem.quantities[slot].name);
  const y = labelAxis("y", names, null);
  const chart: Chart = {
    name: "importance",
    title: "What drives the failures",
    notes: [
      "Each input's share in how the failing parts differ from the others.",
      "Black lines: 95 % intervals.",
      ...(ranked.length < all.length ? [`The largest ${ranked.length} of ${all.length}.`] : []),
    ],
    height: ranked.length * BAR_SPACING,
    layers: [
      layer(
        bars,
        { type: "bar", color: COLOURS.sky, orient: "horizontal" },
        { y, x: { ...x.encoding("value"), stack: null }, x2: { datum: 0 } },
      ),
      layer(bars, { type: "rule", strokeWidth: 2 }, { y, x: x.encoding("low"), x2: { field: "high" } }),
    ],
  };
  return [chart];
}
