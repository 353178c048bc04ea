// The specification limits that the constraints set: fixed values that one scattering quantity must stay within.

import { applyOperation } from "../numeric/operations.js";
import { plainName } from "./load-cases.js";
import { partConstraints } from "./part-constraints.js";
import type { Formula, Inequality, Problem, Slot } from "./problem.js";
import { scatters, upstreamOf } from "./queries.js";

/** In SI. A side without a limit is infinite. */
export interface SpecLimits {
  slot: Slot;
  lower: number;
  upper: number;
}

const BELOW = ["less", "lessOrEqual"];
const ABOVE = ["greater", "greaterOrEqual"];

/** One entry for each quantity, with the tightest of its limits. */
export function tightest(limits: SpecLimits[]): SpecLimits[] {
  const bySlot = new Map<Slot, SpecLimits>();
  for (const { slot, lower, upper } of limits) {
    const known = bySlot.get(slot) ?? { lower, upper };
    bySlot.set(slot, { slot, lower: Math.max(lower, known.lower), upper: Math.min(upper, known.upper) });
  }
  return [...bySlot.values()];
}

/** Each method gives undefined where a requirement is more than a list of limits. */
class LimitReader {
  constructor(
    private readonly problem: Problem,
    private readonly row: Map<Slot, Float64Array>,
  ) {}

  ofInequality({ lesser, greater }: Inequality): SpecLimits[] | undefined {
    const [left, right] = [lesser, greater].map((slot): Formula => ({ op: "slot", slot }));
    // The condition behind a probability must be 0 on the lesser side, and 1 on the greater.
    if (this.problem.quantities[lesser].type === "condition") return this.ofCondition(left, false);
    if (this.problem.quantities[greater].type === "condition") return this.ofCondition(right, true);
    return this.ofComparison(left, right);
  }

  private ofCondition(condition: Formula, mustHold: boolean): SpecLimits[] | undefined {
    const formula = this.behind(condition);
    if (!("operands" in formula)) return undefined;
    const { op, operands } = formula;
    const [left, right] = operands;
    if (op === "not") return this.ofCondition(left, !mustHold);
    if (op === (mustHold ? "and" : "or")) {
      const [first, second] = operands.map((operand) => this.ofCondition(operand, mustHold));
      return first && second && [...first, ...second];
    }
    if (!BELOW.includes(op) && !ABOVE.includes(op)) return undefined;
    return BELOW.includes(op) === mustHold ? this.ofComparison(left, right) : this.ofComparison(right, left);
  }

  private ofComparison(lesser: Formula, greater: Formula): SpecLimits[] | undefined {
    const [lower, upper] = [this.fixedValue(lesser), this.fixedValue(greater)];
    if (Number.isFinite(lower) === Number.isFinite(upper)) return undefined;
    if (Number.isFinite(lower)) return this.within(greater, lower, Infinity);
    return this.ofBand(lesser, upper) ?? this.within(lesser, -Infinity, upper);
  }

  /** `abs(x) <= t` and `abs(x - target) <= t` are two limits on x. */
  private ofBand(size: Formula, reach: number): SpecLimits[] | undefined {
    const isNamed = size.op === "slot" && this.problem.quantities[size.slot].section !== "internal";
    const formula = this.behind(size);
    if (isNamed || formula.op !== "abs") return undefined;
    const [inner] = formula.operands;
    if (inner.op !== "subtract") return this.within(inner, -reach, reach);
    const target = this.fixedValue(inner.operands[1]);
    return Number.isFinite(target)
      ? this.within(inner.operands[0], target - reach, target + reach)
      : undefined;
  }

  private within(subject: Formula, lower: number, upper: number): SpecLimits[] | undefined {
    if (subject.op !== "slot" || !this.row.has(subject.slot) || this.isFixed(subject.slot)) return undefined;
    return [{ slot: subject.slot, lower, upper }];
  }

  private behind(formula: Formula): Formula {
    const definition = formula.op === "slot" ? this.problem.quantities[formula.slot].definition : undefined;
    return definition?.kind === "formula" ? this.behind(definition.formula) : formula;
  }

  private isFixed(slot: Slot): boolean {
    const isVariable = (each: Slot): boolean => this.problem.quantities[each].definition.kind === "variable";
    return !scatters(this.problem, slot) && !upstreamOf(this.problem, [slot]).some(isVariable);
  }

  /** NaN for what is not fixed. */
  private fixedValue(formula: Formula): number {
    if (formula.op === "number") return formula.value;
    if (formula.op === "lookup") return Number.NaN;
    if (formula.op !== "slot") {
      const operands = formula.operands.map((operand) => this.fixedValue(operand));
      return applyOperation(formula.op, operands);
    }
    if (!this.isFixed(formula.slot)) return Number.NaN;
    const { definition } = this.problem.quantities[formula.slot];
    if (definition.kind === "constant") return definition.value;
    const recorded = this.row.get(formula.slot)?.[0];
    return recorded ?? (definition.kind === "formula" ? this.fixedValue(definition.formula) : Number.NaN);
  }
}

/**
 * For each constraint, its limits on one part: none, or those of one quantity in each load case.
 * `row` starts with a valid sample, which shows the values of the limits.
 */
export function specLimits(problem: Problem, row: Map<Slot, Float64Array>): SpecLimits[][] {
  const reader = new LimitReader(problem, row);
  return partConstraints(problem).map(({ inequalities }) => {
    const read = inequalities.map((inequality) => reader.ofInequality(inequality));
    if (!read.every((limits) => limits !== undefined)) return [];
    const limits = tightest(read.flat());
    const names = new Set(limits.map(({ slot }) => plainName(problem.quantities[slot])));
    return names.size === 1 ? limits : [];
  });
}
