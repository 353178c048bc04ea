// Which way a quantity moves with an input, as its formulas read. This is a guess to start a search from: it takes
// values to be positive, and cannot see into a model. But it sees through `max(0, gap)`, where samples find a flat.

import type { Formula, Problem, Slot } from "./problem.js";
import { constantAt, upstreamInPart } from "./queries.js";

/** −1 for a negative constant, and 1 for anything else. */
function signOf(problem: Problem, formula: Formula): number {
  if (formula.op === "negate") return -signOf(problem, formula.operands[0]);
  if (formula.op === "number") return formula.value < 0 ? -1 : 1;
  return formula.op === "slot" && (constantAt(problem, formula.slot) ?? 0) < 0 ? -1 : 1;
}

function directionOf(problem: Problem, formula: Formula, bySlot: Map<Slot, number>): number {
  if (formula.op === "number" || formula.op === "lookup") return 0;
  if (formula.op === "slot") return bySlot.get(formula.slot) ?? 0;
  const [first, second = 0] = formula.operands.map((operand) => directionOf(problem, operand, bySlot));
  const [firstSign, secondSign] = formula.operands.map((operand) => signOf(problem, operand));
  switch (formula.op) {
    case "negate":
    case "not":
      return -first;
    case "subtract":
    case "greater":
    case "greaterOrEqual":
      return first - second;
    case "less":
    case "lessOrEqual":
      return second - first;
    case "multiply":
    case "power":
      return first * secondSign + second * firstSign;
    case "divide":
      return first * secondSign - second * firstSign;
    case "floor":
    case "ceil":
    case "round":
      return first;
    default:
      return first + second;
  }
}

/** For each input: 1 if the quantity seems to rise with it, −1 if it seems to fall, and 0 if the formulas do not say. */
export function monotonicityOf(problem: Problem, wanted: Slot, inputs: Slot[]): number[] {
  const upstream = upstreamInPart(problem, [wanted]);
  return inputs.map((input) => {
    const bySlot = new Map([[input, 1]]);
    for (const slot of upstream) {
      const { definition } = problem.quantities[slot];
      if (definition.kind === "formula") bySlot.set(slot, directionOf(problem, definition.formula, bySlot));
    }
    return Math.sign(bySlot.get(wanted) ?? 0);
  });
}
