import { Evaluator } from "../engine/evaluator.js";
import type { Problem, Slot } from "../problem/problem.js";
import { slotsOfKind, sourcesOf } from "../problem/queries.js";

/** The value of each quantity that follows from the study's text alone, without a model. */
export async function fixedValues(problem: Problem): Promise<Map<Slot, number>> {
  const fixed = new Set(slotsOfKind(problem, "constant"));
  for (const [slot, { definition }] of problem.quantities.entries()) {
    const isPlain = ["constant", "formula", "iso-limit"].includes(definition.kind);
    if (isPlain && sourcesOf(problem, slot).every((source) => fixed.has(source))) fixed.add(slot);
  }
  const evaluator = new Evaluator(problem, [], { wanted: [...fixed], calls: [], blockRows: 1 });
  await evaluator.evaluate(1);
  return new Map([...fixed].map((slot) => [slot, evaluator.column(slot)[0]]));
}
