import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { violationsOf } from "../../engine/scores.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { type Cell, shownValue } from "./cells.js";

export interface Column {
  name: string;
  /** Empty for a pure number or a word. */
  unit: string;
  cells: Cell[];
}

export function headerOf({ name, unit }: Pick<Column, "name" | "unit">): string {
  return unit === "" ? name : `${name} [${unit}]`;
}

/** Columns without a unit, from the cell that each takes of an item. */
export function plainColumns<Item>(items: Item[], cellOf: Record<string, (item: Item) => Cell>): Column[] {
  return Object.entries(cellOf).map(([name, take]) => ({ name, unit: "", cells: items.map(take) }));
}

export function quantityColumns(problem: Problem, rows: Rows, slots: Slot[]): Column[] {
  return slots.map((slot) => {
    const { name, unit } = problem.quantities[slot];
    const values = rows.count > 0 ? columnOf(rows, slot) : [];
    const cells: Cell[] = [];
    for (let row = 0; row < values.length; row++) cells.push(shownValue(problem, slot, values[row]));
    return { name, unit: unit.text, cells };
  });
}

export function verdictColumns(problem: Pick<Problem, "constraints">, rows: Rows): Column[] {
  const violations = rows.count > 0 ? violationsOf(problem, rows) : [];
  return plainColumns([...violations.keys()], {
    feasible: (row) => violations[row] === 0,
    invalid: (row) => invalidReason(rows.notes, row) ?? null,
  });
}
