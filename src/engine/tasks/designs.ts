import { slotsOfKind } from "../../study/problem-queries.js";
import { DesignArchive } from "../design-archive.js";
import { type DrawPlan, drawerFor } from "../draws.js";
import { type GridPlan, gridFiller } from "../grid.js";
import { countNotes, emptyNoteCounts, type NoteCounts } from "../notes.js";
import { joinRows, type Rows, sliceRows } from "../rows.js";
import { violationsOf } from "../scores.js";
import type { RowRange, Workbench } from "../workbench.js";

export type DesignSource = { grid: GridPlan } | { draw: DrawPlan };

export interface DesignsRequest extends RowRange {
  source: DesignSource;
  /** How many of the best designs to return, beside the front. */
  keepBest: number;
  /** Rows before this one in the whole sweep are also returned as they are. */
  keepFirst: number;
}

export interface DesignsResult {
  count: number;
  feasibleCount: number;
  notes: NoteCounts;
  best: Rows;
  first: Rows;
}

/** Evaluates a stretch of a grid, or of randomly drawn designs, and returns only those that may matter. */
export async function designsTask(bench: Workbench, request: DesignsRequest): Promise<DesignsResult> {
  const { problem } = bench;
  const { source, count, keepFirst } = request;
  const variables = slotsOfKind(problem, "variable");
  const notes = emptyNoteCounts();
  const blocks: Rows[] = [];
  let feasibleCount = 0;
  await bench.sweep(request, {
    ...("grid" in source ? { given: variables } : { drawn: variables }),
    fill: bench.memo(source, () =>
      "grid" in source ? gridFiller(problem, source.grid) : drawerFor(problem, source.draw),
    ),
    visit(rows) {
      countNotes(notes, rows.notes);
      const violations = violationsOf(problem, rows);
      for (let row = 0; row < rows.count; row++) feasibleCount += Number(violations[row] === 0);
      blocks.push(sliceRows(rows, 0, rows.count));
    },
  });
  const all = joinRows(blocks);
  const archive = new DesignArchive(problem, request.keepBest);
  archive.add(all);
  const first = sliceRows(all, 0, Math.max(0, keepFirst - request.firstRow));
  return { count, feasibleCount, notes, best: archive.compact(), first };
}
