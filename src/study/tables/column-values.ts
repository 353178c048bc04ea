import type { InputDeclaration } from "../../models/define-model.js";
import { fromSi, toSi } from "../../numeric/unit-scale.js";
import { requireLike, type Traits, unitTraits } from "../expressions/term.js";
import { catchRefusal, type Mistake, quoted, Refusal, StudyError, unlessRefused } from "../mistakes.js";
import { isPure } from "../units/dimension.js";
import { describeDimension, NO_UNIT, parseUnit, siUnit, type Unit } from "../units/unit.js";
import { splitValue } from "../units/value.js";
import { isValue, unqualified } from "./cell-kinds.js";
import { Ambiguity, numberReader } from "./decimal-marks.js";
import type { RawCell } from "./grid.js";
import type { TableColumn, UserTable } from "./user-table.js";

/** Why a cell has no value. */
export interface CellFault {
  row: number;
  kind: "empty" | "ambiguous" | "wrong";
  cause: string;
  mend?: string;
}

/** A column as the engine takes it. NaN stands where there is a fault. */
export interface ColumnValues {
  values: Float64Array;
  faults: CellFault[];
}

const MOST_LISTED_LINES = 5;
const SAMPLED_CELLS = 200;
/** What nearly every cell is, and needs no tidying. */
const PLAIN_NUMBER = /^-?\d{1,30}(?:\.\d+)?(?:[eE][+-]?\d\d?)?$/;

function alikeFaults(lines: number[], others: CellFault[]): string {
  if (others.length === 0) return "";
  const listed = others.slice(0, MOST_LISTED_LINES).map(({ row }) => lines[row]);
  if (others.length === 1) return ` (and 1 more cell, in line ${listed[0]})`;
  const ending = others.length > listed.length ? ", …" : "";
  return ` (and ${others.length} more cells, in lines ${listed.join(", ")}${ending})`;
}

/** Refuses the table if a column has faults: once for each kind, at its first cell. */
export function refuseFaults({ file, lines }: UserTable, column: TableColumn, faults: CellFault[]): void {
  if (faults.length === 0) return;
  const mistakes = [...new Set(faults.map(({ kind }) => kind))].map((kind): Mistake => {
    const [{ row, cause, mend }, ...others] = faults.filter((fault) => fault.kind === kind);
    return {
      file,
      line: lines[row],
      column: column.position,
      cause: cause + alikeFaults(lines, others),
      mend,
    };
  });
  throw new StudyError(mistakes);
}

export function refuseColumn(table: UserTable, column: TableColumn, cause: string, mend?: string): never {
  throw new StudyError([{ file: table.file, line: table.headerLine, column: column.position, cause, mend }]);
}

/** Reads each cell that is not empty with `read`, and collects what that refuses. */
export function readCells(column: TableColumn, read: (cell: RawCell) => number): ColumnValues {
  const { cells, label, name = label } = column;
  const values = new Float64Array(cells.length).fill(Number.NaN);
  const faults: CellFault[] = [];
  const empty = {
    kind: "empty",
    cause: `${name}: the cell is empty`,
    mend: "Fill it in, or remove the row.",
  } as const;
  for (let row = 0; row < cells.length; row++) {
    try {
      const cell = cells.at(row);
      if (cell === "") faults.push({ row, ...empty });
      else values[row] = read(cell);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const kind = error instanceof Ambiguity ? "ambiguous" : "wrong";
      faults.push({ row, kind, cause: `${name}: ${error.message}`, mend: error.mend });
    }
  }
  return { values, faults };
}

function sampleOf({ cells }: TableColumn): RawCell[] {
  const sample: RawCell[] = [];
  for (const cell of cells) {
    if (cell !== "" && sample.push(cell) === SAMPLED_CELLS) break;
  }
  return sample;
}

/** The unit of a cell that is a value. */
function unitInCell(cell: RawCell): Unit | undefined {
  const rest = typeof cell === "number" || cell === "Infinity" ? "" : splitValue(unqualified(cell))?.[1];
  return rest === undefined ? undefined : unlessRefused(() => parseUnit(rest));
}

/** What a model asks of a column that gives it a quantity. */
export function traitsOfInput(input?: InputDeclaration): Traits | undefined {
  return input?.kind === "quantity" ? unitTraits(parseUnit(input.unit)) : undefined;
}

/** What a column holds: what the model's `input` takes, or else whatever most of its cells are. */
export function apparentType(column: TableColumn, input?: InputDeclaration): Traits["type"] {
  if (input) return input.kind === "quantity" ? "number" : "word";
  if (column.unit !== undefined && column.unit !== "-") return "number";
  const sample = sampleOf(column);
  if (sample.length > 0 && sample.every((cell) => /^(true|false)$/i.test(String(cell)))) return "condition";
  return sample.filter(unitInCell).length * 2 >= sample.length ? "number" : "word";
}

function atHeader<T>(table: UserTable, column: TableColumn, work: () => T): T {
  return catchRefusal(work, ({ message, mend }) =>
    refuseColumn(table, column, `${quoted(column.header)}: ${message}`, mend),
  );
}

