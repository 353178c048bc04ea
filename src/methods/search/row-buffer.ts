import type { Notes } from "../../engine/notes.js";
import { type Columns, joinNotes, mapColumns, type Rows } from "../../engine/rows.js";

/** Joins blocks of rows in columns that it uses again. Fresh memory for each task would cost more than its rows do. */
export class RowBuffer {
  private readonly values: Columns = new Map();
  private readonly probabilities: Columns = new Map();
  private readonly notes: Notes[] = [];
  private count = 0;

  constructor(readonly capacity: number) {}

  /** All blocks have the same columns. */
  add(rows: Rows): void {
    this.append(this.values, rows.values);
    this.append(this.probabilities, rows.probabilities);
    this.notes.push({ codes: rows.notes.codes.slice(), texts: rows.notes.texts });
    this.count += rows.count;
  }

  /** The rows added since the last call. The next ones overwrite them. */
  take(): Rows {
    const { count } = this;
    this.count = 0;
    const cut = (columns: Columns): Columns => mapColumns(columns, (column) => column.subarray(0, count));
    const notes = joinNotes(this.notes.splice(0));
    return { count, values: cut(this.values), probabilities: cut(this.probabilities), notes };
  }

  private append(columns: Columns, block: Columns): void {
    for (const [slot, part] of block) {
      const column = columns.get(slot) ?? new Float64Array(this.capacity);
      column.set(part, this.count);
      columns.set(slot, column);
    }
  }
}
