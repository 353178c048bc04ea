// A table of load cases: a row for each case, and a column for each name.

import type { InputDeclaration } from "../../models/define-model.js";
import { CONDITION, numberTerm, siTerm, type Term } from "../expressions/term.js";
import { type MistakeLog, type Path, quoted } from "../mistakes.js";
import type { Scope } from "../scope.js";
import {
  apparentType,
  columnUnit,
  readWithGaps,
  refuseColumn,
  traitsOfInput,
} from "../tables/column-values.js";
import { closestName } from "../tables/header.js";
import type { NamedTable } from "../tables/table-keys.js";
import { refuseUndecodedCells } from "../tables/undecoded.js";
import { refuseHeaders, type TableColumn, type UserTable } from "../tables/user-table.js";
import { type CaseEntry, type CaseValue, SHARE } from "./case-entries.js";

const PATH: Path = ["cases"];

/** The headers that mark the column of the cases' names. */
export const NAME_HEADERS: readonly string[] = ["case", "loadCase", "name"];

type CellReader = (row: number, scope: Scope) => Term;

/** An empty cell is a value that the case does not give. */
function cellReader(table: UserTable, column: TableColumn, input?: InputDeclaration): CellReader {
  const type = column.name === SHARE ? "number" : apparentType(column, input);
  if (type === "word") return (row, scope) => scope.wordTerm(String(column.cells.at(row)));
  const unit = type === "number" ? columnUnit(table, column, traitsOfInput(input)) : undefined;
  const values = readWithGaps(table, column, unit);
  return (row) => (unit ? siTerm(values[row], unit) : numberTerm(values[row], CONDITION));
}

/** Headed "case"; or else a first column of text that stands for no name. */
function nameColumnOf({ columns }: UserTable, names: string[]): TableColumn | undefined {
  const headed = NAME_HEADERS.filter((header) => !names.includes(header)).flatMap(
    (header) => columns.find(({ name }) => name === header) ?? [],
  );
  const [first] = columns;
  return headed.at(0) ?? (first.name === undefined && apparentType(first) === "word" ? first : undefined);
}

/** A misspelt header would leave its input at the default in every case. */
function checkIdleColumn(
  table: UserTable,
  column: TableColumn,
  open: string[],
  file: string,
  log: MistakeLog,
): void {
  const header = quoted(column.header);
  const typed = column.givenName ?? column.label;
  const meant = typed.length > 3 && closestName(typed, open);
  if (meant) {
    const mend = `Did you mean "${meant}"? If not, remove the column, or give it a header that is unlike any name.`;
    log.attempt(PATH, () => refuseColumn(table, column, `${header} is not a name in this study`, mend));
  } else log.warn(`The column ${header} of ${file} is not used, since it is no name in this study.`);
}

/** `names` are those that a column may stand for. */
export function tableCases(
  table: UserTable,
  { file, where = "" }: NamedTable,
  names: string[],
  modelInputs: Map<string, InputDeclaration>,
  log: MistakeLog,
): CaseEntry[] {
  const nameColumn = nameColumnOf(table, names);
  if (nameColumn) refuseUndecodedCells(table, [nameColumn]);
  const isRead = ({ name = "" }: TableColumn): boolean => name === SHARE || names.includes(name);
  const read = table.columns.filter(isRead);
  const open = [SHARE, ...names].filter((name) => !read.some((column) => column.name === name));
  for (const column of table.columns) {
    const isInCondition = where.includes(column.givenName ?? column.label);
    const isIdle = column !== nameColumn && !isRead(column) && !isInCondition;
    if (isIdle && apparentType(column) === "number") checkIdleColumn(table, column, open, file, log);
  }
  if (read.every(({ name }) => name === SHARE)) {
    const mend =
      'Name each column as the study or the model does, with its unit, as in "force [N]"; or give a header a name with "columns".';
    refuseHeaders(table, "no column is named after an input", mend);
  }
  const readers = read.map((column) => cellReader(table, column, modelInputs.get(column.name as string)));
  return table.lines.map((line, row) => {
    const name = String(nameColumn?.cells.at(row) ?? row + 1).trim() || `line ${line}`;
    const values = read.flatMap((column, index): [string, CaseValue][] => {
      const key = column.name as string;
      const value: CaseValue = { path: [...PATH, name, key], compile: (scope) => readers[index](row, scope) };
      return column.cells.at(row) === "" ? [] : [[key, value]];
    });
    return { name, path: [...PATH, name], values: new Map(values) };
  });
}
