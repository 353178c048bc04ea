import type { Estimate } from "../../numeric/statistics/interval.js";
import { numberAxis } from "./axis.js";
import type { Chart } from "./chart.js";
import { byKind, COLOURS, labelAxis, layer } from "./chart.js";

export const MOST_BARS = 12;
const BAR_SPACING = 26;

export interface Bar extends Estimate {
  /** The index of its name. */
  y: number;
  text: string;
  /** One of the legend's kinds, where each name has several bars. */
  kind?: string;
}

/** Bars with their intervals and values, for the first `names` of `count`. */
export function rankedBars(
  bars: Bar[],
  names: string[],
  count: number,
  axisTitle: string,
  kinds: string[] = [],
): Pick<Chart, "notes" | "height" | "layers"> {
  const values = bars.map((bar) => ({ ...bar, end: Math.max(0, bar.high, bar.value) }));
  const least = Math.min(0, ...values.map(({ low }) => low));
  const greatest = Math.max(...values.map(({ end }) => end));
  const roomForText = (greatest - least) * 0.18;
  const x = numberAxis(axisTitle, [least, greatest + roomForText], { isLog: false });
  const isPaired = kinds.length > 1;
  const yOffset = { field: "kind", scale: { domain: kinds } };
  const shared = { y: labelAxis("y", names, null), ...(isPaired && { yOffset }) };
  const color = isPaired && { color: byKind(kinds, [COLOURS.blue, COLOURS.sky]) };
  const hasIntervals = values.some(({ low, high }) => low < high);
  const whiskers = layer(
    values,
    { type: "rule", strokeWidth: 2 },
    { ...shared, x: x.encoding("low"), x2: { field: "high" } },
  );
  return {
    notes: [
      hasIntervals && "Black lines: 95 % intervals.",
      names.length < count && `The largest ${names.length} of ${count}.`,
    ],
    height: Math.max(2, names.length) * BAR_SPACING * (isPaired ? 1.4 : 1),
    layers: [
      layer(
        values,
        { type: "bar", color: COLOURS.sky, orient: "horizontal" },
        { ...shared, x: { ...x.encoding("value"), stack: null }, x2: { datum: 0 }, ...color },
      ),
      ...(hasIntervals ? [whiskers] : []),
      layer(
        values,
        { type: "text", align: "left", dx: 7, fontSize: 11 },
        { ...shared, x: x.encoding("end"), text: { field: "text" } },
      ),
    ],
  };
}
