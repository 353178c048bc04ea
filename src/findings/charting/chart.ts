import type { Slot } from "../../problem/problem.js";
import type { StepFacts } from "../kind.js";
import type { DesignStore } from "./design-store.js";

/** A part of a Vega-Lite specification. A user's text may enter it only as a title or a value, never as a field's name. */
export type Spec = Record<string, unknown>;

export interface Chart {
  /** The file's name, without ".svg". */
  name: string;
  title: string;
  /** Sentences under the title: how to read the chart, and what it leaves out. False stands for none. */
  notes: (string | false)[];
  layers: Spec[];
  /** Of the plot, in pixels. */
  height?: number;
}

/** What the charts of one finding are made from. */
export interface StepContext<Finding = unknown> {
  step: StepFacts;
  finding: Finding;
  store: DesignStore;
  /** The quantities whose values the step cannot change. */
  fixed: Map<Slot, number>;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. For grey print, shapes and dashes differ too. */
export const COLOURS = {
  blue: "#0072b2",
  orange: "#e69f00",
  red: "#d55e00",
  green: "#009e73",
  purple: "#cc79a7",
  sky: "#56b4e9",
  ink: "#1b2430",
  grey: "#9aa3ae",
  wash: "#e4e7eb",
};

export function layer(values: object[], mark: Spec, encoding: Spec): Spec {
  return { data: { values }, mark, encoding };
}

export const DESIGN_TAG = "design ";

/** Vega writes a mark's description into the SVG, where it becomes the id of the design that the mark stands for. */
export function designTag(id: number | undefined): string | null {
  return id === undefined ? null : DESIGN_TAG + id;
}

export function choosableLayer(values: object[], mark: Spec, encoding: Spec): Spec {
  return layer(values, { ...mark, aria: true }, { ...encoding, description: { field: "design" } });
}

/** An encoding that gives each of some kinds its own look. */
export function byKind(domain: string[], range: unknown[], field = "kind"): Spec {
  return { field, type: "nominal", title: null, scale: { type: "ordinal", domain, range } };
}

/** Keeps the labels of a chart from crowding out its plot. */
export function shortened(text: string, most = 26): string {
  const characters = [...text];
  if (characters.length <= most) return text;
  // Long names often differ only at their ends.
  const tail = Math.floor(most / 3);
  return `${characters.slice(0, most - tail - 1).join("")}…${characters.slice(-tail).join("")}`;
}

/** An axis of labels, for data that hold an index into them. */
export function labelAxis(field: string, labels: string[], title: string | null, axis: Spec = {}): Spec {
  const labelExpr = `${JSON.stringify(labels.map((label) => shortened(label)))}[datum.value]`;
  return {
    field,
    type: "ordinal",
    title,
    scale: { domain: [...labels.keys()] },
    axis: { labelExpr, ...axis },
  };
}
