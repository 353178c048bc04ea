import { columnOf, type Rows } from "../../../engine/rows.js";
import { violationsOf } from "../../../engine/scores.js";
import { indexesTo } from "../../../numeric/indexes.js";
import type { Slot } from "../../../problem/problem.js";
import { type Axis, quantityAxis } from "../../charting/axis.js";
import { designTag, type Spec, type StepContext } from "../../charting/chart.js";
import { type Kind, pointLayer } from "../../charting/marks.js";
import type { StepFacts } from "../../kind.js";
import { inputsOf } from "../entries.js";
import type { DesignFinding } from "../finding.js";

/** One row of some designs, and what it is to the reader. */
export interface Picked {
  rows: Rows;
  row: number;
  kind: Kind;
}

export function picksOf({ problem }: StepFacts, rows: Rows): Picked[] {
  if (rows.count === 0) return [];
  const violations = violationsOf(problem, rows);
  return indexesTo(rows.count).map((row) => {
    if (rows.notes.codes[row] < 0) return { rows, row, kind: "invalid" };
    return { rows, row, kind: violations[row] === 0 ? "feasible" : "infeasible" };
  });
}

/** None, or one. */
export function bestPicks({ step, finding: { best, front } }: StepContext<DesignFinding>): Picked[] {
  const { status, isSearch } = step;
  if (!best || !isSearch || best.notes.codes[0] < 0) return [];
  if (status === "infeasible") return [{ rows: best, row: 0, kind: "nearest" }];
  return [{ rows: best, row: 0, kind: front && front.count > 1 ? "knee" : "best" }];
}

export function valueIn({ rows, row }: Picked, slot: Slot): number {
  return columnOf(rows, slot)[row];
}

export function tagOf(
  { step, finding, store }: StepContext<DesignFinding>,
  { rows, row }: Picked,
): string | null {
  return designTag(store.idOf(rows, row, inputsOf(finding, step.problem)));
}

/** Two quantities of some designs against each other. The picks that matter most come first. */
export function scatterOf(
  context: StepContext<DesignFinding>,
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
