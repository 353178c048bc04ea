// Between the estimators of rare failures, which see points and margins, and the engine, which sees columns.

import { OPERATIONS } from "../numeric/operations.js";
import type { LimitState, NormalPoint, Sample } from "../numeric/reliability/limit-state.js";
import type { FailureMode } from "../problem/failure-modes.js";
import type { Formula, Slot } from "../problem/problem.js";
import { columnOf, type Rows } from "./rows.js";

/** Something of each way of failing, and of each boundary. */
function byKind<Value>(modes: FailureMode[], read: (mode: FailureMode) => Value): Value[][] {
  return [false, true].map((kind) => modes.filter(({ isBoundary = false }) => isBoundary === kind).map(read));
}

/** What the estimators know of the ways of failing. */
export function limitStateOf(modes: FailureMode[], drawn: Slot[]): LimitState {
  const [failures, boundaries] = byKind(modes, ({ dimensions }) => dimensions);
  return { dimensions: drawn.length, modes: failures, boundaries };
}

/** Modes share their parts, which `known` keeps from being computed again. */
export function valuesOf(
  formula: Formula,
  rows: Rows,
  known: Map<Formula, Float64Array> = new Map(),
): Float64Array {
  if (formula.op === "slot") return columnOf(rows, formula.slot);
  const kept = known.get(formula);
  if (kept) return kept;
  const values = new Float64Array(rows.count);
  if (formula.op === "number") {
    values.fill(formula.value);
  } else if (formula.op === "lookup") {
    const table = new Map(formula.table);
    values.set(valuesOf(formula.word, rows, known).map((word) => table.get(word) ?? Number.NaN));
  } else {
    const operation: (a: number, b: number, c: number) => number = OPERATIONS[formula.op];
    const [a, b, c] = formula.operands.map((operand) => valuesOf(operand, rows, known));
    for (let row = 0; row < rows.count; row++) values[row] = operation(a[row], b?.[row], c?.[row]);
  }
  known.set(formula, values);
  return values;
}

/** `rows` are the points, evaluated. An invalid one has no margins. */
export function samplesOf(
  points: NormalPoint[],
  rows: Rows,
  modes: FailureMode[],
  failsAt: (row: number) => boolean,
): Sample[] {
  const known = new Map<Formula, Float64Array>();
  const [columns, levels] = byKind(modes, ({ margin }) => valuesOf(margin, rows, known));
  return points.map((point, row) => ({
    point,
    fails: failsAt(row),
    margins: columns.map((column) => (rows.notes.codes[row] < 0 ? Number.NaN : column[row])),
    levels: levels.map((column) => column[row]),
  }));
}
