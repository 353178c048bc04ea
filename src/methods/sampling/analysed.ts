import type { Problem, Slot } from "../../problem/problem.js";
import { freeInputs, isStatistic, scatters, slotsOfKind, upstreamOf } from "../../problem/queries.js";
import { Refusal } from "../../study/mistakes.js";
import { someOf } from "../../wording/format.js";
import type { StepSetting } from "../driver.js";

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

export const NOTHING_VARIES = "No output can vary with the inputs here. Name one that does under outputs.";

/** The outputs that have a sensitivity. */
export function varyingOutputs(problem: Problem): Slot[] {
  return analysedOutputs(problem).filter((slot) => !isConstantOfDesign(problem, slot));
}

/** The inputs that a step draws: after a search, only the uncertain ones. Refuses a study without any. */
export function inputsToVary(driver: string, { problem, followsSearch }: StepSetting): Slot[] {
  const inputs = followsSearch ? slotsOfKind(problem, "uncertain") : freeInputs(problem);
  if (inputs.length > 0) return inputs;
  if (!followsSearch)
    throw new Refusal(
      `${driver} has no input to vary`,
      "Give some inputs a range, under variables or uncertain.",
    );
  throw new Refusal(
    `${driver} has no input to vary, since the search before it fixes the variables`,
    "Add uncertain inputs, put this step first, or use local.",
  );
}

const MOST_NAMED = 20;

export function namesOf(problem: Problem, slots: Slot[]): string {
  const names = slots.map((slot) => problem.quantities[slot].name);
  return someOf(names, MOST_NAMED);
}

/** For the methods that share out the variance among the inputs. */
export function refuseCorrelated(driver: string, problem: Problem): void {
  if (!problem.correlation) return;
  const cause = problem.correlation.pairings ? "paired, and any correlations" : "the correlations";
  throw new Refusal(
    `${driver} needs independent inputs, and ${namesOf(problem, problem.correlation.slots)} are correlated`,
    `Use monte-carlo, whose rank correlations and first-order indices allow for that, or remove ${cause}.`,
  );
}

/** For the methods that move one input at a time. */
export function correlationsIgnored(driver: string, problem: Problem): string[] {
  if (!problem.correlation) return [];
  const names = namesOf(problem, problem.correlation.slots);
  const pairing = problem.correlation.pairings ? ", and that inputs are paired" : "";
  return [`${driver} moves one input at a time, so it ignores the correlations of ${names}${pairing}.`];
}
