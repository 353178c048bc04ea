import type { Evaluator } from "../engine/evaluator.js";
import { planEvaluator } from "../engine/plan-evaluator.js";
import { type Rows, sliceRows } from "../engine/rows.js";
import { bindModel } from "../engine/steps/model-step.js";
import type { AnyModel } from "../models/define-model.js";
import { findBuiltInModel } from "../models/index.js";
import type { ModelCall, Problem, Slot } from "../study/problem.js";

function builtInModelOf({ source }: ModelCall): AnyModel | undefined {
  return source.kind === "built-in" ? findBuiltInModel(source.name) : undefined;
}

/** The calls that a report cannot make, since it carries only the built-in models. */
export function foreignCalls(problem: Problem): ModelCall[] {
  return problem.calls.filter((call) => !builtInModelOf(call));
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
    const { problem, wanted } = this;
    const given = [...inputs.keys()];
    if (this.planned?.key !== given.join()) {
      const binders = problem.calls.map((call) => bindModel(builtInModelOf(call) as AnyModel));
      this.planned = { key: given.join(), evaluator: planEvaluator(problem, binders, { given, wanted }) };
    }
    const { evaluator } = this.planned;
    for (const [slot, value] of inputs) evaluator.column(slot)[0] = value;
    await evaluator.evaluate(1);
    return sliceRows(evaluator.view(1), 0, 1);
  }
}
