import { thinned } from "../../../numeric/indexes.js";
import type { Problem, Slot } from "../../../problem/problem.js";
import { quantityAxis, titleOf } from "../../charting/axis.js";
import {
  byKind,
  type Chart,
  COLOURS,
  choosableLayer,
  labelAxis,
  layer,
  type StepContext,
  shortened,
} from "../../charting/chart.js";
import { shownValue } from "../../show/cells.js";
import { formatCell } from "../../show/format.js";
import { inputsOf } from "../entries.js";
import type { DesignFinding } from "../finding.js";
import { bestPicks, type Picked, picksOf, tagOf, valueIn } from "./points.js";

const MOST_LINES = 120;
const MOST_AXES = 10;
const AXIS_SPACING = 56;

interface Rail {
  /** From 0 to 1. */
  position(pick: Picked): number;
  labels: { x: number; text: string }[];
  isLog: boolean;
}

function railOf(problem: Problem, slot: Slot, picks: Picked[]): Rail {
  const values = [...new Set(picks.map((pick) => valueIn(pick, slot)))].sort((a, b) => a - b);
  const { place, ends, isLog } = quantityAxis(problem, slot, values, { tight: true });
  const [from, to] = isLog ? ends.map(Math.log) : ends;
  const at = (value: number): number => {
    const placed = place(value) ?? ends[0];
    return ((isLog ? Math.log(placed) : placed) - from) / (to - from);
  };
  const named = thinned(values, problem.quantities[slot].type === "number" ? 2 : 4);
  const textOf = (value: number): string =>
    shortened(formatCell(shownValue(problem, slot, value), "", 4), 12);
  return {
    position: (pick) => at(valueIn(pick, slot)),
    labels: named.map((value) => ({ x: at(value), text: textOf(value).replace("Infinity", "∞") })),
    isLog,
  };
}

/** Parallel coordinates of the front. The axes lie level, so that long names fit beside them. */
export function parallelCharts(context: StepContext<DesignFinding>): Chart[] {
  const { step, finding } = context;
  const { problem } = step;
  if (problem.objectives.length < 3 || !finding.front || finding.front.count < 2) return [];
  const front = thinned(picksOf(step, finding.front), MOST_LINES);
  const picks = [...front, ...bestPicks(context)];
  const goals = problem.objectives.map(({ slot }) => slot);
  const slots = [...new Set([...goals, ...inputsOf(finding, step.problem)])].slice(
    0,
    Math.max(MOST_AXES, goals.length),
  );
  const rails = slots.map((slot) => railOf(problem, slot, picks));
  const segments = picks.flatMap((pick) =>
    rails.slice(1).map((rail, index) => ({
      x: rails[index].position(pick),
      x2: rail.position(pick),
      y: index,
      y2: index + 1,
      kind: pick.kind === "feasible" ? "Pareto front" : "knee",
      design: tagOf(context, pick),
    })),
  );
  const titles = slots.map((slot, index) => `${titleOf(problem, slot)}${rails[index].isLog ? ", log" : ""}`);
  const x = { field: "x", type: "quantitative", scale: { domain: [-0.08, 1.08], nice: false }, axis: null };
  const y = labelAxis("y", titles, null, {
    ticks: false,
    grid: true,
    gridColor: COLOURS.ink,
    labelPadding: 6,
  });
  const kinds = ["knee", "Pareto front"];
  const labels = rails.flatMap((rail, index) => rail.labels.map((label) => ({ ...label, y: index })));
  const text = { type: "text", dy: -9, fontWeight: "bold" };
  const halo = { ...text, stroke: "#fff", strokeWidth: 4, strokeJoin: "round" };
  const lines = {
    x,
    y,
    x2: { field: "x2" },
    y2: { field: "y2" },
    stroke: byKind(kinds, [COLOURS.red, "#0072b266"]),
    strokeWidth: byKind(kinds, [4, 1.2]),
  };
  return [
    {
      name: "parallel",
      title: "Pareto front in parallel coordinates",
      notes: [
        "Each line is a design, through its objectives and then its variables.",
        front.length < finding.front.count && `${front.length} of ${finding.front.count} are drawn.`,
      ],
      height: Math.max(250, slots.length * AXIS_SPACING),
      layers: [
        choosableLayer(segments, { type: "rule" }, lines),
        ...[halo, text].map((mark) => layer(labels, mark, { x, y, text: { field: "text" } })),
      ],
    },
  ];
}
