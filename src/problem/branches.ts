// A condition in a formula can open a window that no sample falls into. The condition itself shows where to look.

import { operation, read } from "./formulas.js";
import type { Formula, Problem, Slot } from "./problem.js";
import { isStatistic, sourcesOf } from "./queries.js";

export interface Reached {
  formula: Extract<Formula, { operands: Formula[] }>;
  /** Of a `?:`, `min` or `max`: the conditions under which it is reached and takes each of its two branches. */
  branches: Formula[];
}

/** All operations that one part computes for these formulas, also those that feed a model. */
export function operationsBehind(problem: Problem, formulas: Formula[]): Reached[] {
  const reached: Reached[] = [];
  const walked = new Set<Slot>();
  // A list, and no recursion, since a chain of names can be very long. `path` is the condition under which each counts.
  const waiting = formulas.map((formula): [formula: Formula, path?: Formula] => [formula]);
  for (const [formula, path] of waiting) {
    if (formula.op === "lookup") waiting.push([formula.word, path]);
    if (formula.op === "slot" && !walked.has(formula.slot) && !isStatistic(problem, formula.slot)) {
      walked.add(formula.slot);
      const { definition } = problem.quantities[formula.slot];
      if (definition.kind === "formula") waiting.push([definition.formula, path]);
      else for (const source of sourcesOf(problem, formula.slot)) waiting.push([read(source), path]);
    }
    if (!("operands" in formula)) continue;
    const { op, operands } = formula;
    const condition = op === "choose" ? operands[0] : operation("less", ...operands);
    const sides = ["choose", "min", "max"].includes(op) ? [condition, operation("not", condition)] : [];
    const branches = sides.map((side) => (path ? operation("and", path, side) : side));
    reached.push({ formula, branches });
    for (const [index, operand] of operands.entries())
      waiting.push([operand, op === "choose" && index > 0 ? branches[index - 1] : path]);
  }
  return reached;
}
