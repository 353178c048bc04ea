import { constraintByCase } from "./load-cases.js";
import { statisticsIn } from "./part-constraints.js";
import type { Constraint, Formula, Problem, Slot } from "./problem.js";

/** offset + slope · p, where p is a probability or a sum of several. */
interface Line {
  offset: number;
  slope: number;
}

function combine(op: string, [a, b]: Line[]): Line | undefined {
  const scaled = (line: Line, factor: number): Line => ({
    offset: line.offset * factor,
    slope: line.slope * factor,
  });
  if (op === "negate") return scaled(a, -1);
  if (op === "multiply" && a.slope === 0) return scaled(b, a.offset);
  if (op === "multiply" && b.slope === 0) return scaled(a, b.offset);
  if (op === "divide" && b.slope === 0) return scaled(a, 1 / b.offset);
  if (op === "subtract") return combine("add", [a, scaled(b, -1)]);
  const isAlike = op === "add" && (a.slope === 0 || b.slope === 0 || a.slope === b.slope);
  return isAlike ? { offset: a.offset + b.offset, slope: a.slope || b.slope } : undefined;
}

function lineOf(problem: Problem, formula: Formula): Line | undefined {
  if (formula.op === "number") return { offset: formula.value, slope: 0 };
  if (formula.op === "lookup") return undefined;
  if (formula.op !== "slot") {
    const operands = formula.operands.map((operand) => lineOf(problem, operand));
    return operands.every((line) => line !== undefined) ? combine(formula.op, operands) : undefined;
  }
  const { definition } = problem.quantities[formula.slot];
  if (definition.kind === "constant") return { offset: definition.value, slope: 0 };
  if (definition.kind === "formula") return lineOf(problem, definition.formula);
  const isProbability = definition.kind === "statistic" && definition.statistic === "probability";
  return isProbability ? { offset: 0, slope: 1 } : undefined;
}

/** The slot that a name stands for, through any chain of names that only repeat another. */
export function behindAliases(problem: Problem, slot: Slot): Slot {
  const { definition } = problem.quantities[slot];
  const isAlias = definition.kind === "formula" && definition.formula.op === "slot";
  return isAlias ? behindAliases(problem, (definition.formula as Formula & { op: "slot" }).slot) : slot;
}

/** What a constraint on a statistic says about the share of parts that may fail the condition behind it. */
export interface AllowedFailures {
  share: number;
  /** For a limit on a probability: the share that fails, from the values of the constraint's two sides. */
  shareAt?(lesser: number, greater: number): number;
}

function ofProbability(problem: Problem, constraint: Constraint): AllowedFailures | undefined {
  const [{ lesser, greater }] = constraint.inequalities;
  const [left, right] = [lesser, greater].map((slot) => lineOf(problem, { op: "slot", slot }));
  if (!left || !right || (left.slope === 0) === (right.slope === 0)) return undefined;
  // The constraint is offset + slope·p <= 0. With a rising line the event is a failure, and with a falling one a pass.
  const [offset, slope] = [left.offset - right.offset, left.slope - right.slope];
  const failing = (probability: number): number => (slope > 0 ? probability : 1 - probability);
  return {
    // Rounded, because 1 − 0.99999 is not quite 1e-5.
    share: Number(failing(-offset / slope).toPrecision(9)),
    shareAt: (lesserValue, greaterValue) => failing((lesserValue - greaterValue - offset) / slope),
  };
}

/**
 * `probability(c) <= 1 %` and `quantile(x, 0.01) >= limit` both let 1 % of the parts fail, and `lowest(x) >= limit`
 * none. Undefined for a constraint that says no such thing, such as one on a mean.
 */
export function allowedFailures(problem: Problem, constraint: Constraint): AllowedFailures | undefined {
  const statistics = statisticsIn(problem, constraint);
  if (statistics.length === 0) return undefined;
  if (constraint.inequalities.length > 1) {
    const byCase = constraintByCase(constraint).map(([, inCase]) => allowedFailures(problem, inCase));
    return byCase.length > 0 && byCase.every((allowed) => allowed?.share === 0) ? { share: 0 } : undefined;
  }
  if (statistics.every(({ statistic }) => statistic === "probability"))
    return ofProbability(problem, constraint);
  if (statistics.length > 1) return undefined;
  const [{ lesser, greater }] = constraint.inequalities;
  const isStatisticAt = (slot: Slot): boolean =>
    problem.quantities[behindAliases(problem, slot)].definition === statistics[0];
  const level = { lowest: 0, highest: 1, quantile: statistics[0].level }[statistics[0].statistic as string];
  if (level === undefined || !(isStatisticAt(lesser) || isStatisticAt(greater))) return undefined;
  return { share: isStatisticAt(greater) ? level : Number((1 - level).toPrecision(9)) };
}