/** From the header, else from the first cell that has one. Refuses a unit that does not suit `wanted`. */
export function columnUnit(table: UserTable, column: TableColumn, wanted?: Traits): Unit {
  const inCell = (): Unit | undefined =>
    sampleOf(column)
      .map(unitInCell)
      .find((unit) => unit?.text);
  const unit = atHeader(table, column, () => (column.unit ? parseUnit(column.unit) : (inCell() ?? NO_UNIT)));
  if (!wanted) return unit;
  const isBare = (cell: RawCell): boolean => unitInCell(cell)?.text === "";
  if (unit.text === "" && !isPure(wanted.dimension)) {
    // If no cell is a bare number, the cells' own faults say more.
    if (!sampleOf(column).some(isBare)) return wanted.unit ?? siUnit(wanted.dimension);
    const example = wanted.unit?.text || siUnit(wanted.dimension).text;
    const cause = `the column ${quoted(column.header)} has no unit, and ${column.name} is ${describeDimension(wanted.dimension)}`;
    refuseColumn(
      table,
      column,
      cause,
      table.isHeaderless
        ? `Give it the unit that you used, as in { header: ${column.label}, unit: ${example} }, or --column "${column.name}=${column.label} [${example}]".`
        : `Write the header as "${column.label} [${example}]", with the unit that you used; or give the column a "unit" in the study.`,
    );
  }
  atHeader(table, column, () =>
    requireLike({ ...unitTraits(unit), constant: 1 }, wanted, column.name ?? "it"),
  );
  return unit;
}

/** `toSi` removes rounding noise, and with it now and then the last digit of a result that is read back. */
function toSiExactly(shown: number, unit: Unit): number {
  const value = toSi(shown, unit);
  if (fromSi(value, unit) === shown) return value;
  const unrounded = shown * unit.factor + unit.offset;
  return fromSi(unrounded, unit) === shown ? unrounded : value;
}

/** A column's numbers in SI. `unit` is its `columnUnit`; a cell may have another of the same dimension. */
export function readNumbers(table: UserTable, column: TableColumn, unit: Unit): ColumnValues {
  const readNumber = numberReader(table, column);
  // By the text after the number. A cell needs none if the header has a unit, or if the column is of pure numbers.
  const cellUnits = new Map<string, Unit>();
  if (column.unit || isPure(unit.dimension)) cellUnits.set("", column.unit ? unit : NO_UNIT);

  function unitAfter(cell: RawCell, rest: string): Unit {
    const known = cellUnits.get(rest);
    if (known) return known;
    if (rest === "") {
      throw new Ambiguity(
        `${quoted(String(cell))} has no unit`,
        "Put the unit in the header, or in every cell.",
      );
    }
    // A date, a time or a range starts as a number does.
    if (/^[-/:]? ?\d+(?!\/\D)|^-$/.test(rest)) refuseText(cell);
    const own = parseUnit(rest);
    requireLike({ ...unitTraits(own), constant: 1 }, unitTraits(unit), "the column");
    cellUnits.set(rest, own);
    return own;
  }

  return readCells(column, (cell) => {
    if (typeof cell === "number") return toSiExactly(cell, unitAfter(cell, ""));
    if (PLAIN_NUMBER.test(cell)) return toSiExactly(readNumber(cell), unitAfter(cell, ""));
    if (cell === "Infinity" || cell === "-Infinity") return Number(cell);
    const [number, rest] = splitValue(cell) ?? refuseText(cell);
    return toSiExactly(readNumber(number), unitAfter(cell, rest));
  });
}

function refuseText(cell: RawCell): never {
  if (/^[<>≤≥]/.test(String(cell)) && isValue(cell)) {
    const cause = `${quoted(String(cell))} is a censored value, which is taken only by calibrate and by a measured input with a fit`;
    throw new Refusal(cause, "Here, write a number.");
  }
  throw new Refusal(`${quoted(String(cell))} is not a number`);
}

export function readConditions(column: TableColumn): ColumnValues {
  return readCells(column, (cell) => {
    const index = ["false", "true", "0", "1"].indexOf(String(cell).toLowerCase());
    if (index < 0) throw new Refusal(`${quoted(String(cell))} is neither true nor false`);
    return index % 2;
  });
}

/** A column's numbers, or its conditions if it has no `unit`. NaN stands for an empty cell, and any other fault is refused. */
export function readWithGaps(
  table: UserTable,
  column: TableColumn,
  unit?: Unit,
  mend?: string,
): Float64Array {
  const { values, faults } = unit ? readNumbers(table, column, unit) : readConditions(column);
  const wrong = faults.filter(({ kind }) => kind !== "empty");
  refuseFaults(
    table,
    column,
    wrong.map((fault) => ({ ...fault, mend: fault.mend ?? mend })),
  );
  return values;
}

/** Measurements must be finite. */
export function infiniteCells({ name }: TableColumn, values: Float64Array): CellFault[] {
  const faults: CellFault[] = [];
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row]) !== Infinity) continue;
    faults.push({
      row,
      kind: "wrong",
      cause: `${name}: a measurement must be finite`,
      mend: "Remove the row.",
    });
  }
  return faults;
}
