import { UNDECODED } from "../decode-text.js";
import { quoted, refuseFile } from "../mistakes.js";
import { isBareNumber, isComment, isUnit, isValue, startsAsNumber } from "./cell-kinds.js";
import { CellList } from "./cell-list.js";
import { type Grid, HEAD_ROWS, type RawCell } from "./grid.js";
import {
  findHeader,
  headingsOf,
  isUnitRow,
  type Vocabulary,
  withoutBrackets,
  withoutComments,
} from "./header.js";
import { leaveOut, REASONS } from "./left-out.js";
import { summaryKind } from "./summary-rows.js";
import { type Content, TableBody } from "./table-body.js";
import type { TableColumn, UserTable } from "./user-table.js";

const MOST_COLUMNS = 16_384;
/** What a row of units may have above a column of words. */
const UNITS_LABEL = /^[[(]|^(?:units?|einheit(?:en)?|jednostk[ai]|text|string)\b/i;

function columnsOf(header: RawCell[], vocabulary: Vocabulary): TableColumn[] {
  const names = vocabulary.namesOf(header);
  return headingsOf(header).map((heading, index) => ({
    header: String(header[index]),
    ...heading,
    name: names[index],
    position: index + 1,
    cells: new CellList(),
  }));
}

/** Judged by the first rows that have a value under a name. */
function contentsOf(columns: TableColumn[], below: RawCell[][]): Content[] {
  const isData = (cells: RawCell[]): boolean =>
    columns.some(({ name }, index) => name !== undefined && isValue(cells[index] ?? ""));
  const data = below.filter(isData);
  const sample = (data.length > 0 ? data : below).slice(0, 100);
  return columns.map(({ header }, index) => {
    const cells = sample.map((row) => row[index] ?? "").filter((cell) => cell !== "" && !summaryKind(cell));
    if (cells.length === 0) return header === "" ? "margin" : "text";
    return cells.filter(startsAsNumber).length * 2 >= cells.length ? "numbers" : "text";
  });
}

/** A column without a unit has an empty cell there, so the other columns must show that it is a row of units. */
function holdsUnits(cells: RawCell[], columns: TableColumn[], contents: Content[]): boolean {
  const underNames = cells.filter((_, index) => columns[index]?.name !== undefined);
  const underNumbers = cells.filter((cell, index) => contents[index] === "numbers" && cell !== "-");
  // Before a digit, a damaged character may be a minus sign.
  const hasNumber = cells.some((cell) => startsAsNumber(String(cell).replace(UNDECODED, "")));
  // A damaged "µm" or "°C" is no unit any more, but must not be left out as a note.
  const mayBeUnits = String(underNames).includes(UNDECODED) && !hasNumber;
  // In "Shim;1;m;+", only the words show that "1" and "m" are no units.
  const words = cells.filter((_, index) => columns[index]?.name !== undefined && contents[index] === "text");
  const hasWord = words.map(String).some((word) => !isUnit(word) && !UNITS_LABEL.test(word));
  return mayBeUnits || (!hasWord && (isUnitRow(underNames) || isUnitRow(underNumbers)));
}

function takeUnits({ file, columns }: UserTable, cells: RawCell[], line: number): void {
  for (const [index, column] of columns.entries()) {
    const unit = withoutBrackets(cells[index] ?? "");
    if (unit === "" || unit === column.unit || (unit === "-" && column.unit)) continue;
    if (column.name !== undefined && column.unit !== undefined) {
      const cause = `${quoted(column.header)} has a second unit, ${quoted(unit)}`;
      refuseFile(file, cause, "Remove one of the two.", line);
    }
    column.unit = unit;
    if (unit !== "-") column.header += ` [${unit}]`;
  }
}

function isSameRow(one: RawCell[], other: RawCell[]): boolean {
  for (let index = 0; index < Math.max(one.length, other.length); index++) {
    if ((one[index] ?? "") !== (other[index] ?? "")) return false;
  }
  return true;
}

function isRowOfValues(cells: RawCell[]): boolean {
  return cells.filter(isBareNumber).length * 2 > cells.filter((cell) => cell !== "").length;
}

/** The cells that head the columns. A comment mark with no column below it is none of them. */
function headerCells([header, ...below]: RawCell[][], vocabulary: Vocabulary): RawCell[] {
  if (vocabulary.header === "none") return header.map((_, index) => index + 1);
  const isMarkAlone = /^[#%]$/.test(String(header[0])) && below.every(({ length }) => length < header.length);
  return isMarkAlone ? header.slice(1) : header;
}

/** Sorts a file's rows into title, header, units, data and what else stands between and below its blocks. */
export function readLayout(grid: Grid, file: string, vocabulary: Vocabulary): UserTable {
  const stated = typeof vocabulary.header === "number" ? vocabulary.header : undefined;
  const head = withoutComments(grid.head, vocabulary);
  if (head.length === 0 && stated) refuseFile(file, `header: the table ends before line ${stated}`);
  if (head.length === 0) refuseFile(file, "the table is empty");
  const headerRow = findHeader(head, vocabulary).row;
  const header = head[headerRow];
  if (header.length > MOST_COLUMNS) refuseFile(file, `the table has more than ${MOST_COLUMNS} columns`);
  const columns = columnsOf(headerCells(head.slice(headerRow), vocabulary), vocabulary);
  const contents = contentsOf(columns, head.slice(headerRow + 1));
  const { delimiter, sheet, undecoded } = grid;
  const table: UserTable = {
    file,
    delimiter,
    sheet,
    undecoded,
    headerLine: 0,
    isHeaderless: vocabulary.header === "none",
    preamble: [],
    lines: [],
    columns,
    leftOut: [],
    warnings: [],
  };
  const body = new TableBody(table, contents);
  const numeric = columns.filter(({ name }, index) => name !== undefined && contents[index] === "numbers");

  /** Whether a row heads some of the same columns in another order, or in other units. */
  function isOtherHeader(cells: RawCell[]): boolean {
    if (numeric.length === 0 || cells.some(startsAsNumber)) return false;
    const names = vocabulary.namesOf(cells);
    return numeric.every(({ name }) => names.includes(name));
  }

  function refuseOtherBlock(what: string, cells: RawCell[], line: number): never {
    const found = cells.filter((cell) => cell !== "").map((cell) => quoted(String(cell)));
    const cause = `this block has other ${what} than the one in line ${table.headerLine}: ${found.slice(0, 20).join(", ")}`;
    return refuseFile(file, cause, `Give all blocks the same ${what}, or each a file of its own.`, line);
  }

  function setAside(reason: string, cells: RawCell[], line: number): void {
    leaveOut(table, reason, line, cells);
    if (row === 0 && table.preamble.length < HEAD_ROWS) table.preamble.push({ cells, line });
  }

  function seekHeader(cells: RawCell[], line: number): void {
    if (stated && line > stated)
      refuseFile(file, `header: line ${stated} is empty`, `The next row is in line ${line}.`);
    if (stated ? line === stated : isSameRow(cells, header)) table.headerLine = line;
    else if (isComment(cells)) setAside(REASONS.comment, cells, line);
    else setAside(isRowOfValues(cells) ? REASONS.aboveHeader : REASONS.title, cells, line);
  }

  // Counted from the first below the header.
  let row = 0;
  let blockStart = 0;
  let units: RawCell[] = [];
  grid.forEachRow((cells, line) => {
    if (table.headerLine === 0 && !table.isHeaderless) return seekHeader(cells, line);
    if (isComment(cells)) return setAside(REASONS.comment, cells, line);
    if (table.isHeaderless) {
      table.headerLine ||= line;
      body.keep(cells, line);
    } else if (row === 0 && holdsUnits(cells, columns, contents)) {
      takeUnits(table, cells, line);
      table.unitLine = line;
      units = cells;
    } else if (row === blockStart && holdsUnits(cells, columns, contents)) {
      if (!isSameRow(cells, units)) refuseOtherBlock("units", cells, line);
      leaveOut(table, REASONS.repeatedHeader, line, cells);
    } else if (isSameRow(cells, header)) {
      body.endBlock();
      leaveOut(table, REASONS.repeatedHeader, line, cells);
      blockStart = row + 1;
    } else if (isOtherHeader(cells)) refuseOtherBlock("headers", cells, line);
    else body.add(cells, line);
    row++;
  });
  body.endBlock();
  table.columns = columns.filter(
    ({ header, cells }) => header !== "" || cells.findLastIndex((cell) => cell !== "") >= 0,
  );
  return table;
}
