import { quoted, refuseFile } from "../mistakes.js";
import type { CellList } from "./cell-list.js";
import type { RawCell, Undecoded } from "./grid.js";

export interface TableColumn {
  /** As typed, with the unit from a second row added. */
  header: string;
  /** The header without its unit. */
  label: string;
  unit?: string;
  /** The name that the label stands for, if it is one of those looked for. */
  name?: string;
  /** The name that `columns` gives it, whether or not that is looked for. */
  givenName?: string;
  /** Counted from 1. */
  position: number;
  cells: CellList;
}

/** Rows of the file that are not rows of the table, all for one reason. */
export interface LeftOut {
  /** Follows "3 rows" and "1 row" alike. */
  reason: string;
  count: number;
  /** The first few. */
  examples: { line: number; text: string }[];
}

/** A user's table, with its cells as they were typed. */
export interface UserTable {
  /** For messages. */
  file: string;
  delimiter?: string;
  /** Of a workbook with several sheets. */
  sheet?: string;

  undecoded?: Undecoded;
  /** If there is no header, the first row's. */
  headerLine: number;
  /** Then each column's position is its header. */
  isHeaderless?: boolean;
  unitLine?: number;
  /** The titles and comments above the data. */
  preamble: { cells: RawCell[]; line: number }[];
  /** Each row's line in the file. */
  lines: number[];
  columns: TableColumn[];
  leftOut: LeftOut[];
  /** Whole sentences, among them one for each entry of `leftOut` but titles and comments. */
  warnings: string[];
}

const MOST_LISTED_HEADERS = 40;

/** For a refusal. */
export function headersFound({ columns, undecoded, isHeaderless }: UserTable): string {
  if (isHeaderless) return `with no header, the columns are numbered from 1 to ${columns.length}`;
  const headers = columns.filter(({ header }) => header !== "").map(({ header }) => quoted(header));
  const unlisted = headers.length - MOST_LISTED_HEADERS;
  const ending = unlisted > 0 ? ` and ${unlisted} more` : "";
  const damage = undecoded
    ? ` (line ${undecoded.line} is not ${undecoded.encoding} text: save the file as UTF-8, or set encoding)`
    : "";
  return `the headers are ${headers.slice(0, MOST_LISTED_HEADERS).join(", ")}${ending}${damage}`;
}

/** Refuses a table at its header, and lists what that has. */
export function refuseHeaders(table: UserTable, cause: string, mend?: string): never {
  refuseFile(table.file, `${cause}; ${headersFound(table)}`, mend, table.headerLine);
}

/** Of a table that this program wrote: why each row was invalid, or "". */
export function earlierVerdicts({ columns }: UserTable): CellList | undefined {
  const find = (header: string): TableColumn | undefined => columns.find((each) => each.header === header);
  return find("feasible") && find("invalid")?.cells;
}
