// Which of many designs may be the one that fails a constraint. That with the least margin need not be the least sure.

import type { Engine } from "../../engine/engine.js";
import type { Columns } from "../../engine/rows.js";
import { mapColumns } from "../../engine/rows.js";
import { marginsIn } from "../../engine/scores.js";
import { indexesTo } from "../../numeric/indexes.js";
import type { Constraint } from "../../problem/problem.js";
import {
  callsProgram,
  constraintSlots,
  hasOwnModels,
  readsStatistics,
  recordedSlots,
} from "../../problem/queries.js";
import type { ErrorSource } from "./error-sources.js";
import { axesOf, columnsAt } from "./error-sources.js";

/** So many are assessed in full, for each constraint. */
const MOST_ROWS = 20;
/** A margin may be off by this many times the difference between two sets of samples. */
const NOISE = 5;

/** Ranks the rows by their least margin with each source of error at its ends, and on other samples. */
export async function nearestRows(
  engine: Engine,
  constraint: Constraint,
  sources: ErrorSource[],
  inputs: Columns,
  count: number,
): Promise<number[]> {
  if (count <= MOST_ROWS) return indexesTo(count);
  const { problem } = engine;
  const wanted = hasOwnModels(problem) ? recordedSlots(problem) : constraintSlots([constraint]);
  const marginsWith = async (moved: Columns, purpose = "inner"): Promise<number[]> => {
    const values = new Map([
      ...inputs,
      ...mapColumns(moved, ([value]) => new Float64Array(count).fill(value)),
    ]);
    const inner = { count: problem.innerSamples, purpose };
    const rows = await engine.evaluate({ count, values, wanted, returned: wanted, inner });
    engine.throwIfInterrupted();
    return marginsIn(constraint, rows).map(({ value }) => (Number.isNaN(value) ? -Infinity : value));
  };
  const own = await marginsWith(new Map());
  let least = own;
  const centre = callsProgram(problem) ? [] : axesOf(sources).map(() => 0);
  for (const end of centre.flatMap((_, axis) => [centre.with(axis, -1), centre.with(axis, 1)])) {
    const margins = await marginsWith(columnsAt(sources, [end]));
    least = least.map((margin, row) => Math.min(margin, margins[row]));
  }
  if (!hasOwnModels(problem) && readsStatistics(problem, wanted)) {
    const again = await marginsWith(new Map(), "fresh");
    least = least.map((margin, row) => margin - (NOISE * Math.abs(again[row] - own[row]) || 0));
  }
  return indexesTo(count)
    .sort((a, b) => least[a] - least[b] || 0)
    .slice(0, MOST_ROWS);
}
