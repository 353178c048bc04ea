import { byKind, COLOURS, choosableLayer, type Spec } from "./chart.js";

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

export interface Marker {
  x: number | null;
  y: number | null;
  kind: Kind;
  design?: string | null;
}

/** Marks whose colour, shape and size tell their kind. */
export function pointLayer(points: Marker[], x: Spec, y: Spec, scale = 1): Spec {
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
