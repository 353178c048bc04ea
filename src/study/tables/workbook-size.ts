import { LIMITS } from "../../problem/limits.js";
import { refuseFile } from "../mistakes.js";
import { parseAddress } from "./xlsx/addresses.js";
import { type Part, unpackedSize, unpackText } from "./zip.js";

/** A table holds every cell up to the last row and column in use. */
export const MOST_CELLS = 50_000_000;

export function refuseSprawl(rows: number, columns: number, file: string): void {
  if (rows * columns <= MOST_CELLS) return;
  const cause = `a sheet spans ${rows} rows and ${columns} columns, and the limit is ${MOST_CELLS / 1e6} million cells`;
  refuseFile(file, cause, "Delete the stray cells far below or beside the table.");
}

/** Finds a stray cell before any is held, if it is written as Excel does. The sheet's reader finds the others. */
async function checkSpan(sheet: Part, file: string): Promise<void> {
  let [rows, columns] = [0, 0];
  let tail = "";
  await unpackText(sheet, (piece) => {
    const text = tail + piece;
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
export async function checkWorkbookSize(parts: Part[], file: string): Promise<void> {
  if (unpackedSize(parts) > LIMITS.tableBytes)
    refuseFile(file, `unpacked, the workbook is larger than the limit of ${LIMITS.tableBytes / 1e6} MB`);
  for (const part of parts) if (part.filename.includes("worksheets/")) await checkSpan(part, file);
}
