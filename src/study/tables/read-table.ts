import { decodeText } from "../decode-text.js";
import { namesInText } from "../expressions/syntax.js";
import { closest, quoted, refuseFile } from "../mistakes.js";
import { isSameUnit, isUnit } from "./cell-kinds.js";
import type { Grid } from "./grid.js";
import { type SoughtNames, splitHeading, Vocabulary } from "./header.js";
import { readLayout } from "./layout.js";
import { describeLeftOut, REASONS } from "./left-out.js";
import { filterRows } from "./row-filter.js";
import { type ColumnChoice, columnChoices, type TableKeys } from "./table-keys.js";
import { takeTitleUnits } from "./title-units.js";
import {
  ENCODING_MEND,
  garbledHeaders,
  refuseUndecodedCells,
  refuseUndecodedHeaders,
  undecodedIn,
  undecodedWarnings,
} from "./undecoded.js";
import { refuseHeaders, type TableColumn, type UserTable } from "./user-table.js";

function startsWith(bytes: Uint8Array, signature: number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

async function readGrid(
  bytes: Uint8Array,
  file: string,
  keys: TableKeys,
  vocabulary: Vocabulary,
  warn: (warning: string) => void,
  onEncodingDoubt?: (doubt: string) => void,
): Promise<Grid> {
  const sheet = keys.sheet?.toString();
  if (startsWith(bytes, [0x50, 0x4b, 3, 4])) {
    const grid = await (await import("./workbook-grid.js")).workbookGrid(bytes, file, vocabulary, {
      sheet,
      warn,
    });
    if (grid.sheet && sheet === undefined)
      warn(`${file} has several sheets; "${grid.sheet}" is the one that was read.`);
    return grid;
  }
  if (startsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0])) {
    refuseFile(file, "this is an old xls workbook, or one with a password", "Save it as xlsx or CSV.");
  }
  const encoding = keys.encoding?.toString();
  const doubt = (text: string): void => {
    warn(text);
    onEncodingDoubt?.(text);
  };
  const text = decodeText(bytes, { file, encoding, warn: doubt });
  if (text.slice(0, 4096).includes("\0"))
    refuseFile(file, "this is no table, or is UTF-16 text without a byte-order mark", ENCODING_MEND);
  if (sheet !== undefined)
    warn(`${file} is a text file and has no sheets, so ${quoted(sheet)} is not looked for.`);
  const { textGrid } = await import("./text-grid.js");
  return { ...textGrid(text, file, vocabulary), undecoded: undecodedIn(text, encoding) };
}

function applyChoice(table: UserTable, { name, header, unit }: ColumnChoice): void {
  const { file, columns, headerLine } = table;
  const column = columns.find((each) => each.name === name);
  if (!column) {
    const rival = columns.find(
      (each) => each.name !== undefined && [each.header, each.label].includes(header),
    );
    if (rival)
      refuseFile(file, `${quoted(header)} cannot be both ${rival.name} and ${name}`, "Give it one name.");
    const nearest = closest(
      header,
      columns.map(({ label }) => label),
    );
    refuseHeaders(table, `there is no column ${quoted(header)}`, nearest && `Did you mean "${nearest}"?`);
  }
  column.givenName = name;
  if (unit === undefined || unit === column.unit) return;
  // What follows a header in brackets may be no unit, as in "Fz (channel 2)".
  if (column.unit && column.unit !== "-" && isUnit(column.unit)) {
    if (isUnit(unit) && isSameUnit(unit, column.unit)) return;
    const cause = `${quoted(column.header)} is in ${column.unit}, and the study says ${unit}`;
    refuseFile(file, cause, 'Give "unit" only where the file has none.', headerLine);
  }
  column.unit = unit;
  column.header += ` [${unit}]`;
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

/**
 * The one way in which a table is read. `file` is for messages. The `names` looked for show which row is the header,
 * and the columns that stand for them get a `name`. The caller passes the table's `warnings` on.
 */
export async function readTable(
  bytes: Uint8Array,
  file: string,
  keys: TableKeys = {},
  names: SoughtNames = [],
  onEncodingDoubt?: (doubt: string) => void,
): Promise<UserTable> {
  const usualHeaders = new Map(Symbol.iterator in names ? [] : Object.entries(names));
  const wanted = new Set(Symbol.iterator in names ? names : usualHeaders.keys());
  const choices = columnChoices(keys);
  const inCondition = namesInText(keys.where);
  const vocabulary = new Vocabulary([...wanted, ...inCondition], choices, usualHeaders, keys.header);
  if (keys.header === "none" && choices.length === 0 && ![...wanted].some(Number)) {
    const mend =
      "Give their positions, as in columns: { force: { header: 2, unit: N } }, or with --column force=2.";
    refuseFile(file, "with no header, nothing says which column is which", mend);
  }
  const warnings: string[] = [];
  const grid = await readGrid(
    bytes,
    file,
    keys,
    vocabulary,
    (warning) => warnings.push(warning),
    onEncodingDoubt,
  );
  const table = readLayout(grid, file, vocabulary);
  const columnsNamed = (some: string[]): TableColumn[] =>
    table.columns.filter(({ name }) => name !== undefined && some.includes(name));
  const isMissing = (name: string): boolean => !table.columns.some((column) => column.name === name);
  const missing = [
    ...choices.filter(({ name }) => isMissing(name)).map(({ header }) => splitHeading(header).label),
    ...[...wanted, ...inCondition].filter(isMissing),
  ];
  refuseUndecodedHeaders(table, missing);
  for (const doubt of keys.encoding === undefined ? [] : garbledHeaders(table, missing, keys.encoding)) {
    warnings.push(doubt);
    onEncodingDoubt?.(doubt);
  }
  for (const choice of choices) applyChoice(table, choice);
  refuseRepeatedNames(table);
  if (table.lines.length === 0) refuseHeaders(table, "the table has no rows below its header");
  takeTitleUnits(table);
  refuseUndecodedCells(table, columnsNamed(inCondition));
  if (keys.where !== undefined) filterRows(table, keys.where);
  refuseUndecodedCells(table, columnsNamed([...wanted]));
  for (const column of table.columns) if (!wanted.has(column.name ?? "")) column.name = undefined;
  // Nobody would take a title or a comment for data.
  const notable = table.leftOut.filter(
    ({ reason }) => reason !== REASONS.title && reason !== REASONS.comment,
  );
  table.warnings.unshift(
    ...warnings,
    ...undecodedWarnings(table),
    ...notable.map((each) => `Left out of ${file}: ${describeLeftOut(each)}.`),
  );
  return table;
}
