// A character that could not be decoded is a mistake where the study uses it, and a warning elsewhere.

import { lineAt, UNDECODED, USUAL_ENCODINGS } from "../decode-text.js";
import { quoted, StudyError } from "../mistakes.js";
import type { RawCell, Undecoded } from "./grid.js";
import { looseName } from "./header.js";
import type { TableColumn, UserTable } from "./user-table.js";

export const ENCODING_MEND = `Save it as UTF-8 (in Excel, "CSV UTF-8"), or set encoding (--encoding for eval) to the one that it has, such as ${USUAL_ENCODINGS}.`;

export function undecodedIn(text: string, encoding = "UTF-8"): Undecoded | undefined {
  const offset = text.indexOf(UNDECODED);
  return offset < 0 ? undefined : { line: lineAt(text, offset), encoding };
}

function refuse({ file, undecoded }: UserTable, column: TableColumn, line: number, subject: string): never {
  const cause = `${subject} has a character that is not ${undecoded?.encoding} text`;
  throw new StudyError([{ file, line, column: column.position, cause, mend: ENCODING_MEND }]);
}

/**
 * Only the ASCII in a damaged header is sure. It may be a name whose ASCII is the same throughout, or up to the first
 * other character: in an Asian code page, half of such a character can pass for a letter.
 */
function mayStandFor(label: string, name: string): boolean {
  const agreeWithout = (unsure: RegExp): boolean =>
    looseName(label.replace(unsure, "")) === looseName(name.replace(unsure, ""));
  return agreeWithout(/\P{ASCII}/gu) || agreeWithout(/\P{ASCII}.*/u);
}

/** Refuses a damaged header that is read, or that may be one of those `sought` and not found. */
export function refuseUndecodedHeaders(table: UserTable, sought: string[]): void {
  for (const column of table.undecoded ? table.columns : []) {
    const { header, label, name, unit = "" } = column;
    if (!header.includes(UNDECODED)) continue;
    const meant = name === undefined ? sought.find((each) => mayStandFor(label, each)) : undefined;
    const line = (unit.includes(UNDECODED) && table.unitLine) || table.headerLine;
    if (name !== undefined) refuse(table, column, line, `the header ${quoted(header)}`);
    if (meant) refuse(table, column, line, `the header ${quoted(header)}, which may be ${quoted(meant)},`);
  }
}

/** Any bytes are some text in a code page, so a wrong one shows only in a header that is nearly one of those `sought`. */
export function garbledHeaders({ file, columns }: UserTable, sought: string[], encoding: RawCell): string[] {
  const isForeign = (text: string): boolean => /\P{ASCII}/u.test(text);
  return columns.flatMap(({ name, label }) => {
    const meant = sought.find((each) => isForeign(each) && mayStandFor(label, each));
    if (name !== undefined || !isForeign(label) || !meant) return [];
    return `The column ${quoted(label)} of ${file} is not read. If it is ${quoted(meant)}, the file's encoding is not ${encoding}.`;
  });
}

/** Refuses the first damaged cell in the columns that are read. */
export function refuseUndecodedCells(table: UserTable, columns: TableColumn[]): void {
  for (const column of table.undecoded ? columns : []) {
    for (const [row, line] of table.lines.entries()) {
      const cell = String(column.cells.at(row));
      if (cell.includes(UNDECODED)) refuse(table, column, line, `the cell ${quoted(cell)}`);
    }
  }
}

/**
 * Refuses to leave a row out for what a damaged cell seems to be: its summary's label, at `labelIndex`, may be "Ü" and
 * not "Ø", and the note "90 ?m" is a value.
 */
export function refuseUndecodedLeftOut(
  table: UserTable,
  cells: RawCell[],
  line: number,
  labelIndex = -1,
): void {
  for (const [index, column] of table.undecoded ? table.columns.entries() : []) {
    const cell = String(cells[index]);
    const mayBeValue = column.name !== undefined && /^[\ufffd\s.,+-]*\d/.test(cell);
    if (cell.includes(UNDECODED) && (index === labelIndex || mayBeValue))
      refuse(table, column, line, `the cell ${quoted(cell)}, which decides whether its row is data,`);
  }
}

export function undecodedWarnings({ file, undecoded }: UserTable): string[] {
  if (!undecoded) return [];
  const cause = `${file} has characters that are not ${undecoded.encoding} text, the first in line ${undecoded.line}`;
  return [`${cause}. They stand as "${UNDECODED}", and no input is read from them. ${ENCODING_MEND}`];
}
