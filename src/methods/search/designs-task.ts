import { type DrawPlan, drawerFor } from "../../engine/draws.js";
import { countNotes, emptyNoteCounts, type NoteCounts } from "../../engine/notes.js";
import { type Rows, sliceRows, takeRows } from "../../engine/rows.js";
import { defineTask } from "../../engine/task.js";
import type { RowRange, Workbench } from "../../engine/workbench.js";
import { slotsOfKind } from "../../problem/queries.js";
import { type GridPlan, gridFiller } from "./grid-points.js";
import { rankingOf, rowsThatMatter } from "./ranking.js";
import { RowBuffer } from "./row-buffer.js";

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
async function runDesigns(bench: Workbench, request: DesignsRequest): Promise<DesignsResult> {
  const { problem } = bench;
  const { source, count, keepFirst } = request;
  const variables = slotsOfKind(problem, "variable");
  const notes = emptyNoteCounts();
  // Tasks overlap while they wait for a user's model.
  const idle = bench.memo(["buffers", "grid" in source], (): RowBuffer[] => []);
  const spare = idle.pop();
  const buffer = spare && spare.capacity >= count ? spare : new RowBuffer(count);
  await bench.sweep(request, {
    ...("grid" in source ? { given: variables } : { drawn: variables }),
    fill: bench.memo(source, () =>
      "grid" in source ? gridFiller(problem, source.grid) : drawerFor(problem, source.draw),
    ),
    visit(rows) {
      countNotes(notes, rows.notes);
      buffer.add(rows);
    },
  });
  const all = buffer.take();
  const ranking = rankingOf(problem, all);
  const best = takeRows(all, rowsThatMatter(ranking, request.keepBest));
  const first = sliceRows(all, 0, Math.max(0, keepFirst - request.firstRow));
  idle.push(buffer);
  return { count, feasibleCount: ranking.feasibleCount, notes, best, first };
}

export const designsTask = defineTask("designs", runDesigns);
