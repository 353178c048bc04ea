import { indexesTo, thinned } from "../../numeric/indexes.js";
import { FAMILIES, fittedValue } from "../../numeric/probability/families.js";
import { countBelow } from "../../numeric/statistics/ranks.js";
import { describeSample, sizeOf } from "../../problem/fitted-sample.js";
import type { Problem } from "../../problem/problem.js";
import { axisOf, quantityAxis } from "../charting/axis.js";
import { type Chart, COLOURS, layer, type StepContext } from "../charting/chart.js";
import { formatQuantity } from "../show/format.js";
import type { DistributionFinding, FittedInput } from "./finding.js";

const MOST_POINTS = 400;
/** Of many measurements, so many at each end are all drawn, since the tails matter most. */
const TAIL_POINTS = 20;
const PERCENTS = [0.01, 0.1, 1, 5, 10, 25, 50, 75, 90, 99, 99.9, 99.99];
const LINE_POINTS = 25;

/**
 * The share at or below each exact measurement: Benard's approximation of the median rank, from Johnson's adjusted
 * ranks. A value that is censored below takes its rank at its bound.
 */
export function plottingShares(input: FittedInput): number[] {
  const { below = [], above = [] } = input.censored ?? {};
  const size = sizeOf(input);
  const shares: number[] = [];
  let rank = 0;
  for (const [index, value] of below
    .concat(input.measurements)
    .sort((a, b) => a - b)
    .entries()) {
    const atRisk = size - index - countBelow(above, value);
    rank += (size + 1 - rank) / (atRisk + 1);
    const isBound = below[index - shares.length] === value;
    if (!isBound) shares.push((rank - 0.3) / (size + 0.4));
  }
  return shares;
}

function probabilityPlot(problem: Problem, input: FittedInput): Chart {
  const { slot, family, measurements, b10 } = input;
  const { standard, isLog } = FAMILIES[family];
  const { name } = problem.quantities[slot];
  const ranks = indexesTo(measurements.length);
  const drawn = new Set([
    ...ranks.slice(0, TAIL_POINTS),
    ...thinned(ranks, MOST_POINTS),
    ...ranks.slice(-TAIL_POINTS),
  ]);
  const shares = plottingShares(input);
  const heightOf = (rank: number): number => standard.quantile(shares[rank]);
  const bottom = Math.min(heightOf(0), standard.quantile(0.05)) - 0.2;
  const top = Math.max(heightOf(ranks.length - 1), standard.quantile(0.1)) + 0.2;
  const heights = indexesTo(LINE_POINTS).map((step) => bottom + ((top - bottom) * step) / (LINE_POINTS - 1));
  const line = heights.map((height) => fittedValue(family, input, height));
  const x = quantityAxis(
    problem,
    slot,
    [...line, measurements[0], measurements[ranks.length - 1], b10.low, b10.high],
    { isLog },
  );
  const ticks = PERCENTS.map((percent) => ({ percent, at: standard.quantile(percent / 100) })).filter(
    ({ at }) => at >= bottom && at <= top,
  );
  const y = axisOf(
    "share at or below [%]",
    ticks.map(({ at }) => at),
    ticks.map(({ percent }) => String(percent)),
    {
      isLog: false,
      ends: [bottom, top],
      place: (value) => value,
    },
  );
  const both = { x: x.encoding("x"), y: y.encoding("y") };
  const points = [...drawn].map((rank) => ({ x: x.place(measurements[rank]), y: heightOf(rank) }));
  const interval = { x: x.place(b10.low), x2: x.place(b10.high), y: standard.quantile(0.1) };
  return {
    name: `probability-${name}`,
    title: `Probability plot of ${name}`,
    notes: [
      `The measurements follow the line if they are ${family}.${input.isPoor ? " The fit is poor." : ""}`,
      ...(input.censored
        ? [`Of ${describeSample(input)}, the bounds are not drawn, but count in the ranks.`]
        : []),
      `Orange: the 95 % interval of B10, which is ${formatQuantity(problem, slot, b10.value)}.`,
    ],
    layers: [
      layer(
        line.map((value, step) => ({ x: x.place(value), y: heights[step] })),
        { type: "line", color: COLOURS.ink, strokeWidth: 1.5 },
        both,
      ),
      layer(
        [interval],
        { type: "rule", color: COLOURS.orange, strokeWidth: 4 },
        { ...both, x2: { field: "x2" } },
      ),
      layer(points, { type: "point", filled: true, color: COLOURS.blue }, both),
    ],
  };
}

export function probabilityPlots({ step, finding }: StepContext<DistributionFinding>): Chart[] {
  return finding.inputs.map((input) => probabilityPlot(step.problem, input));
}
