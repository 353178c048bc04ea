// A carriage to scale, and the loads on its bushes.

import { type Chart, COLOURS, labelAxis, layer, type Spec } from "../../../findings/charting/chart.js";
import type { carriage } from "../../../models/carriage/model.js";
import { BUSHES, type Cycle, GRAVITY, loadOn, solveCycle } from "../../../models/carriage/statics.js";
import type { InputValues } from "../../../models/define-model.js";
import { indexesTo } from "../../../numeric/indexes.js";
import { formatNumber } from "../../../wording/format.js";
import { millimetres, shape } from "./section.js";

type Inputs = InputValues<typeof carriage.inputs>;

/** In pixels. */
const WIDTH = 440;
const MOST_HEIGHT = 300;
const MARGIN = 42;
const ARROW = 30;

/** What acts at a point. Both are in x, y and z. */
interface Load {
  name: string;
  colour: string;
  at: number[];
  force: number[];
}

function loadsOn(x: Inputs): Load[] {
  const weight = ["vertical", "wall", "floor"].map((mounting) =>
    mounting === x.mounting ? -x.mass * GRAVITY : 0,
  );
  return [
    { name: "drive", colour: COLOURS.green, at: [0, x.driveY, x.driveZ], force: [0, 0, 0] },
    { name: "weight", colour: COLOURS.blue, at: [x.massX, x.massY, x.massZ], force: weight },
    {
      name: "tool",
      colour: COLOURS.red,
      at: [x.toolX, x.toolY, x.toolZ],
      force: [x.forceX, x.forceY, x.forceZ],
    },
  ];
}

const inPixels = (field: string): Spec => ({ field, type: "quantitative", scale: null });

/** A dot, with an arrow for the force's direction in this view. The labels take turns at their sides, since points may coincide. */
function loadMarks(
  { name, colour: color, force }: Load,
  index: number,
  [x, y]: number[],
  axis: number,
): Spec[] {
  const size = Math.hypot(...force);
  const text = size > 0 ? `${name} ${formatNumber(size, 3)} N` : name;
  const side = name === "weight" ? { align: "right", dx: -7 } : { align: "left", dx: 7 };
  const marks = [
    shape({ type: "point", x, y, color, filled: true, opacity: 1, size: 60 }),
    shape({ type: "text", x, y, color, text, ...side, dy: index === 0 ? 9 : -8 }),
  ];
  if (force[0] === 0 && force[axis] === 0) return marks;
  const angle = Math.atan2(force[0], force[axis]);
  const tip = { x: x + ARROW * Math.sin(angle), y: y - ARROW * Math.cos(angle) };
  const head = { shape: "triangle", angle: (angle * 180) / Math.PI, filled: true, opacity: 1, size: 70 };
  return [
    layer([{ x, y }, tip], { type: "line", color }, { x: inPixels("x"), y: inPixels("y") }),
    shape({ type: "point", ...tip, ...head, color }),
    ...marks,
  ];
}

/** A view with x across and `axis` up. `place` turns metres into pixels. */
function viewOf(x: Inputs, axis: number, place: (along: number, up: number) => number[]): Spec[] {
  const box = (along: number, up: number, length: number, height: number, look: Spec): Spec => {
    const [left, top] = place(along - length / 2, up + height / 2);
    const [right, bottom] = place(along + length / 2, up - height / 2);
    return shape({
      type: "rect",
      x: left,
      y: top,
      x2: right,
      y2: bottom,
      stroke: COLOURS.ink,
      strokeWidth: 0.6,
      ...look,
    });
  };
  const rods = axis === 1 ? [-x.rodSpacing / 2, x.rodSpacing / 2] : [0];
  const outside = x.diameter + 2 * x.wallThickness;
  const table = x.bushSpacing + x.bushLength;
  const bushes = rods.flatMap((up) => [-1, 1].map((side) => [(side * x.bushSpacing) / 2, up]));
  const numbers = bushes.map(([along, up], index) => {
    const [left, top] = place(along, up);
    return shape({ type: "text", x: left, y: top, text: String(index + 1), fontWeight: "bold" });
  });
  return [
    box(0, 0, table + x.stroke, outside - 2 * rods[0], { fill: "#fff", strokeDash: [4, 3] }),
    box(0, 0, table, outside - 2 * rods[0], { fill: COLOURS.wash }),
    ...rods.map((up) => box(0, up, x.rodLength, x.diameter, { fill: COLOURS.grey })),
    ...bushes.map(([along, up]) => box(along, up, x.bushLength, outside, { fill: COLOURS.sky })),
    ...(axis === 1 ? numbers : []),
    ...loadsOn(x).flatMap((load, index) => loadMarks(load, index, place(load.at[0], load.at[axis]), axis)),
  ];
}

