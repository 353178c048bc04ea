// Which of many designs may be the one that fails a constraint. That with the least margin need not be the least sure.

import type { Engine } from "../../engine/engine.js";
import type { Columns } from "../../engine/rows.js";
import { repeated } from "../../engine/rows.js";
import { marginsIn } from "../../engine/scores.js";
import { endsOf, screeningDesign } from "../../numeric/calculus/span.js";
import { indexesTo } from "../../numeric/indexes.js";
import type { Constraint } from "../../problem/problem.js";
import {
  callsProgram,
  constraintSlots,
  hasOwnModels,
  hasStatistics,
  readsStatistics,
  recordedSlots,
} from "../../problem/queries.js";
import type { ErrorSource } from "./error-sources.js";
import { axesOf, columnsAt } from "./error-sources.js";

/** For each constraint: the rows that are assessed in full, and the points between the ends at which all are tried. */
const EFFORTS = { cheap: { rows: 200, points: 32 }, dear: { rows: 20, points: 8 } };
/** A margin may be off by this many times the difference between two sets of samples. */
const NOISE = 5;

/** Ranks the rows by their least margin with each source of error at its ends and between, and on other samples. */
export async function nearestRows(
  engine: Engine,
  constraint: Constraint,
  sources: ErrorSource[],
  inputs: Columns,
): Promise<number[]> {
  const { problem } = engine;
  const [{ length: count }] = inputs.values();
  const effort = hasOwnModels(problem) || hasStatistics(problem) ? EFFORTS.dear : EFFORTS.cheap;
  if (count <= effort.rows) return indexesTo(count);
  const wanted = hasOwnModels(problem) ? recordedSlots(problem) : constraintSlots([constraint]);
  const marginsWith = async (moved: Columns, purpose = "inner"): Promise<number[]> => {
    const values = new Map([...inputs, ...repeated(moved, count)]);
    const inner = { count: problem.innerSamples, purpose };
    const rows = await engine.evaluateAll({ count, values, wanted, returned: wanted, inner });
    return marginsIn(constraint, rows).map(({ value }) => (Number.isNaN(value) ? -Infinity : value));
  };
  const own = await marginsWith(new Map());
  let least = own;
  const axes = callsProgram(problem) ? [] : axesOf(sources);
  const points = axes.length > 0 ? [...endsOf(axes), ...screeningDesign(axes, effort.points).inside] : [];
  for (const point of points) {
    const margins = await marginsWith(columnsAt(sources, [point]));
    least = least.map((margin, row) => Math.min(margin, margins[row]));
  }
  if (!hasOwnModels(problem) && readsStatistics(problem, wanted)) {
    const again = await marginsWith(new Map(), "fresh");
    least = least.map((margin, row) => margin - (NOISE * Math.abs(again[row] - own[row]) || 0));
  }
  return indexesTo(count)
    .sort((a, b) => least[a] - least[b] || 0)
    .slice(0, effort.rows);
}
