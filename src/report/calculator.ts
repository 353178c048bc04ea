import type { Evaluator } from "../engine/evaluator.js";
import { binderAtHand } from "../engine/inline-executor.js";
import { type EvaluatorRequest, planEvaluator } from "../engine/plan-evaluator.js";
import { type Rows, sliceRows } from "../engine/rows.js";
import { modelAtHand } from "../problem/model-code.js";
import type { ModelCall, Problem, Slot } from "../problem/problem.js";
import { slotsOfKind } from "../problem/queries.js";

/** The calls that a report cannot make, since it carries only the built-in models. */
export function foreignCalls(problem: Problem): ModelCall[] {
  return problem.calls.filter(({ source }) => !modelAtHand(source));
}

export function evaluatorFor(problem: Problem, request: EvaluatorRequest): Evaluator {
  const binders = problem.calls.map((call) => binderAtHand(call));
  return planEvaluator(problem, binders, request);
}

/**
 * Evaluates one design with the engine that the command uses. The problem must have no foreign calls.
 * Whatever `inputs` leaves out follows from the study: a default, a nominal value or a median.
 */
export async function rowAt(
  problem: Problem,
  wanted: Slot[],
  inputs: Map<Slot, number> = new Map(),
): Promise<Rows> {
  const evaluator = evaluatorFor(problem, { given: [...inputs.keys()], wanted });
  for (const [slot, value] of inputs) evaluator.column(slot)[0] = value;
  await evaluator.evaluate(1);
  return sliceRows(evaluator.view(1), 0, 1);
}

/** A row for each probability, with every uncertain input at that quantile. */
export async function rowsAtQuantiles(problem: Problem, probabilities: number[]): Promise<Rows> {
  const drawn = slotsOfKind(problem, "uncertain");
  const evaluator = evaluatorFor(problem, { drawn, wanted: drawn });
  for (const slot of drawn) evaluator.probabilities(slot).set(probabilities);
  await evaluator.evaluate(probabilities.length);
  return evaluator.view(probabilities.length);
}
