// The rounding of `bore - rod` is that of a 40 mm size, though the result is 25 µm. A quantity's magnitude is a formula
// for the size of the terms behind it, from first-order error analysis. numeric/rounding.ts makes an allowance of it.

import type { OperationName } from "../numeric/operations.js";
import { constant, formulaValue, operation, read } from "./formulas.js";
import type { Definition, Formula, Inequality, Problem, Quantity, Slot } from "./problem.js";
import { upstreamOf } from "./queries.js";

/** Undefined where nothing can cancel, so that the value's own size is its magnitude. */
type Magnitude = Formula | undefined;

type Operation = Extract<Formula, { operands: Formula[] }>;

/** A magnitude repeats parts of its formula. Beyond this many nodes it is dropped, which only narrows the allowance. */
const MOST_NODES = 20_000;

const sizes = new WeakMap<Formula, number>();

function nodeCount(formula: Formula): number {
  if (!("operands" in formula)) return 1;
  const count = sizes.get(formula) ?? formula.operands.reduce((sum, operand) => sum + nodeCount(operand), 1);
  sizes.set(formula, count);
  return count;
}

function sumOf(magnitudes: Magnitude[]): Magnitude {
  const terms = magnitudes.filter((magnitude) => magnitude !== undefined);
  return terms.length > 0 ? terms.reduce((sum, term) => operation("add", sum, term)) : undefined;
}

const ONE = constant(1);

/** The size of the slope of `formula` in one operand. Undefined where rounding does not carry through. */
function slopeIn(formula: Operation, index: number): Formula | undefined {
  const { op, operands } = formula;
  const [own, other] = [operands[index], operands[1 - index]];
  const relative = operation("divide", formula, own);
  switch (op) {
    case "multiply":
      return other;
    case "divide":
      return index === 0 ? operation("divide", ONE, other) : relative;
    case "square":
      return operation("add", own, own);
    case "power":
      return index === 0 ? operation("multiply", other, relative) : formula;
    case "sqrt":
      return relative;
    case "exp":
    case "cosh":
      return formula;
    case "sinh":
      return operation("cosh", own);
    case "log":
    case "log10":
      return operation("divide", ONE, own);
    default:
      return ["sin", "cos", "tan", "asin", "acos", "atan", "tanh", "erf", "hypot"].includes(op)
        ? ONE
        : undefined;
  }
}

/** These can give 0 from an operand that is not, as cos(90 deg) and log(1) do. */
const CANCELLING: OperationName[] = ["sin", "cos", "tan", "acos", "log", "log10"];

/** Finds magnitudes, and adds a hidden quantity for that of each name that needs one. */
export class Magnitudes {
  private readonly bySlot = new Map<Slot, Magnitude>();
  private readonly values = new Map<Slot, number>();

  constructor(
    private readonly quantities: Quantity[],
    private readonly addHidden: (definition: Definition) => Slot,
  ) {}

  /** What cancels in all these formulas together. It always has a finite value. */
  of(formulas: Formula[]): Magnitude {
    const sum = sumOf(formulas.map((formula) => this.ofFormula(formula)));
    return sum && operation("finiteOrZero", sum);
  }

  /** Gives an inequality its `magnitude`, if anything cancels in its sides. */
  attachTo(inequality: Inequality): void {
    const formula = this.of([inequality.lesser, inequality.greater].map(read));
    if (formula) inequality.magnitude = this.addHidden({ kind: "formula", formula });
  }

  /** The value of a magnitude whose formulas are known at load. */
  valueOf(formula: Formula): number {
    return formulaValue(formula, (wanted) => {
      for (const slot of this.unvisited(wanted, this.values)) {
        const { definition } = this.quantities[slot];
        const value = definition.kind === "constant" ? definition.value : Number.NaN;
        this.values.set(slot, definition.kind === "formula" ? this.valueOf(definition.formula) : value);
      }
      return this.values.get(wanted) as number;
    });
  }

  /** Sources first, so that a long chain of names needs no deep recursion. */
  private unvisited(slot: Slot, visited: Map<Slot, unknown>): Slot[] {
    const isLeaf = (each: Slot): boolean =>
      visited.has(each) || !["formula", "statistic"].includes(this.quantities[each].definition.kind);
    const graph = { quantities: this.quantities, calls: [] };
    return upstreamOf(graph, [slot], isLeaf).filter((each) => !visited.has(each));
  }

  private ofSlot(wanted: Slot): Magnitude {
    for (const slot of this.unvisited(wanted, this.bySlot)) {
      const hidden = this.hiddenFor(this.quantities[slot].definition);
      this.bySlot.set(slot, hidden && read(this.addHidden(hidden)));
    }
    return this.bySlot.get(wanted);
  }

  /** A statistic rounds as its operand does, on average. */
  private hiddenFor(definition: Definition): Definition | undefined {
    const formula = definition.kind === "formula" ? this.of([definition.formula]) : undefined;
    if (formula) return { kind: "formula", formula };
    const ofOperand = definition.kind === "statistic" ? this.bySlot.get(definition.of) : undefined;
    return ofOperand?.op === "slot"
      ? { kind: "statistic", statistic: "mean", of: ofOperand.slot }
      : undefined;
  }

  private ofFormula(formula: Formula): Magnitude {
    if (formula.op === "slot") return this.ofSlot(formula.slot);
    const magnitude = "operands" in formula ? this.ofOperation(formula) : undefined;
    return magnitude && nodeCount(magnitude) <= MOST_NODES ? magnitude : undefined;
  }

  private ofOperation(formula: Operation): Magnitude {
    const { op, operands } = formula;
    const whole = (operand: Formula): Formula => this.ofFormula(operand) ?? operation("abs", operand);
    if (op === "add" || op === "subtract") return sumOf(operands.map(whole));
    if (op === "negate" || op === "abs") return this.ofFormula(operands[0]);
    if (op === "min" || op === "max" || op === "choose") return this.ofChoice(op, operands);
    const carried = operands.map((operand, index) => {
      const slope = slopeIn(formula, index);
      const magnitude = slope && (CANCELLING.includes(op) ? whole(operand) : this.ofFormula(operand));
      return slope && magnitude && operation("abs", operation("multiply", slope, magnitude));
    });
    return sumOf(carried);
  }

  /** Only the side that is taken counts. */
  private ofChoice(op: "min" | "max" | "choose", operands: Formula[]): Magnitude {
    const sides = operands.slice(-2);
    const magnitudes = sides.map((side) => this.ofFormula(side));
    if (magnitudes.every((magnitude) => magnitude === undefined)) return undefined;
    const takesFirst = op === "choose" ? operands[0] : operation(op === "min" ? "less" : "greater", ...sides);
    const [first, second] = sides.map((side, index) => magnitudes[index] ?? operation("abs", side));
    return operation("choose", takesFirst, first, second);
  }
}

/** Whether `Magnitudes` added this quantity. */
export function isMagnitude(problem: Problem, slot: Slot): boolean {
  const { definition } = problem.quantities[slot];
  if (definition.kind === "statistic") return isMagnitude(problem, definition.of);
  return definition.kind === "formula" && definition.formula.op === "finiteOrZero";
}
