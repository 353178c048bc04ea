// A comparison upstream of a failure marks a boundary, beyond which a part may behave quite otherwise.

import type { OperationName } from "../numeric/operations.js";
import type { Formula, Problem, Slot } from "./problem.js";
import { isStatistic, sourcesOf } from "./queries.js";

const COMPARISONS = ["less", "lessOrEqual", "greater", "greaterOrEqual", "equal", "unequal"];
/** Beyond this, a formula is left whole. */
const MOST_PIECES = 16;
/** A rounded value is its operand less these, at the two ends of a step. */
const STEP_ENDS: Partial<Record<OperationName, number[]>> = {
  floor: [0, 1],
  ceil: [-1, 0],
  round: [-0.5, 0.5],
};

function apply(op: OperationName, ...operands: Formula[]): Formula {
  return { op, operands };
}

/** Formulas that are 0 on the boundaries. A comparison that is by itself a way of failing has its margin already. */
export function boundariesOf(problem: Problem, failures: Formula[]): Formula[] {
  const levels = new Map<string, Formula>();
  const visited = new Set<string>();
  const piecesBySlot = new Map<Slot, Formula[]>();

  function behind(formula: Formula): Formula {
    const definition = formula.op === "slot" ? problem.quantities[formula.slot].definition : undefined;
    return definition?.kind === "formula" ? behind(definition.formula) : formula;
  }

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
      if (op === "abs") return [a, apply("negate", a)];
      const ends = STEP_ENDS[op]?.map((value) => apply("subtract", a, { op: "number", value }));
      return ends ?? seconds?.map((b) => apply(op, a, b)) ?? apply(op, a);
    });
  }

  /** `(x - c)^2 - w^2` has two zeros close together, so the roots of the sides are compared. */
  function differenceOf(a: Formula, b: Formula): Formula {
    for (const [side, bound] of [
      [behind(a), b],
      [behind(b), a],
    ]) {
      if (side.op === "square")
        return apply("subtract", apply("abs", ...side.operands), apply("sqrt", bound));
    }
    return apply("subtract", a, b);
  }

  /** `failing` is the value of this condition that by itself makes a part fail, if one does. */
  function visit(formula: Formula, failing?: boolean): void {
    if (formula.op === "slot") {
      const { slot } = formula;
      if (visited.has(`${slot} ${failing}`) || isStatistic(problem, slot)) return;
      visited.add(`${slot} ${failing}`);
      const { definition } = problem.quantities[slot];
      if (definition.kind === "formula") visit(definition.formula, failing);
      else for (const source of sourcesOf(problem, slot)) visit({ op: "slot", slot: source });
    } else if (formula.op === "lookup") {
      visit(formula.word);
    } else if (formula.op !== "number") {
      const { op, operands } = formula;
      const [a, b] = operands;
      const isComparison = COMPARISONS.includes(op);
      if (isComparison && (failing === undefined || op === (failing ? "equal" : "unequal"))) {
        for (const level of piecesOf(differenceOf(a, b))) levels.set(JSON.stringify(level), level);
      }
      let passedOn = op === (failing ? "or" : "and") ? failing : undefined;
      if (op === "not" && failing !== undefined) passedOn = !failing;
      for (const operand of isComparison ? [a, b] : operands) visit(operand, passedOn);
    }
  }

  for (const failure of failures) visit(failure, true);
  return [...levels.values()];
}
