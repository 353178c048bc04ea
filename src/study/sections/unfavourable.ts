import type { Formula, Problem, Slot } from "../../problem/problem.js";

/** +1 where a larger value is worse, -1 where a smaller one is. */
type Harm = 1 | -1;

function constantOf(problem: Problem, formula: Formula): number | undefined {
  if (formula.op === "number") return formula.value;
  const definition = formula.op === "slot" ? problem.quantities[formula.slot].definition : undefined;
  return definition?.kind === "constant" ? definition.value : undefined;
}

function signOf(problem: Problem, formula: Formula): number {
  if (formula.op === "negate") return -signOf(problem, formula.operands[0]);
  return Math.sign(constantOf(problem, formula) ?? 1) || 1;
}

/** Whether the result rises (1) or falls (-1) with an operand, taking factors of unknown sign as positive. */
function direction(problem: Problem, formula: Formula & { operands: Formula[] }, index: number): number {
  const other = formula.operands[1 - index];
  if (formula.op === "negate" || (formula.op === "subtract" && index === 1)) return -1;
  if (formula.op === "multiply") return signOf(problem, other);
  if (formula.op === "divide") return (index === 0 ? 1 : -1) * signOf(problem, other);
  if (formula.op === "power" && index === 0) return signOf(problem, other);
  if (formula.op === "power") return (constantOf(problem, other) ?? 1) < 1 ? -1 : 1;
  return 1;
}

/**
 * Settles, for each `probability`, what an invalid sample counts as: whichever makes the constraint or objective
 * that uses it worse. Constraints decide before objectives. Where neither uses it, the condition is not met.
 */
export function settleUnfavourableSide(problem: Problem): void {
  const visited = new Set<Slot>();
  const pending: [Formula, Harm][] = [];
  const follow = (slot: Slot, harm: Harm): void => {
    pending.push([{ op: "slot", slot }, harm]);
    for (let next = pending.pop(); next; next = pending.pop()) visit(...next);
  };
  const visit = (formula: Formula, harm: Harm): void => {
    if ("operands" in formula) {
      for (const [index, operand] of formula.operands.entries()) {
        pending.push([operand, (harm * direction(problem, formula, index)) as Harm]);
      }
    }
    if (formula.op !== "slot" || visited.has(formula.slot)) return;
    visited.add(formula.slot);
    const { definition } = problem.quantities[formula.slot];
    if (definition.kind === "formula") pending.push([definition.formula, harm]);
    if (definition.kind === "statistic") definition.invalidAs = harm > 0 ? 1 : 0;
  };
  for (const { lesser, greater } of problem.constraints.flatMap((constraint) => constraint.inequalities)) {
    follow(lesser, 1);
    follow(greater, -1);
  }
  for (const { goal, slot } of problem.objectives) follow(slot, goal === "minimize" ? 1 : -1);
}
