import { quoted, Refusal } from "../mistakes.js";
import { parseNumber } from "../units/value.js";
import { isBareNumber, unqualified } from "./cell-kinds.js";
import type { TableColumn, UserTable } from "./user-table.js";

/** A cell that two countries would read differently. It puts the whole table in doubt, not just its row. */
export class Ambiguity extends Refusal {}

/** Such as "1,250" or "1.250": a little over one, or over a thousand. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const ONE_MARK = /^[+−-]?(\d*([.,])\d+(?:[eE][+-]?\d+)?)(?![\d.,])/;

interface Marks {
  /** Those that can only be decimal marks. */
  certain: Set<string>;
  /** Whether a number that could be read either way ends in something other than "000". */
  hasOddThousands: boolean;
  isAllNumbers: boolean;
}

const marksByColumn = new WeakMap<TableColumn, Marks>();

function marksOf(column: TableColumn): Marks {
  const known = marksByColumn.get(column);
  if (known) return known;
  const marks: Marks = { certain: new Set(), hasOddThousands: false, isAllNumbers: true };
  for (const cell of column.cells) {
    if (typeof cell !== "string" || cell === "") continue;
    marks.isAllNumbers &&= isBareNumber(cell);
    const [, number, mark] = ONE_MARK.exec(unqualified(cell)) ?? [];
    if (mark === undefined) continue;
    if (EITHER_WAY.test(number)) marks.hasOddThousands ||= !number.endsWith("000");
    else marks.certain.add(mark);
  }
  marksByColumn.set(column, marks);
  return marks;
}

/** Call it before rows are dropped: they still show which mark the file uses. */
export function rememberMarks({ columns }: UserTable): void {
  for (const column of columns) marksOf(column);
}

/** The other columns may hold dates or part numbers, so they count only where the named ones show nothing. */
function marksElsewhere({ columns, delimiter }: UserTable): Set<string> {
  const certainIn = (all: Marks[]): Set<string> => new Set(all.flatMap(({ certain }) => [...certain]));
  const named = certainIn(columns.filter(({ name }) => name !== undefined).map(marksOf));
  if (named.size > 0) return named;
  const others = certainIn(columns.map(marksOf).filter(({ isAllNumbers }) => isAllNumbers));
  // Between commas, a quoted "1,2" may well be a list.
  if (delimiter === "," && others.has(".")) others.delete(",");
  return others;
}

function isDecimalMark(number: string, mark: string, table: UserTable, column: TableColumn): boolean {
  const other = mark === "," ? "." : ",";
  const own = marksOf(column);
  if (own.certain.size > 0) return !own.certain.has(other);
  const elsewhere = marksElsewhere(table);
  if (elsewhere.has(other)) return false;
  // Where semicolons separate the columns, points often separate thousands.
  if (mark === ".") return elsewhere.has(mark) || table.delimiter !== ";";
  return elsewhere.has(mark) && (own.hasOddThousands || !number.endsWith("000"));
}

/** Reads a column's numbers as `parseNumber` does, except that the other cells may settle what "1,250" is. */
export function numberReader(table: UserTable, column: TableColumn): (number: string) => number {
  const verdicts = new Map<string, boolean>();
  return (number) => {
    const mark = EITHER_WAY.exec(number)?.[1];
    if (mark === undefined) {
      // This also reads "16,", as a logger that drops trailing zeros writes it.
      const plain = Number(number.includes(",") ? number.replace(",", ".") : number);
      return Number.isFinite(plain) ? plain : parseNumber(number);
    }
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
