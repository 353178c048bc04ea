// A reading may be known only to lie beyond a value, as "<0.006" does below a gauge's resolution.
import type { Unit } from "../units/unit.js";
import { CellList } from "./cell-list.js";
import { type ColumnValues, readNumbers } from "./column-values.js";
import type { TableColumn, UserTable } from "./user-table.js";

export interface Readings extends ColumnValues {
  /** For each row: −1 where the truth lies below its value, 1 where it lies above, and else 0. */
  sides: Int8Array;
}

const BOUND = /^(?:([<≤])|[>≥])=?\s*/;

/** As `readNumbers`, for a column whose cells may be censored. */
export function readReadings(table: UserTable, column: TableColumn, unit: Unit): Readings {
  const sides = new Int8Array(column.cells.length);
  const cells = new CellList();
  for (let row = 0; row < sides.length; row++) {
    const cell = column.cells.at(row);
    const [sign = "", isBelow] = (typeof cell === "string" && BOUND.exec(cell)) || [];
    // A sign alone stays, and is refused as text.
    const bound = sign === "" ? "" : String(cell).slice(sign.length);
    if (bound !== "") sides[row] = isBelow ? -1 : 1;
    cells.push(bound || cell);
  }
  return { ...readNumbers(table, sides.some(Boolean) ? { ...column, cells } : column, unit), sides };
}