export function layoutChart(x: Inputs): Chart {
  const outside = x.diameter / 2 + x.wallThickness;
  const [along, across, normal] = [x.rodLength / 2, x.rodSpacing / 2 + outside, outside].map((half, axis) => {
    const places = [-half, half, ...loadsOn(x).map(({ at }) => at[axis])];
    return { low: Math.min(...places), size: Math.max(...places) - Math.min(...places) };
  });
  const scale = Math.min(WIDTH / along.size, MOST_HEIGHT / (across.size + normal.size));
  const left = (WIDTH - along.size * scale) / 2;
  let bottom = 0;
  const layers = [across, normal].flatMap(({ low, size }, index) => {
    const text = index === 0 ? "Plan: x to the right, y up" : "Side: x to the right, z up";
    const heading = shape({ type: "text", x: 0, y: bottom + 6, text, align: "left", fontWeight: "bold" });
    bottom += MARGIN + size * scale;
    const place = (x: number, up: number): number[] => [
      left + (x - along.low) * scale,
      bottom - (up - low) * scale,
    ];
    const view = viewOf(x, index + 1, place);
    bottom += MARGIN / 2;
    return [heading, ...view];
  });
  return {
    name: "carriage",
    title: "The carriage, to scale",
    notes: [
      `Rods of ${millimetres(x.diameter)} by ${millimetres(x.rodLength)} (${x.rodSupport}), ${millimetres(x.rodSpacing)} apart; bushes ${millimetres(x.bushLength)} long, ${millimetres(x.bushSpacing)} apart. Bushes 1 and 2 run on the fixed rod.`,
      `Dashed: the stroke of ${millimetres(x.stroke)}. Arrows show directions only.`,
    ],
    layers,
    height: Math.round(bottom + MARGIN / 2),
  };
}

export function loadsChart(x: Inputs): Chart {
  const { steady, phases } = solveCycle(x) as Cycle;
  const rows = phases.map((phase) => [
    ...indexesTo(BUSHES).map((bush) => loadOn(bush, steady, phase)),
    phase.driveForce,
  ]);
  const names = phases.map(
    ({ direction, ramp }) =>
      `${direction > 0 ? "out" : "back"}, ${["braking", "cruising", "speeding up"][ramp + 1]}`,
  );
  const greatest = Math.max(Number.MIN_VALUE, ...rows.flatMap((row) => row.slice(0, BUSHES)));
  const cells = rows.flatMap((row, phase) =>
    row.map((force, column) => ({
      phase,
      column,
      text: formatNumber(force, 3),
      opacity: column < BUSHES ? (0.7 * force) / greatest : 0,
    })),
  );
  const columns = ["bush 1", "bush 2", "bush 3", "bush 4", "drive"];
  const position = { x: labelAxis("column", columns, null), y: labelAxis("phase", names, null) };
  return {
    name: "carriage-loads",
    title: "Loads in each phase, in N",
    notes: ["Out is towards +x. The drive's force is along +x, and includes the friction."],
    layers: [
      layer(
        cells,
        { type: "rect", color: COLOURS.sky },
        { ...position, opacity: { field: "opacity", type: "quantitative", scale: null } },
      ),
      layer(cells, { type: "text" }, { ...position, text: { field: "text" } }),
    ],
    height: 60 + 26 * phases.length,
  };
}
