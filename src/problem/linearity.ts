import type { Formula, Problem, Slot } from "./problem.js";
import { isStatistic, sourcesOf } from "./queries.js";

/** A degree in the uncertain inputs: 0 for what does not scatter, 1 for a weighted sum, and more for all else. */
type Degree = number;

function ofAnyFunction(operands: Degree[]): Degree {
  return operands.every((degree) => degree === 0) ? 0 : Infinity;
}

function degreeOf(formula: Formula, degrees: Degree[]): Degree {
  if (formula.op === "number") return 0;
  if (formula.op === "slot") return degrees[formula.slot];
  if (formula.op === "lookup") return ofAnyFunction([degreeOf(formula.word, degrees)]);
  const operands = formula.operands.map((operand) => degreeOf(operand, degrees));
  switch (formula.op) {
    case "add":
    case "subtract":
    case "negate":
      return Math.max(...operands);
    case "multiply":
      return operands[0] + operands[1];
    case "divide":
      return operands[1] === 0 ? operands[0] : Infinity;
    default:
      return ofAnyFunction(operands);
  }
}

function degreesOf(problem: Problem): Degree[] {
  const degrees: Degree[] = [];
  for (const [slot, { definition }] of problem.quantities.entries()) {
    const ofSources = ofAnyFunction(sourcesOf(problem, slot).map((source) => degrees[source] ?? 0));
    if (isStatistic(problem, slot)) degrees.push(0);
    else if (definition.kind === "formula") degrees.push(degreeOf(definition.formula, degrees));
    else degrees.push(ofSources + Number(definition.kind === "uncertain"));
  }
  return degrees;
}

/** Whether, for any one design, the quantity is written as a weighted sum of uncertain inputs, as a stack is. */
export function isLinearInScatter(problem: Problem, wanted: Slot): boolean {
  return degreesOf(problem)[wanted] <= 1;
}

/** Likewise, of all these formulas. */
export function areLinearInScatter(problem: Problem, formulas: Formula[]): boolean {
  const degrees = degreesOf(problem);
  return formulas.every((formula) => degreeOf(formula, degrees) <= 1);
}
