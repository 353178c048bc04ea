// The rows of a life test whose parts had not yet failed.
import { quoted, refuseFile } from "../mistakes.js";
import type { MeasuredSpec } from "../schema.js";
import { startsAsNumber } from "./cell-kinds.js";
import { refuseColumn } from "./column-values.js";
import { looseName } from "./header.js";
import { compileCondition, isReadBy } from "./row-filter.js";
import type { TableColumn, UserTable } from "./user-table.js";

/** In English, German and Polish, as `looseName` spells them. */
const SUSPENDED = new RegExp(
  "^(suspended|(right)?censored|survived|survivor|runout|(not|un)failed|nofailure|" +
    "durchl(ä|ae)ufer|(rechts)?zensiert|überlebt|nichtausgefallen|keinausfall|" +
    "(ucięt|o?cenzurowan|nieuszkodzon|zawieszon)[yae])$",
);
/** These also stand in logs of loads, so they count only for a fit. */
const PERHAPS_SUSPENDED = /^(suspension|(still)?running|stopped|aborted|intact|läuft(noch)?|abgebrochen)$/;
const FAILURE_HEADER = /^(status|failed|failure|event|ausgefallen|ausfall)$/;
const FAILED = /^(f|fail(ed|ure)?|broken?|ausgefallen|ausfall|bruch)$/;
const [YES, NO] = [/^(1|true|y(es)?|x|ja|tak)$/, /^(0|false|no?|nein|nie)$/];
const ALL_FAILED = "If no row is a suspension, write suspended: false.";

/** The different cells in these rows that seem to mark a suspension. */
function marksIn({ cells, label }: TableColumn, rows: number[], isFitted: boolean): string[] {
  const header = looseName(label).replace(/\?$/, "");
  const flag = SUSPENDED.test(header) ? YES : isFitted && FAILURE_HEADER.test(header) ? NO : undefined;
  const typed = new Set<string>();
  for (const row of rows) {
    const cell = String(cells.at(row));
    if (startsAsNumber(cell) && !(flag && /^[01]$/.test(cell))) return [];
    typed.add(cell);
  }
  // Beside "failed", any other word may mean the opposite.
  const hasFailed = [...typed].some((cell) => FAILED.test(looseName(cell)));
  return [...typed].filter((cell) => {
    const word = looseName(cell);
    const isLikely =
      PERHAPS_SUSPENDED.test(word) || (hasFailed && word !== "" && !FAILED.test(word) && typed.size <= 3);
    return SUSPENDED.test(word) || flag?.test(word) || (isFitted && isLikely);
  });
}

function askAbout(table: UserTable, column: TableColumn, marks: string[], isFitted: boolean): never {
  const own = column.givenName ?? column.label;
  const name = /^\p{L}[\p{L}\d_]*$/u.test(own) ? own : "status";
  const literal = (mark: string): string =>
    /^(0|1|true|false)$/i.test(mark) ? mark.toLowerCase() : `"${mark}"`;
  const keys = [
    ...(isFitted ? [] : ["fit: weibull"]),
    ...(name === own ? [] : [`columns: { status: "${column.header}" }`]),
    `suspended: ${marks.map((mark) => `${name} == ${literal(mark)}`).join(" or ")}`,
  ];
  refuseColumn(
    table,
    column,
    `the column ${quoted(column.header)} has ${quoted(marks[0])}, which may mark parts that had not yet failed`,
    `If it does, write ${keys.join(", ")}. ${ALL_FAILED}`,
  );
}

/** Those of the `rows` that the study marks as suspended. A table that seems to have others is asked about. */
export function suspendedRows(table: UserTable, rows: number[], spec: MeasuredSpec): Set<number> {
  const { suspended, where, fit } = spec;
  if (String(suspended) === "false") return new Set();
  const marked = new Set<number>();
  if (suspended !== undefined) {
    const [condition, columns] = compileCondition(table, String(suspended), "suspended");
    for (const row of rows) {
      if (columns.some((values) => Number.isNaN(values[row])))
        refuseFile(table.file, "suspended: a cell that it reads is empty", "Fill it in.", table.lines[row]);
      if (condition(row) === 1) marked.add(row);
    }
    if (marked.size === 0)
      refuseFile(table.file, `suspended: no row meets ${quoted(String(suspended))}`, ALL_FAILED);
  }
  const failed = rows.filter((row) => !marked.has(row));
  for (const column of table.columns) {
    if (suspended === undefined) {
      const marks = isReadBy(where, column) ? [] : marksIn(column, rows, fit !== undefined);
      if (marks.length > 0) askAbout(table, column, marks, fit !== undefined);
    } else if (isReadBy(suspended, column)) {
      const missed = marksIn(column, failed, false)[0];
      const cause = `suspended: the rows with ${quoted(missed ?? "")} do not meet it, and would count as failures`;
      if (missed) refuseColumn(table, column, cause, "Make it hold for every part that had not yet failed.");
    }
  }
  return marked;
}
