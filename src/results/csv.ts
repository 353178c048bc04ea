import type { Cell } from "../findings/show/cells.js";
import { type Column, headerOf } from "../findings/show/columns.js";

/** A spreadsheet would run a text that starts so as a formula; an apostrophe in front keeps it text. */
const FORMULA_START = /^'*[=+\-@\t\r]/;

function csvCell(cell: Cell): string {
  // The same digits as String gives, whose cache of numbers fills the long-lived heap on a large table.
  if (typeof cell === "number" && Number.isFinite(cell)) return JSON.stringify(cell);
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  const text = FORMULA_START.test(cell) && Number.isNaN(Number(cell)) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const CELLS_PER_PIECE = 2 ** 15;

/** The file in pieces, so that a long table is never one string. */
export function* csvPieces(columns: Column[], withHeader = true): Generator<string> {
  if (withHeader) yield `${columns.map((column) => csvCell(headerOf(column))).join(",")}\n`;
  const rowCount = columns[0]?.cells.length ?? 0;
  const linesPerPiece = Math.ceil(CELLS_PER_PIECE / columns.length);
  for (let first = 0; first < rowCount; first += linesPerPiece) {
    const lines: string[] = [];
    for (let row = first; row < Math.min(rowCount, first + linesPerPiece); row++) {
      lines.push(columns.map(({ cells }) => csvCell(cells[row])).join(","));
    }
    yield `${lines.join("\n")}\n`;
  }
}
