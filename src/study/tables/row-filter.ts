import { applyOperation } from "../../numeric/operations.js";
import type { Formula } from "../../problem/problem.js";
import { compileScalar } from "../expressions/compile.js";
import { namesIn, parseExpression } from "../expressions/syntax.js";
import { PURE, requireType, type Traits, unitTraits } from "../expressions/term.js";
import { MistakeLog, quoted, Refusal, refuseFile, StudyError } from "../mistakes.js";
import { Scope } from "../scope.js";
import { apparentType, columnUnit, readConditions, readNumbers, refuseFaults } from "./column-values.js";
import { rememberMarks } from "./decimal-marks.js";
import { leaveOut } from "./left-out.js";
import { headersFound, type TableColumn, type UserTable } from "./user-table.js";

/** The names in a `where`, which the table's columns may have. */
export function namesInCondition(where: string | undefined): string[] {
  try {
    return where === undefined ? [] : namesIn(parseExpression(where, () => false));
  } catch (error) {
    // It is reported when the condition is compiled.
    if (error instanceof Refusal) return [];
    throw error;
  }
}

/** NaN stands for an empty cell. */
function readColumn(table: UserTable, column: TableColumn, scope: Scope): [Traits, Float64Array] {
  const type = apparentType(column);
  if (type === "word") {
    const values = Float64Array.from(column.cells, (cell) => scope.wordIndex(String(cell)));
    return [{ ...PURE, type, words: [...new Set(values)].map((index) => scope.words[index]) }, values];
  }
  const unit = type === "number" ? columnUnit(table, column) : undefined;
  const { values, faults } = unit ? readNumbers(table, column, unit) : readConditions(column);
  const wrong = faults.filter(({ kind }) => kind !== "empty");
  refuseFaults(table, column, wrong);
  return [unit ? unitTraits(unit) : { ...PURE, type }, values];
}

type RowFunction = (row: number) => number;

function rowFunction(formula: Formula, scope: Scope, columns: Map<string, Float64Array>): RowFunction {
  if (formula.op === "number") return () => formula.value;
  if ("operands" in formula) {
    const operands = formula.operands.map((operand) => rowFunction(operand, scope, columns));
    const { op } = formula;
    return (row) =>
      applyOperation(
        op,
        operands.map((operand) => operand(row)),
      );
  }
  if (formula.op === "slot") {
    const { name, definition } = scope.quantities[formula.slot];
    const values = columns.get(name);
    if (values) return (row) => values[row];
    if (definition.kind === "formula") return rowFunction(definition.formula, scope, columns);
  }
  throw new Refusal("only arithmetic on a row's own cells can be used here");
}

/** Gives the condition, and the values of the columns that it reads. */
function compileCondition(table: UserTable, where: string): [RowFunction, Float64Array[]] {
  const log = new MistakeLog(() => ({ file: table.file }));
  const scope = new Scope(log, () => false);
  const columns = new Map<string, Float64Array>();
  for (const name of new Set(namesInCondition(where))) {
    const column = table.columns.find((each) => each.name === name);
    if (!column && /^(?:pi|π|true|false)$/i.test(name)) continue;
    if (!column) {
      const cause = `where: there is no column ${quoted(name)}; ${headersFound(table)}`;
      const mend = 'Give a header a name under "columns". A word goes in quotes, as in lot == "A".';
      refuseFile(table.file, cause, mend, table.headerLine);
    }
    const [traits, values] = readColumn(table, column, scope);
    columns.set(name, values);
    const definition = { kind: "constant", value: Number.NaN } as const;
    scope.declare(name, { section: "default", path: [], build: () => ({ definition, traits }) });
  }
  try {
    const { formula } = requireType(compileScalar(where, scope), "condition", "it");
    table.warnings.push(...log.warnings);
    return [rowFunction(formula, scope, columns), [...columns.values()]];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new StudyError([{ file: table.file, cause: `where: ${error.message}`, mend: error.mend }]);
  }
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
