import { type Axis, numberAxis } from "../../../findings/charting/axis.js";
import { type Chart, COLOURS, layer, type Spec } from "../../../findings/charting/chart.js";
import { limitLayers } from "../../../findings/charting/limits.js";
import { pointLayer } from "../../../findings/charting/marks.js";
import { formatCell } from "../../../findings/show/format.js";
import { indexesTo } from "../../../numeric/indexes.js";
import { selectQuantile } from "../../../numeric/statistics/quantile.js";
import { fromSi, type UnitScale } from "../../../numeric/unit-scale.js";
import type { Problem, Slot } from "../../../problem/problem.js";
import { parseUnit } from "../../../study/units/unit.js";
import { formatCount } from "../../../wording/format.js";
import { outputAt, slotOf } from "../model-values.js";
import { type Bush, type Inputs, SAMPLED_PARTS } from "./governing.js";

const STEPS = 20;
/** The chart runs this far beyond the study's distance, or the life. */
const OVERRUN = 1.25;
/** The share of the parts that lies beyond each edge of a band. */
const TAILS = [0.01, 0.05];

/** For each tail, the band's edges at each distance. */
function bandsOf({ model }: Bush, parts: Inputs[], distances: number[]): [low: number, high: number][][] {
  const plays = distances.map((distance) =>
    Float64Array.from(parts, (inputs) => outputAt(model, Object.assign(inputs, { distance }), "play")),
  );
  return TAILS.map((tail) =>
    plays.map((each) => [selectQuantile(each, tail), selectQuantile(each, 1 - tail)]),
  );
}

/** An axis that takes SI, with a way to write a value in its unit. */
interface Scale extends Axis {
  show(value: number): string;
}

function scaleOf(name: string, unit: UnitScale, values: number[], perShown = 1): Scale {
  const shown = (value: number): number => fromSi(value / perShown, unit);
  const axis = numberAxis(`${name} [${unit.text}]`, [0, ...values].map(shown), { isLog: false });
  return {
    ...axis,
    place: (value) => axis.place(shown(value)),
    show: (value) => formatCell(shown(value), unit.text, 3),
  };
}

function unitOf(problem: Problem, slot: Slot | undefined, usual: string): UnitScale {
  return slot === undefined ? parseUnit(usual) : problem.quantities[slot].unit;
}

/** In distance, unless the study gives only a speed, and so thinks in time. */
function travelScale(problem: Problem, { call, inputs }: Bush, distances: number[]): Scale {
  if (inputs.distance === undefined && inputs.speed) {
    return scaleOf(
      "sliding time",
      unitOf(problem, slotOf(call.outputs, "life"), "h"),
      distances,
      inputs.speed,
    );
  }
  return scaleOf("sliding distance", unitOf(problem, slotOf(call.outputs, "frictionPath"), "km"), distances);
}

function scatterNote(parts: Inputs[]): string {
  const lost = SAMPLED_PARTS - parts.length;
  const leftOut =
    lost > 0 ? `; ${formatCount(lost)} that seize, bind or are otherwise invalid are left out` : "";
  return `The line is the nominal part. The bands hold the middle 90 % and 98 % of ${formatCount(SAMPLED_PARTS)} sampled parts${leftOut}.`;
}

/** Nothing where the bush has no wear factor, or neither a distance nor an end of life. */
export function playChart(problem: Problem, bush: Bush, parts: Inputs[] | undefined): Chart[] {
  const { call, inputs, output, playLimit } = bush;
  const playAt = (distance: number): number => output("play", { distance });
  const end = inputs.distance || output("frictionPath");
  const endPlay = playAt(end);
  if (!Number.isFinite(end) || !Number.isFinite(endPlay)) return [];
  // Bedding in bends the curve most at its start, so the steps are shortest there.
  const distances = indexesTo(STEPS + 1).map((step) => OVERRUN * end * (step / STEPS) ** 2);
  const plays = distances.map((distance) => playAt(distance));
  const bands = parts?.length ? bandsOf(bush, parts, distances) : [];
  const limit = playLimit ?? playAt(Math.min(output("frictionPath"), Number.MAX_VALUE));

  const x = travelScale(problem, bush, distances);
  const y = scaleOf("play", unitOf(problem, slotOf(call.outputs, "play"), "mm"), [
    ...plays,
    ...bands.flat(2),
    limit,
  ]);
  const position = { x: x.encoding("x"), y: y.encoding("y") };
  const bandLayer = (edges: [number, number][]): Spec =>
    layer(
      edges.map(([low, high], step) => ({
        x: x.place(distances[step]),
        y: y.place(low),
        top: y.place(high),
      })),
      { type: "area", color: COLOURS.sky, opacity: 0.3 },
      { ...position, y2: { field: "top" } },
    );
  const curve = distances.map((distance, step) => ({ x: x.place(distance), y: y.place(plays[step]) }));
  const limitName = playLimit === undefined ? "the nominal part's play at the end of its life" : "the limit";
  return [
    {
      name: "bush-play",
      title: "Play as the bush wears",
      notes: [
        `The play is ${y.show(plays[0])} when new, and ${y.show(endPlay)} after ${x.show(end)}.`,
        `Dashed: ${limitName}, ${y.show(limit)}.`,
        ...(parts ? [scatterNote(parts)] : []),
      ],
      layers: [
        ...bands.map(bandLayer),
        layer(curve, { type: "line", color: COLOURS.blue, strokeWidth: 2 }, position),
        ...limitLayers([{ value: limit }], y, "y"),
        pointLayer([{ x: x.place(end), y: y.place(endPlay), kind: "this design" }], position.x, position.y),
      ],
    },
  ];
}
