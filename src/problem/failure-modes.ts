// A condition is 1 or 0, which gives no hint of how near a part is to failing. Its comparisons do.

import { boundariesOf } from "./boundaries.js";
import { operationsBehind } from "./branches.js";
import { constant, joined, operation, read } from "./formulas.js";
import type { Formula, Inequality, Problem, Slot } from "./problem.js";
import { slotsInFormula, slotsOfKind, upstreamInPart } from "./queries.js";

type Sign = 1 | -1;

/** Beyond this, a sum of terms that each branch is left whole. */
const MOST_COMBINED = 16;
const MOST_MODES = 1000;
const MOST_BRANCHES = 64;
const HALF = constant(0.5);

/** Splits margins into smooth branches: `abs(x) > t` can come about in two ways, and each has a design point of its own. */
class Splitter {
  private readonly known = new Map<string, Formula[]>();

  constructor(private readonly problem: Problem) {}

  /** Looks behind a name, once however often it is used. */
  private behind(slot: Slot, key: string, split: (formula: Formula) => Formula[]): Formula[] | undefined {
    const { definition } = this.problem.quantities[slot];
    if (definition.kind !== "formula") return undefined;
    const parts = this.known.get(`${slot} ${key}`) ?? split(definition.formula);
    this.known.set(`${slot} ${key}`, parts);
    return parts;
  }

  /** Formulas whose least is `sign` times this one. */
  branches(formula: Formula, sign: Sign): Formula[] {
    const parts = this.split(formula, sign) ?? [];
    if (parts.length > 1 && parts.length <= MOST_MODES) return parts;
    return [sign > 0 ? formula : operation("negate", formula)];
  }

  private split(formula: Formula, sign: Sign): Formula[] | undefined {
    if (formula.op === "slot") return this.behind(formula.slot, `${sign}`, (own) => this.branches(own, sign));
    if (!("operands" in formula)) return undefined;
    const { op, operands } = formula;
    const [a, b] = operands;
    const opposite = -sign as Sign;
    if (op === "negate") return this.branches(a, opposite);
    if (op === (sign > 0 ? "min" : "max")) return operands.flatMap((each) => this.branches(each, sign));
    if (op === "abs" && sign < 0) return [...this.branches(a, 1), ...this.branches(a, -1)];
    if (op !== "add" && op !== "subtract") return undefined;
    const [left, right] = [this.branches(a, sign), this.branches(b, op === "add" ? sign : opposite)];
    if (left.length > 1 && right.length > 1 && left.length * right.length > MOST_COMBINED) return undefined;
    return left.flatMap((one) => right.map((other) => operation("add", one, other)));
  }

  difference(a: Formula, b: Formula): Formula[] {
    return this.branches(operation("subtract", a, b), 1);
  }

  /** Margins of which one falls below 0 where the condition has the value `failing`. */
  margins(condition: Formula, failing: boolean): Formula[] {
    const plain = (): Formula[] =>
      failing ? this.difference(HALF, condition) : this.difference(condition, HALF);
    if (condition.op === "slot")
      return this.behind(condition.slot, `${failing}`, (own) => this.margins(own, failing)) ?? plain();
    if (!("operands" in condition)) return plain();
    const { op, operands } = condition;
    const [a, b] = operands;
    if (op === "not") return this.margins(a, !failing);
    if (op === "less" || op === "lessOrEqual") return failing ? this.difference(a, b) : this.difference(b, a);
    if (op === "greater" || op === "greaterOrEqual")
      return failing ? this.difference(b, a) : this.difference(a, b);
    if (op !== "and" && op !== "or") return plain();
    const sides = [a, b].map((side) => this.margins(side, failing));
    if (sides.flat().length > MOST_MODES) return plain();
    if ((op === "or") === failing) return sides.flat();
    return [operation("max", ...sides.map((side) => joined("min", side)))];
  }
}

/** One way for a part to fail. */
export interface FailureMode {
  /** Falls through 0 where the failure sets in. */
  margin: Formula;
  /** The quantities that it reads. */
  reads: Slot[];
  /** The places, in the list of drawn inputs, of those that move it. */
  dimensions: number[];
  /** It is no failure itself, but a condition upstream of one that changes where the margin is 0. */
  isBoundary?: boolean;
}

/** The inputs whose independent scores reach these quantities, also through correlations and paired rows. */
export function inputsBehind(problem: Problem, slots: Slot[], inputs: Slot[]): Slot[] {
  const upstream = new Set(upstreamInPart(problem, slots));
  const tied = problem.correlation?.slots ?? [];
  const reachesTied = tied.some((slot) => upstream.has(slot));
  return inputs.filter((slot) => upstream.has(slot) || (reachesTied && tied.includes(slot)));
}

function modesOf(problem: Problem, margins: Formula[], inputs: Slot[]): FailureMode[] {
  return margins.flatMap((margin) => {
    const reads = [...new Set(slotsInFormula(margin))];
    const dimensions = inputsBehind(problem, reads, inputs).map((slot) => inputs.indexOf(slot));
    return dimensions.length > 0 ? { margin, reads, dimensions } : [];
  });
}

/** The ways in which a part comes to fail. Each of `failures` is a condition that holds for a failing part. */
export function failureModes(problem: Problem, failures: Formula[], inputs: Slot[]): FailureMode[] {
  const splitter = new Splitter(problem);
  const margins = failures.flatMap((failure) => splitter.margins(failure, true));
  const boundaries = modesOf(problem, boundariesOf(problem, failures), inputs);
  return [...modesOf(problem, margins, inputs), ...boundaries.map((mode) => ({ ...mode, isBoundary: true }))];
}

/** For each branch of a `?:`, `min` or `max` behind a quantity: margins that are below 0 where it is taken. */
export function branchesBehind(problem: Problem, wanted: Slot): FailureMode[] {
  const splitter = new Splitter(problem);
  // Those of `?:` come first, since they can jump.
  const reached = operationsBehind(problem, [read(wanted)]).sort(
    (a, b) => Number(b.formula.op === "choose") - Number(a.formula.op === "choose"),
  );
  const conditions = reached.flatMap(({ branches }) => branches).slice(0, MOST_BRANCHES);
  const margins = conditions.flatMap((condition) => splitter.margins(condition, true));
  return modesOf(problem, margins, slotsOfKind(problem, "uncertain")).slice(0, MOST_BRANCHES);
}

/** The condition that holds where a condition has the value `failing`. */
export function failureOfCondition(slot: Slot, failing: boolean): Formula {
  return failing ? read(slot) : operation("not", read(slot));
}

/** The condition that holds where a part breaks an inequality. One with a condition for a side holds it against a half. */
export function failureOfInequality(problem: Problem, inequality: Inequality): Formula {
  const { lesser, greater, strict, magnitude } = inequality;
  if (problem.quantities[lesser].type === "condition") return failureOfCondition(lesser, true);
  if (problem.quantities[greater].type === "condition") return failureOfCondition(greater, false);
  const slots = magnitude === undefined ? [lesser, greater] : [lesser, greater, magnitude];
  return operation(strict ? "greaterOrEqual" : "greater", ...slots.map(read));
}
