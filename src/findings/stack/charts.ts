import { quantityAxis } from "../charting/axis.js";
import { byKind, type Chart, COLOURS, labelAxis, layer } from "../charting/chart.js";
import { limitLayers } from "../charting/limits.js";
import { type Comparison, SAMPLED_SPAN } from "./comparison.js";
import type { Span } from "./finding.js";

const BAR_SPACING = 44;
const KINDS = ["within the limits", "beyond a limit"];

/** A bar for each method, against the limits. */
export function comparisonChart({ problem, stack, limits, spans, samples }: Comparison): Chart {
  const { name } = problem.quantities[stack.slot];
  const ends = limits ? [limits.lower, limits.upper].filter(Number.isFinite) : [];
  const extent = [...spans, ...(samples ? [samples] : [])].flatMap(({ low, high }) => [low, high]);
  const x = quantityAxis(problem, stack.slot, [...extent, ...ends], { isLog: false });
  const methods = spans.map(({ method }) => method);
  const across = { y: labelAxis("y", methods, null), x: x.encoding("low"), x2: { field: "high" } };
  const placed = ({ low, high }: Span, y: number): object => ({ y, low: x.place(low), high: x.place(high) });
  const bars = spans.flatMap((span, y) =>
    Number.isNaN(span.low) ? [] : { ...placed(span, y), kind: KINDS[span.isWithin === false ? 1 : 0] },
  );
  const color = limits && { color: byKind(KINDS, [COLOURS.blue, COLOURS.orange]) };
  const whiskers = samples
    ? [layer([placed(samples, spans.length - 1)], { type: "rule", strokeWidth: 2 }, across)]
    : [];
  const nominal = layer(
    [{ at: x.place(stack.nominal) }],
    { type: "rule", color: COLOURS.grey },
    { x: x.encoding("at") },
  );
  const dashed = ends.map((value) => ({ value }));
  return {
    name: `stack-${name}`,
    title: `Stack of ${name}`,
    notes: [
      `Grey: the nominal value.${limits ? " Dashed: the limits." : ""}`,
      samples !== undefined && `${SAMPLED_SPAN} Its line reaches the least and the greatest.`,
    ],
    height: spans.length * BAR_SPACING,
    layers: [
      ...whiskers,
      layer(
        bars,
        { type: "bar", color: COLOURS.blue, orient: "horizontal", size: 20 },
        { ...across, ...color },
      ),
      nominal,
      ...limitLayers(dashed, x, "x"),
    ],
  };
}
