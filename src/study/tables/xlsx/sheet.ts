import { unqualified } from "../cell-kinds.js";
import type { RawCell } from "../grid.js";
import { MOST_CELLS, refuseSprawl } from "../workbook-size.js";
import type { Part } from "../zip.js";
import { type Address, columnLetters, parseAddress } from "./addresses.js";
import { formattedCell, type NumberKind, shortDate } from "./number-formats.js";
import type { Workbook } from "./workbook.js";
import { type Attribute, cleanText, isTrue, walkXml } from "./xml.js";

/** "1" and "1/min" are units. */
function isValue(cell: RawCell): boolean {
  return typeof cell === "number" || /^(?!1$|1\/)[-+−]?[.,]?\d/.test(unqualified(cell));
}

/**
 * Gives a merged cell's value to the cells that it covers. A text only goes down its first column, and only into rows
 * of values: a title is no row of headers, and a header is not its own unit. A row with nothing of its own stays empty.
 */
function fillMergedCells(rows: (RawCell[] | undefined)[], width: number, ranges: string[]): void {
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

/** Rows and columns are counted from 0. */
export interface Sheet {
  /** An empty row is missing. The others are as long as their last value. */
  rows: (RawCell[] | undefined)[];
  width: number;
  /** Those that hold something. */
  hiddenRows: number[];
  hiddenColumns: number[];
}

interface Cell extends Address {
  type?: string;
  kind: NumberKind;
  hasFormula?: boolean;
  stored?: string;
}

/** It stands where the value would, so that whoever needs a number there names the cell and the cause. */
function uncalculated({ row, column }: Address): string {
  return `#UNCALCULATED formula in ${columnLetters(column)}${row + 1}: open and save the workbook in Excel`;
}

const isHidden = (attribute: Attribute, size: string): boolean =>
  isTrue(attribute("hidden")) || Number.parseFloat(attribute(size) ?? "") === 0;

/** Reads a worksheet's XML (ECMA-376 part 1, 18.3). */
export async function readSheet(part: Part, workbook: Workbook): Promise<Sheet> {
  const rows: Sheet["rows"] = [];
  let width = 0;
  let currentRow = -1;
  let current: Cell = { row: -1, column: -1, kind: "plain" };
  const hiddenRows: number[] = [];
  const hiddenSpans: number[][] = [];
  const merges: string[] = [];
  const usedColumns = new Set<number>();
  const durationColumns = new Set<number>();
  const clockCells: Cell[] = [];
  const zeroFormulas: Address[] = [];
  let hasCalculatedFormula = false;

  function open(element: string, attribute: Attribute): void {
    if (element === "c") {
      // A writer may leave out the addresses of cells and rows that follow each other.
      const address = attribute("r");
      const { row, column } = address
        ? parseAddress(address)
        : { row: currentRow, column: current.column + 1 };
      const kind = workbook.numberKinds[Number(attribute("s") ?? 0)] ?? "plain";
      current = { row, column, kind, type: attribute("t") };
    } else if (element === "row") {
      currentRow = Number(attribute("r") ?? currentRow + 2) - 1;
      current = { row: currentRow, column: -1, kind: "plain" };
      if (isHidden(attribute, "ht")) hiddenRows.push(currentRow);
    } else if (element === "col" && isHidden(attribute, "width")) {
      hiddenSpans.push([Number(attribute("min")) - 1, Number(attribute("max")) - 1]);
    } else if (element === "mergeCell") merges.push(attribute("ref") ?? "");
  }

  function close(element: string, text: string): void {
    if (element === "v" || element === "is") current.stored = text;
    else if (element === "f") current.hasFormula = true;
    else if (element === "c") addCell(current);
  }

  function contentOf(cell: Cell): RawCell {
    const { type, kind, stored, hasFormula } = cell;
    // Only a formula that gives a text may give nothing.
    if (hasFormula && (stored === undefined || (stored === "" && type !== "str"))) return uncalculated(cell);
    if (!stored?.trim()) return "";
    if (type === "s") {
      const text = workbook.strings[Number(stored)];
      if (text === undefined) throw new Error("A shared string is missing");
      return text;
    }
    if (type === "b") return String(isTrue(stored));
    if (type === "d") return shortDate(stored);
    if (type === "inlineStr") return stored.trim();
    const number = Number(stored);
    if (type === "str" || type === "e" || !Number.isFinite(number)) return cleanText(stored);
    if (kind === "hours" || kind === "seconds") durationColumns.add(cell.column);
    if (kind === "clock") clockCells.push(cell);
    return formattedCell(number, kind, workbook.isFrom1904);
  }

  function addCell(cell: Cell): void {
    const value = contentOf(cell);
    if (value === "") return;
    if (cell.hasFormula && cell.stored && workbook.asksForCalculation) {
      if (cell.stored === "0") zeroFormulas.push(cell);
      else hasCalculatedFormula = true;
    }
    width = Math.max(width, cell.column + 1);
    refuseSprawl(Math.max(rows.length, cell.row + 1), width, workbook.file);
    usedColumns.add(cell.column);
    put(cell, value);
  }

  function put({ row, column }: Address, value: RawCell): void {
    const cells = rows[row] ?? [];
    while (cells.length < column) cells.push("");
    cells[column] = value;
    rows[row] = cells;
  }

  await walkXml(part, { open, close });
  // Some writers store 0 for every formula, and leave the calculation to Excel.
  if (!hasCalculatedFormula) for (const cell of zeroFormulas) put(cell, uncalculated(cell));
  // Excel formats a typed 36:00 as a duration, but the 1:30 above it as a time of day.
  for (const cell of clockCells) {
    if (durationColumns.has(cell.column)) put(cell, formattedCell(Number(cell.stored), "seconds", false));
  }
  fillMergedCells(rows, width, merges);
  const hiddenColumns = [...usedColumns]
    .filter((column) => hiddenSpans.some(([first, last]) => first <= column && column <= last))
    .sort((a, b) => a - b);
  return { rows, width, hiddenRows: hiddenRows.filter((row) => rows[row]), hiddenColumns };
}
