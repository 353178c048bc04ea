import type { ModelCall, Problem, Slot } from "../problem/problem.js";
import { isInRange } from "../problem/queries.js";
import type { ModelBinder } from "./computations/computation.js";
import { Evaluator } from "./evaluator.js";
import { columnOf, type Rows, sliceRows } from "./rows.js";

/** One model alone, on at most a block of rows. */
export interface CallRequest {
  count: number;
  /** An index into `Problem.calls`. */
  call: number;
  /** A column for each of `inputSlots`, one after the other. */
  inputs: Float64Array;
  wanted: Slot[];
}

export interface CallResult {
  rows: Rows;
  /** How long the model took. */
  ms: number;
}

export function inputSlots(call: ModelCall): Slot[] {
  return [...new Set(call.inputs.flatMap(({ slot }) => slot ?? []))];
}

export function callRunner(
  problem: Problem,
  binders: ModelBinder[],
): (request: CallRequest) => Promise<CallResult> {
  const idleByPlan = new Map<string, Evaluator[]>();
  return async ({ count, call, inputs, wanted }) => {
    const given = inputSlots(problem.calls[call]);
    const key = `${call}/${wanted}`;
    const idle = idleByPlan.get(key) ?? [];
    idleByPlan.set(key, idle);
    const evaluator =
      idle.pop() ?? new Evaluator(problem, binders, { given, wanted, calls: [call], omitsCases: true });
    for (const [index, slot] of given.entries())
      evaluator.column(slot).set(inputs.subarray(index * count, (index + 1) * count));
    const started = performance.now();
    await evaluator.evaluate(count);
    const result = { ms: performance.now() - started, rows: sliceRows(evaluator.view(count), 0, count) };
    idle.push(evaluator);
    return result;
  };
}

/** What a model's `evaluate` takes in one row. Undefined where an input is out of its range. */
export function inputsIn(
  rows: Rows,
  row: number,
  call: ModelCall,
): Record<string, number | string> | undefined {
  const inputs: Record<string, number | string> = {};
  for (const { name, slot, range, optional, options } of call.inputs) {
    if (slot === undefined) continue;
    const value = columnOf(rows, slot)[row];
    if (optional && Number.isNaN(value)) continue;
    if (range && !isInRange(value, range)) return undefined;
    inputs[name] = options ? options[value] : value;
  }
  return inputs;
}
