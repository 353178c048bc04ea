// The kinds of plot that several findings share: families of curves, maps of cells, and one value against its prediction.

import { fromSi } from "../../numeric/unit-scale.js";
import type { Quantity } from "../../problem/problem.js";
import { headerOf } from "../show/columns.js";
import type { Axis } from "./axis.js";
import { numberAxis } from "./axis.js";
import { byKind, COLOURS, choosableLayer, labelAxis, layer, type Spec } from "./chart.js";
import { type Marker, pointLayer } from "./marks.js";

export interface Curve {
  label: string;
  /** From left to right. A point without a place breaks the line. */
  points: { x: number | null; y: number | null }[];
}

const { blue, red, green, ink, purple, orange, sky, grey } = COLOURS;
const CURVE_COLOURS = [blue, red, green, ink, purple, orange, sky, grey];
const DASHES = [
  [1, 0],
  [8, 4],
  [2, 3],
  [9, 3, 2, 3],
  [4, 4],
  [13, 3],
  [2, 6],
  [9, 3, 2, 3, 2, 3],
];
export const MOST_CURVES: number = CURVE_COLOURS.length;

export function curveLayer(curves: Curve[], legendTitle: string, x: Axis, y: Axis): Spec {
  let piece = 0;
  const values = curves.flatMap(({ points }, curve) =>
    points.flatMap((point) => {
      if (point.x !== null && point.y !== null) return [{ x: point.x, y: point.y, curve, piece }];
      piece++;
      return [];
    }),
  );
  const longest = Math.max(...curves.map(({ label }) => label.length));
  const legend = curves.length > 1 && {
    labelExpr: `${JSON.stringify(curves.map(({ label }) => label))}[datum.value]`,
    columns: Math.max(1, Math.floor(380 / (50 + longest * 6.5))),
    symbolSize: 700,
    symbolType: "stroke",
  };
  const look = (range: unknown[]): Spec => ({
    ...byKind([], [], "curve"),
    scale: { domain: [...curves.keys()], range: range.slice(0, curves.length) },
    title: legendTitle,
    legend: legend || null,
  });
  return layer(
    values,
    { type: "line", strokeWidth: 1.8 },
    {
      x: x.encoding("x"),
      y: y.encoding("y"),
      detail: { field: "piece" },
      color: look(CURVE_COLOURS),
      strokeDash: look(DASHES),
    },
  );
}

export interface MapSide {
  title: string;
  labels: string[];
}

/** `x` and `y` are indexes into the sides' labels. */
export interface MapCell extends Marker {
  /** Its place on the colour scale. */
  shade: number | null;
}

function sideEncoding(field: string, { title, labels }: MapSide, room: number): Spec {
  const least = labels.length / Math.max(2, Math.floor(room));
  const stride = [1, 2, 5, 10].find((each) => each >= least) ?? Math.ceil(least);
  const anchor = Math.max(0, labels.indexOf("0"));
  const values = [...labels.keys()].filter((index) => (index - anchor) % stride === 0);
  const encoding = labelAxis(field, labels, title, { values });
  return field === "y" ? { ...encoding, scale: { domain: [...labels.keys()].reverse() } } : encoding;
}

/** Cells coloured by value, on a scale that also runs from dark to light. Those that fail are paled and marked. */
export function mapLayers(
  cells: MapCell[],
  marks: Marker[],
  sides: [MapSide, MapSide],
  shades: Axis,
): Spec[] {
  const longest = Math.min(26, Math.max(...sides[0].labels.map((label) => label.length)));
  const x = sideEncoding("x", sides[0], 380 / (longest * 7 + 8));
  const y = sideEncoding("y", sides[1], 14);
  const shade = shades.encoding("shade", "legend");
  const color = { ...shade, scale: { ...(shade.scale as Spec), scheme: "viridis" } };
  const coloured = cells
    .filter((cell) => cell.shade !== null)
    .map((cell) => ({ ...cell, opacity: cell.kind === "feasible" ? 1 : 0.3 }));
  const opacity = { field: "opacity", type: "quantitative", scale: null };
  const failing = cells.filter(({ kind }) => kind !== "feasible");
  const isDense = Math.max(...sides.map(({ labels }) => labels.length)) > 25;
  const points = [...failing, ...marks];
  return [
    choosableLayer(coloured, { type: "rect" }, { x, y, color, opacity }),
    ...(points.length > 0 ? [pointLayer(points, x, y, isDense ? 0.6 : 1)] : []),
  ];
}

export const DOT: Spec = { type: "point", filled: true, size: 50, color: COLOURS.blue, opacity: 0.8 };
export const GUIDE: Spec = { color: COLOURS.ink, strokeDash: [6, 4], strokeWidth: 1 };

/** A parity plot of one quantity: pairs in SI, on two like axes, about the line on which they agree. */
export function parityPlot(
  { name, unit }: Quantity,
  sides: string[],
  pairs: number[][],
): { layers: Spec[]; x: Axis } {
  const shown = pairs.map((pair) => pair.map((value) => fromSi(value, unit)));
  const [x, y] = sides.map((side) =>
    numberAxis(headerOf({ name: `${side} ${name}`, unit: unit.text }), shown.flat()),
  );
  const at = { x: x.encoding("x"), y: y.encoding("y") };
  const diagonal = x.ends.map((end) => ({ x: end, y: end }));
  const dots = shown.map(([across, up]) => ({ x: x.place(across), y: y.place(up) }));
  return { layers: [layer(diagonal, { type: "line", ...GUIDE }, at), layer(dots, DOT, at)], x };
}
