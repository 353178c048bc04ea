// The upper limits that a study puts on a quantity: directly, through a statistic, or inside a probability.
import type { Formula, Problem, Slot } from "../../../problem/problem.js";
import { scatters } from "../../../problem/queries.js";
import { slotFor } from "../../what-if/scatter.js";

/** The study wants the first to stay below the second. */
type Comparison = [lesser: Formula, greater: Formula];

const read = (slot: Slot): Formula => ({ op: "slot", slot });

function comparisonsIn(problem: Problem, condition: Formula, isWanted: boolean): Comparison[] {
  if (condition.op === "slot") {
    const { definition } = problem.quantities[condition.slot];
    return definition.kind === "formula" ? comparisonsIn(problem, definition.formula, isWanted) : [];
  }
  if (!("operands" in condition)) return [];
  const { op, operands } = condition;
  const [left, right] = operands;
  if (op === "not") return comparisonsIn(problem, left, !isWanted);
  if (op === "and" || op === "or") return operands.flatMap((part) => comparisonsIn(problem, part, isWanted));
  const isLess = op === "less" || op === "lessOrEqual";
  if (!isLess && op !== "greater" && op !== "greaterOrEqual") return [];
  return [isLess === isWanted ? [left, right] : [right, left]];
}

function comparisonsOf(problem: Problem): Comparison[] {
  const inequalities = problem.constraints.flatMap(({ inequalities, perPart }) => perPart ?? inequalities);
  return inequalities.flatMap(({ lesser, greater }): Comparison[] => {
    // A part's condition is stated as a comparison of its 1 or 0 with a half.
    if (problem.quantities[lesser].type === "condition") return comparisonsIn(problem, read(lesser), false);
    if (problem.quantities[greater].type === "condition") return comparisonsIn(problem, read(greater), true);
    return [[read(lesser), read(greater)]];
  });
}

/** Whether a formula is the quantity under any name, or the greatest of it and others. */
function covers(problem: Problem, formula: Formula, slot: Slot): boolean {
  if (formula.op === "max") return formula.operands.some((operand) => covers(problem, operand, slot));
  if (formula.op !== "slot") return false;
  const { definition } = problem.quantities[formula.slot];
  return (
    formula.slot === slot || (definition.kind === "formula" && covers(problem, definition.formula, slot))
  );
}

/** The limits that are the same for every part. It may add hidden quantities to `problem`. */
export function upperLimitsOf(problem: Problem, slot: Slot): Slot[] {
  return comparisonsOf(problem)
    .filter(([lesser]) => covers(problem, lesser, slot))
    .map(([, greater]) => slotFor(problem, greater))
    .filter((limit) => !scatters(problem, limit));
}
