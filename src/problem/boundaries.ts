// A comparison upstream of a failure marks a boundary, beyond which a part may behave quite otherwise.

import type { OperationName } from "../numeric/operations.js";
import { operationsBehind } from "./branches.js";
import { conjunctsOf, constant, operation, resolved } from "./formulas.js";
import type { Formula, Problem, Slot } from "./problem.js";

const COMPARISONS = ["less", "lessOrEqual", "greater", "greaterOrEqual", "equal", "unequal"];
/** Beyond this, a formula is left whole. */
const MOST_PIECES = 16;
/** A rounded value is its operand less these, at the two ends of a step. */
const STEP_ENDS: Partial<Record<OperationName, number[]>> = {
  floor: [0, 1],
  ceil: [-1, 0],
  round: [-0.5, 0.5],
};

/** Formulas that are 0 on the boundaries. A comparison that is by itself a way of failing has its margin already. */
export function boundariesOf(problem: Problem, failures: Formula[]): Formula[] {
  const piecesBySlot = new Map<Slot, Formula[]>();
  const behind = (formula: Formula): Formula => resolved(problem, formula);

  /** Smooth formulas, of which this one is always one: `abs(x - c) - w` is 0 at two edges, which may be very near. */
  function piecesOf(formula: Formula): Formula[] {
    if (formula.op === "slot" && piecesBySlot.has(formula.slot)) return piecesBySlot.get(formula.slot) ?? [];
    const parts = split(behind(formula));
    const pieces = parts.length > 1 && parts.length <= MOST_PIECES ? parts : [formula];
    if (formula.op === "slot") piecesBySlot.set(formula.slot, pieces);
    return pieces;
  }

  function split(formula: Formula): Formula[] {
    if (!("operands" in formula) || COMPARISONS.includes(formula.op)) return [];
    const { op, operands } = formula;
    if (op === "choose") return operands.slice(1).flatMap(piecesOf);
    const [firsts, seconds] = operands.map(piecesOf);
    if (op === "min" || op === "max") return [...firsts, ...seconds];
    return firsts.flatMap((a) => {
      if (op === "abs") return [a, operation("negate", a)];
      const ends = STEP_ENDS[op]?.map((value) => operation("subtract", a, constant(value)));
      return ends ?? seconds?.map((b) => operation(op, a, b)) ?? operation(op, a);
    });
  }

  /** `(x - c)^2 - w^2` has two zeros close together, so the roots of the sides are compared. */
  function differenceOf(a: Formula, b: Formula): Formula {
    const [square, bound] = behind(b).op === "square" ? [behind(b), a] : [behind(a), b];
    if (square.op !== "square") return operation("subtract", a, b);
    return operation("subtract", operation("abs", ...square.operands), operation("sqrt", bound));
  }

  // Any one of these makes a part fail. But to be equal is a window.
  const ofPassing = failures
    .flatMap((failure) => conjunctsOf(problem, failure, false))
    .filter(({ term, value }) => term.op !== (value ? "unequal" : "equal"));
  const decisive = new Set(ofPassing.map(({ term }) => term));
  const levels = operationsBehind(problem, failures).flatMap(({ formula }) => {
    const isBoundary = COMPARISONS.includes(formula.op) && !decisive.has(formula);
    return isBoundary ? piecesOf(differenceOf(formula.operands[0], formula.operands[1])) : [];
  });
  return [...new Map(levels.map((level) => [JSON.stringify(level), level])).values()];
}
