import { isAbsolute, relative, resolve } from "node:path";
import { LIMITS } from "../limits.js";
import { quoted } from "../mistakes.js";
import { decodeText, readUserFile } from "../text-file.js";
import { type Grid, isEmptyRow, type RawCell, refuseFile } from "./grid.js";
import { findHeader, isUnitRow, splitHeading, Vocabulary, withoutBrackets } from "./header.js";

export interface TableColumn {
  /** As typed, with the unit from a second row added. */
  header: string;
  /** The header without its unit. */
  label: string;
  unit?: string;
  /** The name that the label stands for, if it is one of those looked for. */
  name?: string;
  /** Counted from 1. */
  position: number;
  cells: RawCell[];
}

/** A user's table, with its cells as they were typed. */
export interface UserTable {
  /** For messages. */
  file: string;
  delimiter?: string;
  /** Of a workbook with several sheets. */
  sheet?: string;
  headerLine: number;
  /** Each row's line in the file. */
  lines: number[];
  columns: TableColumn[];
}

const MOST_COLUMNS = 16_384;

function startsWith(bytes: Uint8Array, signature: number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

async function readGrid(file: string, vocabulary: Vocabulary): Promise<Grid> {
  const bytes = await readUserFile(file, LIMITS.tableBytes);
  if (startsWith(bytes, [0x50, 0x4b, 3, 4])) {
    return (await import("./workbook-grid.js")).workbookGrid(bytes, file, vocabulary);
  }
  if (startsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0])) {
    refuseFile(file, "this is an old xls workbook, or one with a password", "Save it as xlsx or CSV.");
  }
  const text = decodeText(bytes);
  if (text.slice(0, 4096).includes("\0")) refuseFile(file, "this is no table", "Save it as xlsx or CSV.");
  return (await import("./text-grid.js")).textGrid(text, file, vocabulary);
}

function columnsOf(header: RawCell[], vocabulary: Vocabulary): TableColumn[] {
  const names = vocabulary.namesOf(header);
  return header.map((cell, index) => ({
    header: String(cell),
    ...splitHeading(cell),
    name: names[index],
    position: index + 1,
    cells: [],
  }));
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

function addRow(table: UserTable, cells: RawCell[], line: number): void {
  const { file, delimiter, columns, lines } = table;
  if (cells.length > columns.length) {
    const width = columns.findLastIndex((column) => column.header !== "") + 1;
    if (!isEmptyRow(cells.slice(width))) {
      const mend =
        delimiter === ","
          ? 'A decimal comma splits its cell: write "0.05", or separate the columns with semicolons.'
          : "Give each column a header.";
      refuseFile(
        file,
        `this row has ${cells.length} cells, and the header has ${columns.length}`,
        mend,
        line,
      );
    }
  }
  for (let index = 0; index < columns.length; index++) columns[index].cells.push(cells[index] ?? "");
  lines.push(line);
}

function refuseRepeatedNames({ file, columns, headerLine }: UserTable): void {
  const named = columns.filter(({ name }) => name !== undefined);
  for (const column of named) {
    const first = named.find(({ name }) => name === column.name) as TableColumn;
    if (first === column) continue;
    const cause = `columns ${first.position} and ${column.position} are both ${column.name}`;
    refuseFile(file, cause, "Remove or rename one of the two.", headerLine);
  }
}

/** Under a "%" header, 0.05 is either a cell shown as 5 % or a twentieth of a percent. */
function refuseAmbiguousPercent({ file, columns, headerLine }: UserTable): void {
  const isShare = (cell: RawCell): boolean => typeof cell === "number" && cell !== 0 && Math.abs(cell) <= 1;
  const column = columns.find(
    ({ name, unit, cells }) => name !== undefined && unit === "%" && cells.some(isShare),
  );
  if (!column) return;
  const cause = `${quoted(column.header)} is ambiguous: the workbook formats cells as percentages, which stores 5 % as 0.05`;
  const mend = 'For such cells, take the "%" out of the header. Otherwise save the sheet as CSV.';
  refuseFile(file, cause, mend, headerLine);
}

/** The path of a file that a study names, as short as it can be written from here. */
export function tablePath(folder: string, typed: string): string {
  const whole = resolve(folder, typed);
  const fromHere = relative("", whole);
  return isAbsolute(typed) || fromHere === "" || fromHere.length > whole.length ? whole : fromHere;
}

/** The one way in which a table is read. The `names` looked for show which row is the header. */
export async function readTable(file: string, names: Iterable<string>): Promise<UserTable> {
  const vocabulary = new Vocabulary(names);
  const grid = await readGrid(file, vocabulary);
  if (grid.head.length === 0) refuseFile(file, "the table is empty");
  const headerRow = findHeader(grid.head, vocabulary).row;
  const { delimiter, sheet } = grid;
  const table: UserTable = { file, delimiter, sheet, headerLine: 1, lines: [], columns: [] };
  const underNames = (cells: RawCell[]): RawCell[] =>
    cells.filter((_, index) => table.columns[index]?.name !== undefined);

  let row = 0;
  grid.forEachRow((cells, line) => {
    if (row === headerRow) {
      if (cells.length > MOST_COLUMNS) refuseFile(file, `the table has more than ${MOST_COLUMNS} columns`);
      table.headerLine = line;
      table.columns = columnsOf(cells, vocabulary);
    } else if (row === headerRow + 1 && isUnitRow(underNames(cells))) takeUnits(table, cells, line);
    else if (row > headerRow) addRow(table, cells, line);
    row++;
  });

  table.columns = table.columns.filter(({ header, cells }) => header !== "" || !isEmptyRow(cells));
  refuseRepeatedNames(table);
  if (grid.hasPercentFormat) refuseAmbiguousPercent(table);
  if (table.lines.length === 0) {
    refuseFile(file, "the table has no rows below its header", undefined, table.headerLine);
  }
  return table;
}

/** Of a table that this program wrote: why each row was invalid, or "". */
export function earlierVerdicts({ columns }: UserTable): RawCell[] | undefined {
  const find = (header: string): TableColumn | undefined => columns.find((each) => each.header === header);
  return find("feasible") && find("invalid")?.cells;
}
