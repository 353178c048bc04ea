import { indexesTo, thinned } from "../../numeric/indexes.js";
import { formatCount, formatShare } from "../../wording/format.js";
import { type Axis, numberAxis, quantityAxis } from "../charting/axis.js";
import { byKind, type Chart, COLOURS, layer, type Spec, type StepContext } from "../charting/chart.js";
import { breaks, describeLimits, type Limit, limitLayers, limitsOf } from "../charting/limits.js";
import { leadingOutputs } from "../show/leading-outputs.js";
import type { OutputStatistics, ScatterFinding } from "./finding.js";

const MOST_OUTPUTS = 4;
const MOST_BINS = 40;
const CURVE_POINTS = 251;
/** A limit further from the samples than this many of their ranges would squash them, and is left off the axis. */
const LIMIT_REACH = 2;

export interface Bin {
  from: number;
  to: number;
  /** Of the valid samples. */
  share: number;
}

/** The share of a distribution below a value, from its quantiles at equal steps. */
function shareBelow(quantiles: number[], value: number): number {
  const above = quantiles.findIndex((quantile) => quantile >= value);
  if (above <= 0) return above === 0 ? 0 : 1;
  const [lower, upper] = [quantiles[above - 1], quantiles[above]];
  const within = Number.isFinite(upper - lower) ? (value - lower) / (upper - lower) : 0.5;
  return (above - 1 + within) / (quantiles.length - 1);
}

/** Bins of equal width from `min` to `max`, with an edge on `anchor`. */
export function binsOf(quantiles: number[], count: number, [min, max]: number[], anchor: number): Bin[] {
  const width = (max - min) / count;
  const first = Math.floor((min - anchor) / width);
  return indexesTo(Math.floor((max - anchor) / width) - first + 1).map((index) => {
    const [from, to] = [first + index, first + index + 1].map((edge) => anchor + edge * width);
    return { from, to, share: shareBelow(quantiles, to) - shareBelow(quantiles, from) };
  });
}

/** An output that takes few values gets a bar for each. */
function spikesOf(quantiles: number[], levels: number[]): Bin[] {
  const gaps = levels.slice(1).map((level, index) => level - levels[index]);
  const span = levels[levels.length - 1] - levels[0];
  const half =
    levels.length > 1 ? Math.max(0.4 * Math.min(...gaps), span / 200) : Math.abs(levels[0]) / 20 || 0.4;
  return levels.map((level) => ({
    from: level - half,
    to: level + half,
    share: quantiles.filter((quantile) => quantile === level).length / quantiles.length,
  }));
}

function histogramOf({ curve }: OutputStatistics, finite: number[], limits: Limit[], isLog: boolean): Bin[] {
  const tied = [...new Set(finite.filter((value, index) => value === finite[index + 1]))];
  // Between two levels there may be one quantile that is neither.
  const isDiscrete = tied.length <= MOST_BINS && new Set(finite).size <= 2 * tied.length;
  if (isDiscrete) return spikesOf(curve.quantiles, tied);
  const [warp, unwarp] = isLog ? [Math.log, Math.exp] : [Number, Number];
  const range = [finite[0], finite[finite.length - 1]].map(warp);
  const count = Math.max(6, Math.min(MOST_BINS, Math.round(Math.sqrt(curve.sampleCount))));
  const anchor = limits.map(({ value }) => warp(value)).find(Number.isFinite) ?? range[0];
  const warped = curve.quantiles.map((quantile) => warp(isLog ? Math.max(0, quantile) : quantile));
  return binsOf(warped, count, range, anchor).map((bin) => ({
    ...bin,
    from: unwarp(bin.from),
    to: unwarp(bin.to),
  }));
}

function failureNotes(context: StepContext<ScatterFinding>, slot: number, limits: Limit[]): string[] {
  const { problem } = context.step;
  const { finding } = context;
  const hasInvalid = context.step.notes.invalid.size > 0;
  return problem.constraints.flatMap(({ text, bounds = [], inequalities }, index) => {
    const rate = finding.passRates?.[index];
    const isAbout = [
      ...bounds.map(({ quantity }) => quantity),
      ...inequalities.flatMap(({ lesser, greater }) => [lesser, greater]),
    ].includes(slot);
    if (!rate || !isAbout) return [];
    const own = limits.filter(({ constraint }) => constraint === index);
    const dashes = own.length > 0 ? ` Dashed: ${describeLimits(context, slot, own)}.` : "";
    return `${formatShare(1 - rate.value)} of all samples fail ${text}${hasInvalid ? " or are invalid" : ""}.${dashes}`;
  });
}

