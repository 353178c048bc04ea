// The upper limits that a study puts on a quantity: directly, through a statistic, or inside a probability.
import { constraintByCase } from "../../../problem/load-cases.js";
import { statisticsIn } from "../../../problem/part-constraints.js";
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

/** As each load case states them, since their limits may differ. */
function comparisonsOf(problem: Problem): Comparison[] {
  const constraints = problem.constraints.flatMap((constraint) =>
    constraint.cases ? constraintByCase(constraint).map(([, inCase]) => inCase) : constraint,
  );
  return constraints.flatMap((constraint) => [
    ...constraint.inequalities.map(({ lesser, greater }): Comparison => [read(lesser), read(greater)]),
    // An invalid sample counts as the side that is not wanted.
    ...statisticsIn(problem, constraint)
      .filter(({ statistic }) => statistic === "probability")
      .flatMap(({ of, invalidAs }) => comparisonsIn(problem, read(of), invalidAs !== 1)),
  ]);
}

/** Whether a formula is the quantity under any name, a statistic of its level, or the greatest of it and others. */
function covers(problem: Problem, formula: Formula, slot: Slot): boolean {
  if (formula.op === "max") return formula.operands.some((operand) => covers(problem, operand, slot));
  if (formula.op !== "slot") return false;
  if (formula.slot === slot) return true;
  const { definition } = problem.quantities[formula.slot];
  if (definition.kind === "formula") return covers(problem, definition.formula, slot);
  return (
    definition.kind === "statistic" &&
    definition.statistic !== "sd" &&
    covers(problem, read(definition.of), slot)
  );
}

/** The limits that are the same for every part. It may add hidden quantities to `problem`. */
export function upperLimitsOf(problem: Problem, slot: Slot): Slot[] {
  return comparisonsOf(problem)
    .filter(([lesser]) => covers(problem, lesser, slot))
    .map(([, greater]) => slotFor(problem, greater))
    .filter((limit) => !scatters(problem, limit));
}
