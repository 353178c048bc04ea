// Which column of a stack's sheet holds what. A column that is missed would change the sum in silence, so doubts are refused.
import { listed } from "../../wording/format.js";
import { quoted } from "../mistakes.js";
import { isValue } from "../tables/cell-kinds.js";
import { apparentType, refuseColumn } from "../tables/column-values.js";
import type { RawCell } from "../tables/grid.js";
import { refuseHeaders, type TableColumn, type UserTable } from "../tables/user-table.js";
import { type ColumnName, NAME_COLUMNS } from "./headers.js";

export type SheetColumns = Partial<Record<ColumnName, TableColumn>>;

export const SIGN = /^(?:(\+|plus|add|pos(?:itive)?)|[-−–]|minus|sub(?:tract)?|neg(?:ative)?)$/i;
const ROW_NUMBER =
  /^(?:no|nr|#|pos|lp|line|row|ref|rev|(?:item|part|drawing|dwg)[ .]*(?:no|nr|number|#))?\.?$/i;
/** As `tolerances.csv` has them. */
const EARLIER = /^old /;
const LIKE_A_TOLERANCE = /tol|dev|abma|odch|±|\+/i;

function holdsOnly({ cells }: TableColumn, test: (cell: RawCell) => boolean): boolean {
  const filled = [...cells].filter((cell) => cell !== "");
  return filled.length > 0 && filled.every(test);
}

function holdsSigns(column: TableColumn): boolean {
  return holdsOnly(column, (cell) => SIGN.test(String(cell)));
}

/** `warn` is told of the columns of numbers that are not used. */
export function sortColumns(table: UserTable, warn: (text: string) => void): SheetColumns {
  const found: SheetColumns = Object.fromEntries(
    table.columns.flatMap((each) => (each.name ? [[each.name, each]] : [])),
  );
  // "+/-" heads a direction as often as a tolerance.
  if (found.tolerance && !found.direction && holdsSigns(found.tolerance))
    [found.direction, found.tolerance] = [found.tolerance, undefined];
  if (found.dimension && apparentType(found.dimension) === "number") found.nominal ??= found.dimension;
  const named = [...Object.keys(NAME_COLUMNS), "dimension"].flatMap(
    (name) => found[name as ColumnName] ?? [],
  );
  const others = table.columns.filter((each) => each.name === undefined && !EARLIER.test(each.label));
  const isText = (column: TableColumn): boolean => apparentType(column) === "word" && !holdsSigns(column);
  found.name = [...named, ...others.slice(0, 1)].find(isText) ?? named.find((each) => each !== found.nominal);
  if (!found.nominal) refuseHeaders(table, "no column holds the nominal sizes", mendFor("nominal"));

  const hasTolerances = found.upper ?? found.lower ?? found.tolerance ?? found.class;
  const idle = others.filter((each) => each !== found.name && !ROW_NUMBER.test(each.label));
  for (const column of idle) {
    const ask = (name: string): never =>
      refuseColumn(
        table,
        column,
        `the column ${quoted(column.header)} is not understood, and may hold the ${name}`,
        `${mendFor(name)} If it does not, remove it.`,
      );
    const cells = [...column.cells];
    const isBesideNone = (cell: RawCell, row: number): boolean =>
      isValue(cell) &&
      [found.upper, found.tolerance, found.class].every((each) => (each?.cells.at(row) ?? "") === "");
    if (
      !found.direction &&
      holdsOnly(column, (cell) => SIGN.test(String(cell)) || /^[+-]?1$/.test(String(cell)))
    )
      ask("direction");
    if ((!hasTolerances || LIKE_A_TOLERANCE.test(column.label)) && cells.some(isBesideNone)) ask("tolerance");
  }
  const unused = idle.filter((column) => holdsOnly(column, isValue)).map(({ header }) => quoted(header));
  if (unused.length > 0) warn(`The stack does not use ${listed(unused)}`);
  return found;
}

function mendFor(name: string): string {
  return `Head it "${name}", or name it in the study, as in "columns: { ${name}: … }".`;
}
