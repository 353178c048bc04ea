import { boundedInputs } from "../../engine/inner-samples.js";
import { normalCdf } from "../../numeric/probability/normal.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { listed } from "../../wording/format.js";
import { namesOf } from "./analysed.js";

/** An input without limits is taken as far as a tolerance with a cpk of 1 reaches. */
const TAIL = normalCdf(-3);

export function hasTails(problem: Problem, slot: Slot): boolean {
  return problem.quantities[slot].definition.kind === "uncertain" && !boundedInputs(problem).includes(slot);
}

/** The probabilities at the two ends of an input's range. */
export function rangeOf(problem: Problem, slot: Slot): [number, number] {
  return hasTails(problem, slot) ? [TAIL, 1 - TAIL] : [0, 1];
}

/** Says where the inputs without limits were cut off, if there are any. */
export function tailsNote(
  problem: Problem,
  inputs: Slot[],
  what: string,
  probabilitiesOf: (slot: Slot) => number[],
): string[] {
  const tailed = inputs.filter((slot) => hasTails(problem, slot));
  if (tailed.length === 0) return [];
  const shown = probabilitiesOf(tailed[0]).map((probability) => String(Number(probability.toFixed(5))));
  const quantiles = shown.length > 8 ? `${shown[0]} to ${shown.at(-1)}, evenly spaced` : listed(shown);
  return [
    `For want of limits, the ${what} of ${namesOf(problem, tailed)} are at the quantiles ${quantiles}.`,
  ];
}
