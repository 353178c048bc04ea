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

async function rowsOf(evaluator: Evaluator, inputs: Map<Slot, number>, count: number): Promise<Rows> {
  for (const [slot, value] of inputs) evaluator.column(slot).fill(value, 0, count);
  await evaluator.evaluate(count);
  return sliceRows(evaluator.view(count), 0, count);
}

/** Evaluates single designs with the engine that the command uses. The problem must have no foreign calls. */
export class Calculator {
  private planned?: { key: string; evaluator: Evaluator };

  constructor(
    private readonly problem: Problem,
    private readonly wanted: Slot[],
  ) {}

  /** Whatever `inputs` leaves out follows from the study: a default, a nominal value or a median. */
  async at(inputs: Map<Slot, number>): Promise<Rows> {
    const given = [...inputs.keys()];
    if (this.planned?.key !== given.join()) {
      this.planned = {
        key: given.join(),
        evaluator: evaluatorFor(this.problem, { given, wanted: this.wanted }),
      };
    }
    return rowsOf(this.planned.evaluator, inputs, 1);
  }

  /** A row for each probability, with every uncertain input at that quantile. */
  async atQuantiles(inputs: Map<Slot, number>, probabilities: number[]): Promise<Rows> {
    const drawn = slotsOfKind(this.problem, "uncertain").filter((slot) => !inputs.has(slot));
    const evaluator = evaluatorFor(this.problem, { given: [...inputs.keys()], drawn, wanted: drawn });
    for (const slot of drawn) evaluator.probabilities(slot).set(probabilities);
    return rowsOf(evaluator, inputs, probabilities.length);
  }
}
