import { LIMITS } from "../limits.js";
import { refuseFile } from "./grid.js";
import { listParts, type Part, unpack } from "./zip.js";

/** The reader fills every cell up to the last row and column in use. */
const MOST_CELLS = 50_000_000;

function columnNumber(letters: string): number {
  let number = 0;
  for (const letter of letters) number = number * 26 + letter.charCodeAt(0) - 64;
  return number;
}

async function refuseSprawl(sheet: Part, file: string): Promise<void> {
  let [rows, columns] = [0, 0];
  let tail = "";
  for await (const piece of unpack(sheet)) {
    const text = tail + piece.toString("latin1");
    for (const [, letters, row] of text.matchAll(/c r="([A-Z]+)(\d+)"[^>/]{0,80}>/g)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(columns, columnNumber(letters));
    }
    tail = text.slice(-120);
  }
  if (rows * columns <= MOST_CELLS) return;
  const cause = `a sheet spans ${rows} rows and ${columns} columns, and the limit is ${MOST_CELLS / 1e6} million cells`;
  refuseFile(file, cause, "Delete the stray cells far below or beside the table.");
}

/** Refuses a workbook that is too large once unpacked, without ever holding it unpacked. */
export async function checkWorkbookSize(zip: Buffer, file: string): Promise<void> {
  const refuseSize = (): never =>
    refuseFile(file, `unpacked, the workbook is larger than the limit of ${LIMITS.tableBytes / 1e6} MB`);
  const parts = listParts(zip);
  if (parts.reduce((sum, part) => sum + part.size, 0) > LIMITS.tableBytes) refuseSize();
  // The stated sizes may be wrong.
  let size = 0;
  for (const part of parts) {
    for await (const piece of unpack(part)) {
      size += piece.length;
      if (size > LIMITS.tableBytes) refuseSize();
    }
  }
  for (const part of parts.filter(({ name }) => name.includes("worksheets/"))) await refuseSprawl(part, file);
}
