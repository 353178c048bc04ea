import { quoted, Refusal } from "../mistakes.js";
import { parseNumber } from "../units/value.js";
import type { TableColumn, UserTable } from "./read-table.js";

/** A cell that two countries would read differently. It puts the whole table in doubt, not just its row. */
export class Ambiguity extends Refusal {}

/** Such as "1,250" or "1.250": a little over one, or over a thousand. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const ONE_MARK = /^[+−-]?(\d*([.,])\d+(?:[eE][+-]?\d+)?)(?![\d.,])/;

type Marks = Set<string>;

const marksByColumn = new WeakMap<TableColumn, Marks>();

/** The marks that a column uses where they can only be decimal marks. */
function certainMarks(column: TableColumn): Marks {
  const known = marksByColumn.get(column);
  if (known) return known;
  const marks: Marks = new Set();
  for (const cell of column.cells) {
    const [, number, mark] = (typeof cell === "string" && ONE_MARK.exec(cell)) || [];
    if (mark !== undefined && !EITHER_WAY.test(number)) marks.add(mark);
  }
  marksByColumn.set(column, marks);
  return marks;
}

function isDecimalMark(number: string, mark: string, table: UserTable, column: TableColumn): boolean {
  const other = mark === "," ? "." : ",";
  const own = certainMarks(column);
  if (own.size > 0) return !own.has(other);
  // A column that is passed through may hold dates or part numbers, which show nothing.
  const named = table.columns.filter(({ name }) => name !== undefined).map(certainMarks);
  if (named.some((marks) => marks.has(other))) return false;
  const isUsedElsewhere = named.some((marks) => marks.has(mark));
  // Where semicolons separate the columns, points often separate thousands.
  if (mark === ".") return isUsedElsewhere || table.delimiter !== ";";
  return isUsedElsewhere && !number.endsWith("000");
}

/** Reads a column's numbers as `parseNumber` does, except that the other cells may settle what "1,250" is. */
export function numberReader(table: UserTable, column: TableColumn): (number: string) => number {
  const verdicts = new Map<string, boolean>();
  return (number) => {
    const mark = EITHER_WAY.exec(number)?.[1];
    if (mark === undefined) return Number.isFinite(Number(number)) ? Number(number) : parseNumber(number);
    const kind = mark + number.endsWith("000");
    if (!verdicts.has(kind)) verdicts.set(kind, isDecimalMark(number, mark, table, column));
    if (verdicts.get(kind)) return Number(number.replace(",", "."));
    const decimal = number.endsWith("0") ? Number(number.replace(",", ".")) : `${number}0`;
    throw new Ambiguity(
      `${quoted(number)} is ambiguous: the ${mark === "," ? "comma" : "point"} may separate thousands or decimals`,
      `Write ${number.replace(mark, "")}, or ${decimal} if it is a decimal.`,
    );
  };
}
