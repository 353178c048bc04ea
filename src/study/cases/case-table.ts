// A table of load cases: a row for each case, and a column for each name.

import type { InputDeclaration } from "../../models/define-model.js";
import { COLDEST_MACHINE, numberTerm, openTraits, PURE, type Term, unitTraits } from "../expressions/term.js";
import { closest, type MistakeLog, type Path, quoted, refuseFile } from "../mistakes.js";
import type { Scope } from "../scope.js";
import { apparentType, columnUnit, readWithGaps, refuseColumn } from "../tables/column-values.js";
import { looseName } from "../tables/header.js";
import { refuseUndecodedCells } from "../tables/undecoded.js";
import { headersFound, type TableColumn, type UserTable } from "../tables/user-table.js";
import { parseUnit, type Unit } from "../units/unit.js";
import { type CaseEntry, type CaseValue, SHARE } from "./case-entries.js";

const PATH: Path = ["cases"];

/** The headers that mark the column of the cases' names. */
export const NAME_HEADERS: readonly string[] = ["case", "loadCase", "name"];

type CellReader = (row: number, scope: Scope) => Term;

function numberReader(table: UserTable, column: TableColumn, modelUnit?: Unit): CellReader {
  const unit = columnUnit(table, column, modelUnit && unitTraits(modelUnit));
  // An empty cell is a value that the case does not give.
  const values = readWithGaps(table, column, unit);
  return (row) =>
    numberTerm(values[row], values[row] < COLDEST_MACHINE ? openTraits(unit) : unitTraits(unit));
}

function cellReader(table: UserTable, column: TableColumn, input?: InputDeclaration): CellReader {
  if (input?.kind === "quantity") return numberReader(table, column, parseUnit(input.unit));
  if (column.name === SHARE) return numberReader(table, column);
  const type = input ? "word" : apparentType(column);
  if (type === "number") return numberReader(table, column);
  if (type === "word") return (row, scope) => scope.wordTerm(String(column.cells.at(row)));
  const values = readWithGaps(table, column);
  return (row) => numberTerm(values[row], { ...PURE, type });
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
  log: MistakeLog,
): string | undefined {
  const loose = new Map(open.map((name) => [looseName(name), name]));
  const typed = column.givenName ?? column.label;
  const meant = typed.length > 3 ? loose.get(closest(looseName(typed), loose.keys()) ?? "") : undefined;
  if (meant) {
    const mend = `Did you mean "${meant}"? If not, remove the column, or give it a header that is unlike any name.`;
    log.attempt(PATH, () =>
      refuseColumn(table, column, `${quoted(column.header)} is not a name in this study`, mend),
    );
  }
  return meant;
}

export interface CaseTableContext {
  /** The names that a column may stand for. */
  names: string[];
  modelInputs: Map<string, InputDeclaration>;
  /** The file as the study names it, and the condition on its rows. */
  file: string;
  where?: string;
  log: MistakeLog;
}

export function tableCases(table: UserTable, context: CaseTableContext): CaseEntry[] {
  const { names, modelInputs, file, where = "", log } = context;
  const nameColumn = nameColumnOf(table, names);
  if (nameColumn) refuseUndecodedCells(table, [nameColumn]);
  const isRead = ({ name = "" }: TableColumn): boolean => name === SHARE || names.includes(name);
  const read = table.columns.filter(isRead);
  const open = [SHARE, ...names].filter((name) => !read.some((column) => column.name === name));
  for (const column of table.columns) {
    const isInCondition = where.includes(column.givenName ?? column.label);
    if (column === nameColumn || isRead(column) || isInCondition || apparentType(column) !== "number")
      continue;
    if (!checkIdleColumn(table, column, open, log))
      log.warn(
        `The column ${quoted(column.header)} of ${file} is not used, since it is no name in this study.`,
      );
  }
  if (read.every(({ name }) => name === SHARE)) {
    const mend =
      'Name each column as the study or the model does, with its unit, as in "force [N]"; or give a header a name with "columns".';
    refuseFile(
      table.file,
      `no column is named after an input; ${headersFound(table)}`,
      mend,
      table.headerLine,
    );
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
