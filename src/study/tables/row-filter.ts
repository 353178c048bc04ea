import { formulaValue } from "../../problem/formulas.js";
import type { Formula } from "../../problem/problem.js";
import { compileScalar } from "../expressions/compile.js";
import { namesInText } from "../expressions/syntax.js";
import { PURE, requireType, type Traits, unitTraits } from "../expressions/term.js";
import { catchRefusal, MistakeLog, quoted, refuseFile } from "../mistakes.js";
import { Scope } from "../scope.js";
import { apparentType, columnUnit, readWithGaps } from "./column-values.js";
import { rememberMarks } from "./decimal-marks.js";
import { looseName } from "./header.js";
import { leaveOut } from "./left-out.js";
import { refuseHeaders, type TableColumn, type UserTable } from "./user-table.js";

/** NaN stands for an empty cell. */
function readColumn(table: UserTable, column: TableColumn, scope: Scope): [Traits, Float64Array] {
  const type = apparentType(column);
  if (type === "word") {
    const values = Float64Array.from(column.cells, (cell) => scope.wordIndex(String(cell)));
    return [{ ...PURE, type, words: [...new Set(values)].map((index) => scope.words[index]) }, values];
  }
  const unit = type === "number" ? columnUnit(table, column) : undefined;
  return [unit ? unitTraits(unit) : { ...PURE, type }, readWithGaps(table, column, unit)];
}

type RowFunction = (row: number) => number;

/** Gives the condition, and the values of the columns that it reads. `key` is for messages. */
export function compileCondition(
  table: UserTable,
  where: string,
  key = "where",
): [RowFunction, Float64Array[]] {
  const log = new MistakeLog(() => ({ file: table.file }));
  const scope = new Scope(log, () => false);
  const columns = new Map<string, Float64Array>();
  for (const name of new Set(namesInText(where))) {
    const column = table.columns.find((each) => each.name === name);
    if (!column && /^(?:pi|π|true|false)$/i.test(name)) continue;
    if (!column) {
      const mend = 'Give a header a name under "columns". A word goes in quotes, as in lot == "A".';
      refuseHeaders(table, `${key}: there is no column ${quoted(name)}`, mend);
    }
    const [traits, values] = readColumn(table, column, scope);
    columns.set(name, values);
    const definition = { kind: "constant", value: Number.NaN } as const;
    scope.declare(name, { section: "default", path: [], build: () => ({ definition, traits }) });
  }
  const { formula } = catchRefusal(
    () => requireType(compileScalar(where, scope), "condition", "it"),
    ({ message, mend }) => refuseFile(table.file, `${key}: ${message}`, mend),
  );
  const bySlot = scope.quantities.map(({ name, definition }): RowFunction => {
    const values = columns.get(name);
    if (values) return (row) => values[row];
    if (definition.kind === "formula") return (row) => valueIn(row, definition.formula);
    return refuseFile(table.file, `${key}: only arithmetic on a row's own cells can be used here`);
  });
  const valueIn = (row: number, part: Formula): number => formulaValue(part, (slot) => bySlot[slot](row));
  table.warnings.push(...log.warnings);
  return [(row) => valueIn(row, formula), [...columns.values()]];
}

/** Keeps the rows that meet a `where`. */
export function filterRows(table: UserTable, where: string): void {
  const [condition, columns] = compileCondition(table, where);
  const reasons = { unmet: `not meeting ${quoted(where)}`, empty: `with an empty cell in ${quoted(where)}` };
  const kept: number[] = [];
  for (const [row, line] of table.lines.entries()) {
    if (condition(row) === 1) kept.push(row);
    else
      leaveOut(
        table,
        columns.some((values) => Number.isNaN(values[row])) ? reasons.empty : reasons.unmet,
        line,
      );
  }
  if (kept.length === 0) refuseFile(table.file, `where: no row meets ${quoted(where)}`);
  rememberMarks(table);
  table.lines = kept.map((row) => table.lines[row]);
  for (const column of table.columns) column.cells = column.cells.pick(kept);
}

/** Whether a condition such as `where` names the column. */
export function isReadBy(condition: unknown, { givenName, label }: TableColumn): boolean {
  return namesInText(condition).some((name) => looseName(name) === looseName(givenName ?? label));
}