function barLayer(bins: Bin[], limits: Limit[], infinite: Map<number, number>, x: Axis): Spec {
  const kindAt = (value: number): string =>
    limits.some((limit) => breaks(value, limit)) ? "beyond the limit" : "within the limit";
  const bars = bins.map(({ from, to, share }) => ({
    x: x.place(from),
    x2: x.place(to),
    y: share * 100,
    kind: kindAt((from + to) / 2),
  }));
  for (const [infinity, share] of infinite) {
    const [middle, end] = [x.place(infinity) as number, x.ends[infinity > 0 ? 1 : 0]];
    const [near, far] = [-0.5, 0.5].map((side) =>
      x.isLog ? middle * (end / middle) ** side : middle + (end - middle) * side,
    );
    bars.push({ x: near, x2: far, y: share * 100, kind: kindAt(infinity) });
  }
  const y = numberAxis("share of the valid samples [%]", [0, ...bars.map((bar) => bar.y * 1.06)], {
    tight: true,
  });
  const color = byKind(["within the limit", "beyond the limit"], [COLOURS.blue, COLOURS.orange]);
  return layer(
    bars,
    { type: "rect", stroke: "#fff", strokeWidth: 0.5, color: COLOURS.blue },
    {
      x: x.encoding("x"),
      x2: { field: "x2" },
      y: y.encoding("y"),
      y2: { datum: 0 },
      ...(limits.length > 0 && { color }),
    },
  );
}

function chartsOfOutput(context: StepContext<ScatterFinding>, statistics: OutputStatistics): Chart[] {
  const { problem, evaluations } = context.step;
  const { slot, curve } = statistics;
  const { name, type } = problem.quantities[slot];
  // Of many samples, the very least and greatest lie far out.
  const isTrimmed = curve.sampleCount > curve.quantiles.length * 2;
  const drawn = isTrimmed ? curve.quantiles.slice(1, -1) : curve.quantiles;
  const finite = drawn.filter(Number.isFinite);
  if (finite.length < 2 || type !== "number" || new Set(drawn).size < 2) return [];
  const [min, max] = [finite[0], finite[finite.length - 1]];
  const reach = (max - min) * LIMIT_REACH;
  const { isLog } = quantityAxis(problem, slot, finite);
  const limits = limitsOf(context, slot);
  const near = limits.filter(({ value }) =>
    isLog ? value > 0 : value >= min - reach && value <= max + reach,
  );
  const infinite = new Map<number, number>();
  for (const quantile of drawn.filter((each) => Math.abs(each) === Infinity))
    infinite.set(quantile, (infinite.get(quantile) ?? 0) + 1 / curve.quantiles.length);
  const bins = histogramOf(statistics, finite, near, isLog);
  const extent = [
    ...bins.flatMap(({ from, to }) => [from, to]),
    ...near.map(({ value }) => value),
    ...infinite.keys(),
  ];
  const x = quantityAxis(problem, slot, extent, { isLog });
  const lines = limitLayers(near, x, "x");
  const notes = [
    ...failureNotes(context, slot, near),
    curve.sampleCount < evaluations &&
      `The shape is that of the first ${formatCount(curve.sampleCount)} valid samples.`,
  ];
  const steps = curve.quantiles.flatMap((quantile, step) => {
    const isDrawn = infinite.has(quantile) || (quantile >= min && quantile <= max);
    return isDrawn ? [{ x: x.place(quantile), y: (100 * step) / (curve.quantiles.length - 1) }] : [];
  });
  const cumulative = layer(
    thinned(steps, CURVE_POINTS),
    { type: "line", color: COLOURS.blue, strokeWidth: 2 },
    {
      x: x.encoding("x"),
      y: numberAxis("valid samples at or below [%]", [0, 100]).encoding("y"),
      order: { field: "y" },
    },
  );
  return [
    {
      name: `histogram-${name}`,
      title: `Histogram of ${name}`,
      notes,
      layers: [barLayer(bins, limits, infinite, x), ...lines],
    },
    {
      name: `cumulative-${name}`,
      title: `Cumulative curve of ${name}`,
      notes,
      layers: [cumulative, ...lines],
    },
  ];
}

/** A histogram and a cumulative curve for each of the leading outputs that scatter. */
export function distributionCharts(context: StepContext<ScatterFinding>): Chart[] {
  const { step, finding } = context;
  const all = leadingOutputs(step.problem).flatMap(
    (slot) => finding.statistics?.find((each) => each.slot === slot) ?? [],
  );
  return all.flatMap((statistics) => chartsOfOutput(context, statistics)).slice(0, 2 * MOST_OUTPUTS);
}
