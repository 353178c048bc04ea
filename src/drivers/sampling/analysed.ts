import type { Problem, Slot } from "../../study/problem.js";
import { freeInputs, isStatistic, scatters, slotsOfKind, upstreamOf } from "../../study/problem-queries.js";

/** The outputs that have statistics: numbers and conditions, but no variable that is held at the best design. */
export function analysedOutputs(problem: Problem): Slot[] {
  return problem.outputs.filter((slot) => {
    const { type, section, definition } = problem.quantities[slot];
    return type !== "word" && !(section === "variables" && definition.kind === "constant");
  });
}

/** Whether an output is a constant of the design by its very definition, so that nobody expects it to vary. */
export function isConstantOfDesign(problem: Problem, slot: Slot): boolean {
  const upstream = upstreamOf(problem, [slot]);
  const isOfDesign = upstream.some(
    (other) => isStatistic(problem, other) || problem.quantities[other].section === "variables",
  );
  const isFree = slotsOfKind(problem, "variable").some((variable) => upstream.includes(variable));
  return isOfDesign && !isFree && !scatters(problem, slot);
}

/** The drawn inputs whose values have an order. */
export function rankedInputs(problem: Problem): Slot[] {
  return freeInputs(problem).filter((slot) => problem.quantities[slot].type !== "word");
}

export function doesNotVary(problem: Problem, slot: Slot): string {
  return `${problem.quantities[slot].name} does not vary, so it has no sensitivity to any input.`;
}
