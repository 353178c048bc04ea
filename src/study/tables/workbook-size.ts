import { LIMITS } from "../../problem/limits.js";
import { refuseFile } from "../mistakes.js";
import { parseAddress } from "./xlsx/addresses.js";
import { type Part, unpack } from "./zip.js";

/** A table holds every cell up to the last row and column in use. */
export const MOST_CELLS = 50_000_000;

export function refuseSprawl(rows: number, columns: number, file: string): void {
  if (rows * columns <= MOST_CELLS) return;
  const cause = `a sheet spans ${rows} rows and ${columns} columns, and the limit is ${MOST_CELLS / 1e6} million cells`;
  refuseFile(file, cause, "Delete the stray cells far below or beside the table.");
}

/** Finds a stray cell before any is held, if it is written as Excel does. The sheet's reader finds the others. */
function checkSpan(sheet: Part, file: string): void {
  const decoder = new TextDecoder();
  let [rows, columns] = [0, 0];
  let tail = "";
  unpack(sheet, (piece) => {
    const text = tail + decoder.decode(piece);
    for (const [, address] of text.matchAll(/c r="([A-Z]+\d+)"[^>/]{0,80}><[^/]/g)) {
      const { row, column } = parseAddress(address);
      rows = Math.max(rows, row + 1);
      columns = Math.max(columns, column + 1);
    }
    tail = text.slice(-120);
  });
  refuseSprawl(rows, columns, file);
}

/** Refuses a workbook that is too large once unpacked, without ever holding it unpacked. */
export function checkWorkbookSize(parts: Part[], file: string): void {
  const refuseSize = (): never =>
    refuseFile(file, `unpacked, the workbook is larger than the limit of ${LIMITS.tableBytes / 1e6} MB`);
  if (parts.reduce((sum, part) => sum + part.size, 0) > LIMITS.tableBytes) refuseSize();
  // The stated sizes may be wrong.
  let size = 0;
  for (const part of parts) {
    unpack(part, (piece) => {
      size += piece.length;
      if (size > LIMITS.tableBytes) refuseSize();
    });
  }
  for (const part of parts.filter(({ name }) => name.includes("worksheets/"))) checkSpan(part, file);
}
