// The limits that a requirement sets on single quantities. Charts draw them, and Cpk is taken against them.

import { conjunctsOf, constant, operation, read, slotFor } from "../formulas.js";
import { plainName } from "../load-cases.js";
import type { Bound, Formula, Inequality, Problem, Slot } from "../problem.js";
import { constantAt, scatters, slotsInFormula, slotsOfKind, upstreamOf } from "../queries.js";

const BELOW = ["less", "lessOrEqual"];
const ABOVE = ["greater", "greaterOrEqual"];

type Side = Pick<Bound, "isLower" | "strict" | "isImplied">;

function isSameForAll(problem: Problem, formula: Formula): boolean {
  return !slotsInFormula(formula).some((slot) => scatters(problem, slot));
}

/** `abs(x - target) <= t` is two limits on x, and `max(a, b) <= t` one on each. */
function boundsOn(problem: Problem, subject: Formula, limit: Formula, side: Side): Bound[] {
  if (subject.op === "slot") {
    const { section, definition } = problem.quantities[subject.slot];
    const isNamed = section !== "internal";
    const inner = { ...side, ...(isNamed && { isImplied: true }) };
    const behind = definition.kind === "formula" ? boundsOn(problem, definition.formula, limit, inner) : [];
    if (!isNamed && behind.length > 0) return behind;
    return [{ quantity: subject.slot, limit: slotFor(problem, limit), ...side }, ...behind];
  }
  if (!("operands" in subject)) return [];
  const [inner] = subject.operands;
  if (subject.op === (side.isLower ? "min" : "max"))
    return subject.operands.flatMap((operand) => boundsOn(problem, operand, limit, side));
  if (subject.op !== "abs" || side.isLower) return [];
  const terms = inner.op === "subtract" ? inner.operands : [inner, constant(0)];
  const [varying, target] = terms.toSorted(
    (a, b) => Number(isFixed(problem, a)) - Number(isFixed(problem, b)),
  );
  if (!isSameForAll(problem, target)) return [];
  return [
    ...boundsOn(problem, varying, operation("subtract", target, limit), { ...side, isLower: true }),
    ...boundsOn(problem, varying, operation("add", target, limit), side),
  ];
}

function isFixed(problem: Problem, formula: Formula): boolean {
  const behind = upstreamOf(problem, slotsInFormula(formula));
  return behind.every(
    (slot) => !["variable", "uncertain"].includes(problem.quantities[slot].definition.kind),
  );
}

/** Where neither side scatters, each is a limit on the other, unless that is a bare number. */
function boundsBetween(problem: Problem, lesser: Formula, greater: Formula, strict: boolean): Bound[] {
  const isBare = (slot: Slot): boolean =>
    problem.quantities[slot].section === "internal" && constantAt(problem, slot) !== undefined;
  const isLimitOn = (limit: Formula, subject: Formula): boolean =>
    isSameForAll(problem, limit) && !slotsInFormula(subject).every(isBare);
  return [
    ...(isLimitOn(greater, lesser) ? boundsOn(problem, lesser, greater, { isLower: false, strict }) : []),
    ...(isLimitOn(lesser, greater) ? boundsOn(problem, greater, lesser, { isLower: true, strict }) : []),
  ];
}

function boundsOfCondition(problem: Problem, condition: Formula, mustHold: boolean): Bound[] {
  return conjunctsOf(problem, condition, mustHold).flatMap(({ term, value }) => {
    if (!("operands" in term) || ![...BELOW, ...ABOVE].includes(term.op)) return [];
    const strict = (term.op === "less" || term.op === "greater") === value;
    const [left, right] = term.operands;
    const [lesser, greater] = BELOW.includes(term.op) === value ? [left, right] : [right, left];
    return boundsBetween(problem, lesser, greater, strict);
  });
}

export function boundsOfInequality(problem: Problem, { lesser, greater, strict }: Inequality): Bound[] {
  // The condition behind a probability must be 0 on the lesser side, and 1 on the greater.
  if (problem.quantities[lesser].type === "condition") return boundsOfCondition(problem, read(lesser), false);
  if (problem.quantities[greater].type === "condition")
    return boundsOfCondition(problem, read(greater), true);
  return boundsBetween(problem, read(lesser), read(greater), strict);
}

/** In SI. A side without a limit is infinite. */
export interface SpecLimits {
  slot: Slot;
  lower: number;
  upper: number;
}

/** One entry for each quantity, with the tightest of its limits. */
export function tightest(limits: SpecLimits[]): SpecLimits[] {
  const bySlot = new Map<Slot, SpecLimits>();
  for (const { slot, lower, upper } of limits) {
    const known = bySlot.get(slot) ?? { lower, upper };
    bySlot.set(slot, { slot, lower: Math.max(lower, known.lower), upper: Math.min(upper, known.upper) });
  }
  return [...bySlot.values()];
}

/**
 * For each constraint, its specification limits: none, or those of one scattering quantity in each load case.
 * `row` starts with a valid sample, which shows the values of the limits.
 */
export function specLimits(problem: Problem, row: Map<Slot, Float64Array>): SpecLimits[][] {
  const isSpecified = ({ quantity, limit, isImplied }: Bound): boolean =>
    !isImplied &&
    scatters(problem, quantity) &&
    slotsOfKind(problem, "variable", upstreamOf(problem, [limit])).length === 0;
  return problem.constraints.map(({ bounds = [], modelLimit }) => {
    const limits = bounds.filter(isSpecified).map(({ quantity, limit, isLower }) => {
      const [value] = row.get(limit) as Float64Array;
      return { slot: quantity, lower: isLower ? value : -Infinity, upper: isLower ? Infinity : value };
    });
    const names = new Set(limits.map(({ slot }) => plainName(problem.quantities[slot])));
    return names.size === 1 && !modelLimit ? tightest(limits) : [];
  });
}
