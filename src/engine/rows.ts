import { concatenate, gather } from "../numeric/sums.js";
import type { Slot } from "../problem/problem.js";
import type { Notes } from "./notes.js";

export type Columns = Map<Slot, Float64Array>;

/** Evaluated rows, a column a quantity, in SI. */
export interface Rows {
  count: number;
  values: Columns;
  /** For each drawn input, where in its distribution the row lies, from 0 to 1. */
  probabilities: Columns;
  notes: Notes;
}

/** Each column's first value, in `count` rows. */
export function repeated(columns: Columns | undefined, count: number): Columns {
  return mapColumns(columns ?? new Map(), ([value]) => new Float64Array(count).fill(value));
}

/** From rows that each have a value for each of `slots`. */
export function columnsFrom(slots: Slot[], rows: ArrayLike<number>[]): Columns {
  const columns: Columns = new Map();
  for (const [index, slot] of slots.entries()) {
    const column = new Float64Array(rows.length);
    for (let row = 0; row < rows.length; row++) column[row] = rows[row][index];
    columns.set(slot, column);
  }
  return columns;
}

export function columnOf(rows: Pick<Rows, "values">, slot: Slot): Float64Array {
  const column = rows.values.get(slot);
  if (!column) throw new Error(`Quantity ${slot} was not recorded`);
  return column;
}

export function mapColumns(
  columns: Columns,
  change: (column: Float64Array, slot: Slot) => Float64Array,
): Columns {
  const changed: Columns = new Map();
  for (const [slot, column] of columns) changed.set(slot, change(column, slot));
  return changed;
}

/** A copy of rows `from…to`. */
export function sliceRows(rows: Rows, from: number, to: number): Rows {
  const codes = rows.notes.codes.slice(from, to);
  return {
    count: codes.length,
    values: mapColumns(rows.values, (column) => column.slice(from, to)),
    probabilities: mapColumns(rows.probabilities, (column) => column.slice(from, to)),
    notes: { codes, texts: rows.notes.texts },
  };
}

/** A copy of the rows at `indexes`, in that order. */
export function takeRows(rows: Rows, indexes: ArrayLike<number>): Rows {
  const codes = new Int32Array(indexes.length);
  for (let row = 0; row < indexes.length; row++) codes[row] = rows.notes.codes[indexes[row]];
  return {
    count: indexes.length,
    values: mapColumns(rows.values, (column) => gather(column, indexes)),
    probabilities: mapColumns(rows.probabilities, (column) => gather(column, indexes)),
    notes: { codes, texts: rows.notes.texts },
  };
}

/** The indexes of the rows that are not invalid. */
export function validIndexes({ notes: { codes } }: Rows): Int32Array {
  const indexes = new Int32Array(codes.length);
  let found = 0;
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] >= 0) indexes[found++] = row;
  }
  return indexes.subarray(0, found);
}

export function validRows(rows: Rows): Rows {
  if (rows.notes.texts.length === 1) return rows;
  const indexes = validIndexes(rows);
  return indexes.length === rows.count ? rows : takeRows(rows, indexes);
}

export function joinNotes(parts: Notes[]): Notes {
  const count = parts.reduce((sum, { codes }) => sum + codes.length, 0);
  const joined: Notes = { codes: new Int32Array(count), texts: [[]] };
  const indexByText = new Map<string, number>();
  let start = 0;
  for (const { codes, texts } of parts) {
    const renumbered = new Int32Array(texts.length);
    for (let row = 0; row < codes.length && texts.length > 1; row++) {
      const index = Math.abs(codes[row]);
      if (index !== 0 && renumbered[index] === 0) {
        const key = JSON.stringify(texts[index]);
        renumbered[index] = indexByText.get(key) ?? joined.texts.push(texts[index]) - 1;
        indexByText.set(key, renumbered[index]);
      }
      joined.codes[start + row] = Math.sign(codes[row]) * renumbered[index];
    }
    start += codes.length;
  }
  return joined;
}

/** One after the other. The parts have the same columns. */
export function joinRows(parts: Rows[]): Rows {
  if (parts.length === 1) return parts[0];
  const notes = joinNotes(parts.map((part) => part.notes));
  const join = (key: "values" | "probabilities"): Columns =>
    mapColumns(parts[0]?.[key] ?? new Map(), (_, slot) =>
      concatenate(parts.map((part) => part[key].get(slot) as Float64Array)),
    );
  return { count: notes.codes.length, values: join("values"), probabilities: join("probabilities"), notes };
}

/** One row, from a value for each of `slots` and what became of it. */
export function singleRow(slots: Slot[], values: number[], invalid?: string, cautions: string[] = []): Rows {
  const isInvalid = invalid !== undefined;
  return {
    count: 1,
    values: new Map(slots.map((slot, index) => [slot, Float64Array.of(values[index])])),
    probabilities: new Map(),
    notes: { codes: Int32Array.of(isInvalid ? -1 : 1), texts: [[], isInvalid ? [invalid] : cautions] },
  };
}
