import type { RawCell } from "../grid.js";
import { MOST_CELLS } from "../workbook-size.js";
import { parseAddress } from "./addresses.js";

/** "1" and "1/min" are units. */
function isValue(cell: RawCell): boolean {
  return typeof cell === "number" || /^(?!1$|1\/)[-+−]?[.,]?\d/.test(cell);
}

/**
 * Gives a merged cell's value to the cells that it covers. A text only goes down its first column, and only into rows
 * of values: a title is no row of headers, and a header is not its own unit. A row with nothing of its own stays empty.
 */
export function fillMergedCells(rows: (RawCell[] | undefined)[], width: number, ranges: string[]): void {
  let covered = 0;
  for (const range of ranges) {
    const [first, last = first] = range.split(":").map(parseAddress);
    const value = rows[first.row]?.[first.column] ?? "";
    if (value === "") continue;
    const isNumber = isValue(value) && !/\p{L}{5}|\s.*\s/u.test(String(value));
    const lastColumn = isNumber ? Math.min(last.column, width - 1) : first.column;
    for (let row = first.row; row <= last.row && row < rows.length; row++) {
      covered += lastColumn - first.column + 1;
      if (covered > MOST_CELLS) throw new Error("Merged cells overlap");
      const cells = rows[row];
      if (!cells || !(isNumber || cells.some(isValue))) continue;
      while (cells.length <= lastColumn) cells.push("");
      cells.fill(value, first.column, lastColumn + 1);
    }
  }
}
