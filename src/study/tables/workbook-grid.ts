import { quoted, refuseFile, StudyError } from "../mistakes.js";
import { type Grid, HEAD_ROWS, type RawCell } from "./grid.js";
import { findHeader, type Vocabulary } from "./header.js";
import { columnLetters } from "./xlsx/addresses.js";
import { readSheet, type Sheet } from "./xlsx/sheet.js";
import { openWorkbook, type SheetEntry, type Workbook } from "./xlsx/workbook.js";

export interface WorkbookOptions {
  /** The name of the sheet to read. */
  sheet?: string;
  /** Takes a whole sentence, which names the file. */
  warn: (warning: string) => void;
}

interface Choice {
  name: string;
  sheet: Sheet;
  /** Whether other sheets could have been taken. */
  hasRivals: boolean;
}

const MOST_LISTED_RUNS = 10;

/** Every row is as wide as the sheet, as in a CSV file that Excel writes. */
function padded(cells: RawCell[], width: number): RawCell[] {
  return cells.length < width ? cells.concat(new Array(width - cells.length).fill("")) : cells;
}

function headOf({ rows, width }: Sheet, { header }: Vocabulary): RawCell[][] {
  const filled = rows
    .slice(typeof header === "number" ? header - 1 : 0)
    .filter((cells) => cells !== undefined);
  return filled.slice(0, HEAD_ROWS).map((cells) => padded(cells, width));
}

function listSheets(sheets: SheetEntry[]): string {
  return sheets.map(({ name, isHidden }) => quoted(name) + (isHidden ? " (hidden)" : "")).join(", ");
}

async function namedSheet(workbook: Workbook, typed: string): Promise<Choice> {
  const { file, sheets } = workbook;
  // Excel does not tell sheets apart by letter case.
  const loose = (name: string): string => name.trim().normalize().toLowerCase();
  const entry =
    sheets.find(({ name }) => name === typed) ?? sheets.find(({ name }) => loose(name) === loose(typed));
  const mend = `Choose from: ${listSheets(sheets.filter(({ part }) => part))}.`;
  if (!entry) refuseFile(file, `the workbook has no sheet ${quoted(typed)}`, mend);
  if (!entry.part) refuseFile(file, `the sheet ${quoted(entry.name)} is a chart, and has no cells`, mend);
  const sheet = await readSheet(entry.part, workbook);
  if (sheet.width === 0) refuseFile(file, `the sheet ${quoted(entry.name)} is empty`, mend);
  return { name: entry.name, sheet, hasRivals: sheets.length > 1 };
}

/** The first of the visible sheets whose header has the most names. */
async function likeliestSheet(
  workbook: Workbook,
  vocabulary: Vocabulary,
  { warn }: WorkbookOptions,
): Promise<Choice> {
  const { file, sheets } = workbook;
  let best: { name: string; sheet: Sheet; nameCount: number } | undefined;
  let filledCount = 0;
  for (const { name, part, isHidden } of sheets) {
    const sheet = part && !isHidden ? await readSheet(part, workbook) : undefined;
    if (!sheet?.width) continue;
    filledCount++;
    const { nameCount } = findHeader(headOf(sheet, vocabulary), vocabulary);
    if (!best || nameCount > best.nameCount) best = { name, sheet, nameCount };
  }
  const hidden = sheets.filter(({ part, isHidden }) => part && isHidden);
  const hiddenNames = hidden.map(({ name }) => quoted(name)).join(", ");
  const mend = "To read a hidden sheet, name it with sheet (--sheet for eval).";
  if (!best && hidden.length === 0) refuseFile(file, "the workbook is empty");
  if (!best) refuseFile(file, `the workbook is empty, but for what is hidden: ${hiddenNames}`, mend);
  if (hidden.length > 0) {
    const which = hidden.length === 1 ? `sheet ${hiddenNames} was` : `sheets ${hiddenNames} were`;
    warn(`${file}: the hidden ${which} left out, and ${quoted(best.name)} was read. ${mend}`);
  }
  return { ...best, hasRivals: filledCount > 1 };
}

/** "row 3", or "5 rows (3, 7 to 10)". */
function describeRuns(noun: string, indexes: number[], label: (index: number) => string): string {
  if (indexes.length === 1) return `${noun} ${label(indexes[0])}`;
  const starts = indexes.filter((index, at) => indexes[at - 1] !== index - 1);
  const ends = indexes.filter((index, at) => indexes[at + 1] !== index + 1);
  const runs = starts
    .slice(0, MOST_LISTED_RUNS)
    .map((start, run) => (start === ends[run] ? label(start) : `${label(start)} to ${label(ends[run])}`));
  return `${indexes.length} ${noun}s (${runs.join(", ")}${starts.length > runs.length ? ", …" : ""})`;
}

/** Hidden cells are read, since Excel also saves them to CSV and counts them in its averages. */
function warnOfHiddenCells(
  { hiddenRows, hiddenColumns }: Sheet,
  file: string,
  { warn }: WorkbookOptions,
): void {
  if (hiddenRows.length > 0) {
    const rows = describeRuns("row", hiddenRows, (row) => String(row + 1));
    warn(
      `${file}: ${rows}, hidden or filtered out in Excel, ${hiddenRows.length === 1 ? "was" : "were"} read too. To leave a row out, delete it or use where.`,
    );
  }
  if (hiddenColumns.length > 0) {
    const columns = describeRuns("column", hiddenColumns, columnLetters);
    warn(`${file}: ${columns}, hidden in Excel, ${hiddenColumns.length === 1 ? "was" : "were"} read too.`);
  }
}

/** The cells of the sheet that is asked for, or else of the likeliest. */
export async function workbookGrid(
  bytes: Uint8Array,
  file: string,
  vocabulary: Vocabulary,
  options: WorkbookOptions,
): Promise<Grid> {
  let choice: Choice;
  try {
    const workbook = await openWorkbook(bytes, file);
    choice =
      options.sheet === undefined
        ? await likeliestSheet(workbook, vocabulary, options)
        : await namedSheet(workbook, options.sheet);
  } catch (error) {
    if (error instanceof StudyError) throw error;
    refuseFile(file, "this is not an xlsx workbook, or it is damaged", "Save it again as xlsx or CSV.");
  }
  const { name, sheet, hasRivals } = choice;
  warnOfHiddenCells(sheet, file, options);
  return {
    sheet: hasRivals ? name : undefined,
    head: headOf(sheet, vocabulary),
    forEachRow(visit) {
      for (const [row, cells] of sheet.rows.entries()) if (cells) visit(padded(cells, sheet.width), row + 1);
    },
  };
}
