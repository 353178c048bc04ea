import type { Engine } from "../../engine/engine.js";
import { evaluateTask } from "../../engine/evaluate-task.js";
import { countNotes } from "../../engine/notes.js";
import { columnOf, mapColumns, type Rows } from "../../engine/rows.js";
import type { ExtraColumn } from "../../findings/design/finding.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { designSlots, recordedSlots } from "../../problem/queries.js";
import type { StepTable } from "../../study/tables/step-table.js";

/** What describes a row: the table's inputs, and the variables that it leaves out. */
export function rowInputs(problem: Problem, table: StepTable): Slot[] {
  return [...new Set([...table.inputs.keys(), ...designSlots(problem)])];
}

export function extraColumnsAt(table: StepTable, rows: ArrayLike<number>): ExtraColumn[] {
  return table.extraColumns.map(({ header, cells }) => ({
    header,
    cells: Array.from(rows, (row) => String(cells.at(row))),
  }));
}

export function rowNumbers(firstRow: number, count: number): Float64Array {
  return new Float64Array(count).map((_, row) => firstRow + row);
}

/** A row with a faulty cell was evaluated with a stand-in for it, and now loses what came of that. */
function markFaults(rows: Rows, firstRow: number, table: StepTable): void {
  if (table.faults.size === 0) return;
  const { codes } = rows.notes;
  const texts = [...rows.notes.texts];
  rows.notes = { codes, texts };
  for (let row = 0; row < rows.count; row++) {
    const reason = table.faults.get(firstRow + row);
    if (reason === undefined) continue;
    codes[row] = 1 - texts.push([reason]);
    for (const slot of rows.values.keys()) {
      columnOf(rows, slot)[row] = table.inputs.get(slot)?.[firstRow + row] ?? Number.NaN;
    }
  }
}

/** No model should be called with a value that is missing. */
function withStandIns(column: Float64Array): Float64Array {
  const standIn = column.find((value) => !Number.isNaN(value)) ?? 0;
  return column.map((value) => (Number.isNaN(value) ? standIn : value));
}

/** A sweep that may have to wait does so after this many rows: so few that what is made of them is freed young. */
const ROWS_BETWEEN_PAUSES = 1024;

/**
 * Evaluates a table's rows, and shows them to `visit` in order, a stretch at a time.
 * `pause` lets a slow reader of the results catch up, so that they do not pile up in memory.
 */
export async function sweepTable(
  engine: Engine,
  table: StepTable,
  visit: (rows: Rows, firstRow: number) => void,
  pause?: () => Promise<void>,
): Promise<void> {
  const inputs = table.faults.size > 0 ? mapColumns(table.inputs, withStandIns) : table.inputs;
  const wanted = [...new Set([...inputs.keys(), ...recordedSlots(engine.problem)])];
  let done = 0;
  const rowCount = table.lines.length;
  const stretch = pause ? ROWS_BETWEEN_PAUSES : rowCount;
  for (let start = 0; start < rowCount; start += stretch) {
    await engine.stream(
      evaluateTask,
      engine.ranges(start, Math.min(start + stretch, rowCount), rowCount),
      ({ firstRow, count }) => ({
        count,
        wanted,
        values: mapColumns(inputs, (column) => column.slice(firstRow, firstRow + count)),
      }),
      (rows) => {
        markFaults(rows, done, table);
        countNotes(engine.notes, rows.notes);
        visit(rows, done);
        done += rows.count;
      },
    );
    await pause?.();
  }
}
