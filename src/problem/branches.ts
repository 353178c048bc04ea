// A condition in a formula can open a window that no sample falls into. The condition itself shows where to look.

import { type FailureMode, failureModes } from "./failure-modes.js";
import type { Formula, Problem, Slot } from "./problem.js";
import { isStatistic, slotsOfKind, sourcesOf } from "./queries.js";

const MOST_BRANCHES = 64;

/** When the first of two alternatives is taken. */
function conditionOf({ op, operands }: Formula & { operands: Formula[] }): Formula | undefined {
  if (op === "choose") return operands[0];
  if (op === "min" || op === "max") return { op: op === "min" ? "less" : "greater", operands };
  return undefined;
}

/** For each branch of a `?:`, `min` or `max` behind a quantity: margins that are below 0 where it is taken. */
export function branchesBehind(problem: Problem, wanted: Slot): FailureMode[] {
  const chosen: Formula[] = [];
  const extremes: Formula[] = [];
  const walked = new Set<Slot>();
  /** `path` is the condition under which this part of the formula counts. */
  function walk(formula: Formula, path?: Formula): void {
    if (formula.op === "slot") {
      if (walked.has(formula.slot) || isStatistic(problem, formula.slot)) return;
      walked.add(formula.slot);
      const { definition } = problem.quantities[formula.slot];
      if (definition.kind === "formula") waiting.push([definition.formula, path]);
      else for (const slot of sourcesOf(problem, formula.slot)) walk({ op: "slot", slot }, path);
    }
    if (!("operands" in formula)) return;
    const condition = conditionOf(formula);
    const sides: Formula[] = condition ? [condition, { op: "not", operands: [condition] }] : [];
    const paths = sides.map((side): Formula => (path ? { op: "and", operands: [path, side] } : side));
    const isChoice = formula.op === "choose";
    (isChoice ? chosen : extremes).push(...paths);
    for (const [index, operand] of formula.operands.entries())
      walk(operand, isChoice && index > 0 ? paths[index - 1] : path);
  }
  // A list, and no recursion from name to name, since a chain of names can be very long.
  const waiting: [Formula, Formula?][] = [[{ op: "slot", slot: wanted }]];
  for (const [formula, path] of waiting) walk(formula, path);
  const conditions = [...chosen, ...extremes].slice(0, MOST_BRANCHES);
  return failureModes(problem, conditions, slotsOfKind(problem, "uncertain")).slice(0, MOST_BRANCHES);
}
