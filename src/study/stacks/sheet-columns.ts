// Which column of a stack's sheet holds what. A column that is missed would change the sum in silence, so doubts are refused.
import { listed } from "../../wording/format.js";
import { quoted } from "../mistakes.js";
import { isValue, startsAsNumber } from "../tables/cell-kinds.js";
import { refuseColumn } from "../tables/column-values.js";
import { isReadBy } from "../tables/row-filter.js";
import { refuseHeaders, type TableColumn, type UserTable } from "../tables/user-table.js";
import { type ColumnName, NAME_COLUMNS } from "./headers.js";

export type SheetColumns = Partial<Record<ColumnName, TableColumn>>;

const SIGN = /^(?:(\+|plus|add|pos(?:itive?)?)|[-−–]|minus|sub(?:tract)?|neg(?:ative?)?)$/i;
const ROW_NUMBER =
  /^(?:no|nr|#|pos|lp|line|row|ref|rev|(?:item|part|drawing|dwg)[ .]*(?:no|nr|number|#))?\.?$/i;
/** As `tolerances.csv` has them. */
const EARLIER = /^old /;
const LIKE_A_TOLERANCE = /tol|dev|abma|odch|±|\+/i;
const LIKE_A_KIND = /^(?:(?:true )?position|run-?out|rundlauf|planlauf|⌖|↗)$/i;
const LIKE_A_SWITCH = /^(?:incl|excl|used?\b|activ|aktiv|omit|ignore)/i;

export function signAsNumber(text: string): string {
  return text.replace(SIGN, (_, plus) => (plus ? "1" : "-1"));
}

function textsOf({ cells }: TableColumn): string[] {
  return [...cells].map(String).filter((text) => text !== "");
}

function holdsMostly(column: TableColumn, test: (text: string) => boolean): boolean {
  const texts = textsOf(column);
  return 2 * texts.filter(test).length > texts.length;
}

/** What a column that is not understood may hold, of all that would change the sum. */
function suspicionOf(column: TableColumn, found: SheetColumns): string | undefined {
  const texts = textsOf(column);
  const hasSigns =
    found.direction ??
    [found.nominal, found.factor].some((each) => each && textsOf(each).some((text) => /^[-−–]/.test(text)));
  if (!hasSigns && new Set(texts).size <= 2 && new Set(column.cells).size > 1) return "direction";
  if (texts.some((text) => LIKE_A_KIND.test(text))) return "kind";
  const stated = [found.upper, found.tolerance, found.class, found.max].flatMap((each) => each ?? []);
  const isBesideNone = [...column.cells].some(
    (cell, row) => isValue(cell) && stated.every(({ cells }) => cells.at(row) === ""),
  );
  const hasOwn = found.nominal && textsOf(found.nominal).every((text) => !isValue(text));
  return isBesideNone && !hasOwn && (stated.length === 0 || LIKE_A_TOLERANCE.test(column.label))
    ? "± tolerance"
    : undefined;
}

/** `warn` is told of the columns of numbers that are not used. One that the study names or tests is no doubt. */
export function sortColumns(
  table: UserTable,
  where: string | undefined,
  warn: (text: string) => void,
): SheetColumns {
  const found: SheetColumns = Object.fromEntries(
    table.columns.flatMap((each) => (each.name ? [[each.name, each]] : [])),
  );
  const { plusMinus, dimension, size } = found;
  const isOfSigns = plusMinus && holdsMostly(plusMinus, (text) => SIGN.test(text) || /^[+-]1$/.test(text));
  found[isOfSigns && !found.direction ? "direction" : "tolerance"] ??= plusMinus;
  found.nominal ??= [size, dimension].find(
    (each) => each && holdsMostly(each, (text) => startsAsNumber(text.replace(/^Ø/i, ""))),
  );
  const named = [...Object.keys(NAME_COLUMNS), "dimension"]
    .flatMap((name) => found[name as ColumnName] ?? [])
    .filter((each) => each !== found.nominal);
  const isOpen = (column: TableColumn): boolean =>
    (column.name ?? column.givenName) === undefined &&
    !EARLIER.test(column.label) &&
    !isReadBy(where, column);
  const others = table.columns.filter(isOpen);
  const isText = (column: TableColumn): boolean =>
    holdsMostly(column, (text) => !isValue(text) && !SIGN.test(text));
  found.name = [...named, ...others.slice(0, 1)].find(isText) ?? named.at(0);
  if (!found.nominal && !(found.min && found.max))
    refuseHeaders(
      table,
      "no column holds the nominal sizes",
      'Head it "nominal", or name it in the study, as in "columns: { nominal: … }".',
    );

  const idle = others.filter((each) => each !== found.name && !ROW_NUMBER.test(each.label));
  for (const column of idle) {
    const header = quoted(column.header);
    const name = suspicionOf(column, found);
    const otherwise = `If not, write columns: { note: ${header} }.`;
    if (LIKE_A_SWITCH.test(column.label))
      refuseColumn(
        table,
        column,
        `the column ${header} may say which rows count`,
        `If it does, name it under columns, and test it with where. ${otherwise}`,
      );
    if (name)
      refuseColumn(
        table,
        column,
        `the column ${header} is not understood, and may hold the ${name}`,
        `If it does, write columns: { ${name.replace("± ", "")}: ${header} }. ${otherwise}`,
      );
  }
  const unused = idle.filter((column) => holdsMostly(column, isValue)).map(({ header }) => quoted(header));
  if (unused.length > 0) warn(`The stack does not use ${listed(unused)}`);
  return found;
}
