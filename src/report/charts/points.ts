import { columnOf, type Rows } from "../../engine/rows.js";
import { violationsOf } from "../../engine/scores.js";
import type { StepRecord } from "../../results/run-record.js";
import type { Slot } from "../../study/problem.js";
import { indexesTo, inputsOf } from "../reported-run.js";
import { type Axis, quantityAxis } from "./axis.js";
import { byKind, COLOURS, choosableLayer, designTag, type Spec, type StepContext } from "./chart.js";

const CROSS = { colour: COLOURS.red, shape: "M-1,-1L1,1M-1,1L1,-1", size: 18, outline: `${COLOURS.red}b0` };
const FOREMOST = { colour: COLOURS.orange, shape: "diamond", size: 190, outline: COLOURS.ink };

/** In the order drawn, so that the last lies on top. */
const LOOKS = {
  invalid: { colour: COLOURS.grey, shape: "square", size: 12, outline: "none" },
  infeasible: CROSS,
  dominated: { colour: COLOURS.grey, shape: "circle", size: 24, outline: "none" },
  feasible: { colour: COLOURS.blue, shape: "circle", size: 34, outline: "none" },
  "Pareto front": { colour: COLOURS.blue, shape: "circle", size: 90, outline: "#fff" },
  knee: FOREMOST,
  best: FOREMOST,
  nearest: FOREMOST,
  "this design": FOREMOST,
};

export type Kind = keyof typeof LOOKS;

/** One row of some designs, and what it is to the reader. */
export interface Picked {
  rows: Rows;
  row: number;
  kind: Kind;
}

export interface Point {
  x: number | null;
  y: number | null;
  kind: Kind;
  design?: string | null;
}

export function picksOf({ problem }: StepRecord, rows: Rows): Picked[] {
  if (rows.count === 0) return [];
  const violations = violationsOf(problem, rows);
  return indexesTo(rows.count).map((row) => {
    if (rows.notes.codes[row] < 0) return { rows, row, kind: "invalid" };
    return { rows, row, kind: violations[row] === 0 ? "feasible" : "infeasible" };
  });
}

/** None, or one. */
export function bestPicks({ outcome: { best, front }, status, isSearch }: StepRecord): Picked[] {
  if (!best || !isSearch || best.notes.codes[0] < 0) return [];
  if (status === "infeasible") return [{ rows: best, row: 0, kind: "nearest" }];
  return [{ rows: best, row: 0, kind: front && front.count > 1 ? "knee" : "best" }];
}

export function valueIn({ rows, row }: Picked, slot: Slot): number {
  return columnOf(rows, slot)[row];
}

export function tagOf({ step, store }: StepContext, { rows, row }: Picked): string | null {
  return designTag(store.idOf(rows, row, inputsOf(step)));
}

/** Marks whose colour, shape and size tell their kind. */
export function pointLayer(points: Point[], x: Spec, y: Spec, scale = 1): Spec {
  const kinds = (Object.keys(LOOKS) as Kind[]).filter((kind) => points.some((point) => point.kind === kind));
  const placed = points.filter((point) => point.x !== null && point.y !== null);
  const ordered = kinds.flatMap((kind) => placed.filter((point) => point.kind === kind));
  const listed = kinds.toReversed();
  const look = (pick: (look: (typeof LOOKS)[Kind]) => unknown): Spec => ({
    ...byKind(
      listed,
      listed.map((kind) => pick(LOOKS[kind])),
    ),
    ...(listed.every((kind) => kind === "feasible") && { legend: null }),
  });
  return choosableLayer(
    ordered,
    { type: "point", filled: true, opacity: 1, strokeWidth: 1.3 },
    {
      x,
      y,
      fill: look(({ colour }) => colour),
      stroke: look(({ outline }) => outline),
      shape: look(({ shape }) => shape),
      size: look(({ size }) => size * scale),
    },
  );
}

/** Two quantities of some designs against each other. The picks that matter most come first. */
export function scatterOf(
  context: StepContext,
  picks: Picked[],
  slots: [Slot, Slot],
): { layer: Spec; axes: Axis[] } {
  const axes = slots.map((slot) =>
    quantityAxis(
      context.step.problem,
      slot,
      picks.map((pick) => valueIn(pick, slot)),
    ),
  );
  const points = picks.map((pick) => ({
    x: axes[0].place(valueIn(pick, slots[0])),
    y: axes[1].place(valueIn(pick, slots[1])),
    kind: pick.kind,
    design: tagOf(context, pick),
  }));
  return { layer: pointLayer(points, axes[0].encoding("x"), axes[1].encoding("y")), axes };
}
