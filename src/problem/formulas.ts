// Reading and writing formulas, once a study's own are compiled.

import { applyOperation, type OperationName } from "../numeric/operations.js";
import { PURE_NUMBER } from "../numeric/unit-scale.js";
import type { Definition, Formula, Problem, Slot } from "./problem.js";
import { sourcesOf, upstreamOf } from "./queries.js";

export function read(slot: Slot): Formula {
  return { op: "slot", slot };
}

export function constant(value: number): Formula {
  return { op: "number", value };
}

export function operation(op: OperationName, ...operands: Formula[]): Formula {
  return { op, operands };
}

/** Joins them in halves, so that many make no deep formula. */
export function inHalves<Part>(parts: Part[], join: (first: Part, second: Part) => Part): Part {
  if (parts.length === 1) return parts[0];
  const middle = Math.ceil(parts.length / 2);
  return join(inHalves(parts.slice(0, middle), join), inHalves(parts.slice(middle), join));
}

export function joined(op: "and" | "or" | "min" | "max", formulas: Formula[]): Formula {
  return inHalves(formulas, (first, second) => operation(op, first, second));
}

export function formulaValue(formula: Formula, valueAt: (slot: Slot) => number): number {
  if (formula.op === "number") return formula.value;
  if (formula.op === "slot") return valueAt(formula.slot);
  if (formula.op === "lookup")
    return new Map(formula.table).get(formulaValue(formula.word, valueAt)) ?? Number.NaN;
  const operands = formula.operands.map((operand) => formulaValue(operand, valueAt));
  return applyOperation(formula.op, operands);
}

/** What a name stands for, as far as that is a formula. */
export function resolved(problem: Problem, formula: Formula): Formula {
  const definition = formula.op === "slot" ? problem.quantities[formula.slot].definition : undefined;
  return definition?.kind === "formula" ? resolved(problem, definition.formula) : formula;
}

/** The terms that must each have their `value`, for a condition to have its own. */
export function conjunctsOf(
  problem: Problem,
  condition: Formula,
  value: boolean,
): { term: Formula; value: boolean }[] {
  const term = resolved(problem, condition);
  if (term.op === "not") return conjunctsOf(problem, term.operands[0], !value);
  if (term.op !== (value ? "and" : "or")) return [{ term, value }];
  return term.operands.flatMap((operand) => conjunctsOf(problem, operand, value));
}

/** Adds a hidden quantity, with the name, type and unit of `like`. It goes last, so that no slot moves. */
export function append({ quantities }: Problem, definition: Definition, like?: Slot): Slot {
  const { name = "", type = "number", unit = PURE_NUMBER } = like === undefined ? {} : quantities[like];
  return quantities.push({ name, section: "internal", type, unit, definition }) - 1;
}

/** The slot that holds a formula, made if need be. */
export function slotFor(problem: Problem, formula: Formula, like?: Slot): Slot {
  if (formula.op === "slot") return formula.slot;
  if (formula.op === "number") return append(problem, { kind: "constant", value: formula.value }, like);
  return append(problem, { kind: "formula", formula }, like);
}

/** The quantity at `wanted`, with `replacements` in place of some of the quantities that its formulas read. */
export function substituted(problem: Problem, wanted: Slot, replacements: Map<Slot, Formula>): Slot {
  const known = new Map(replacements);
  const rewrite = (formula: Formula): Formula => {
    if (formula.op === "slot") return known.get(formula.slot) ?? formula;
    return "operands" in formula ? { ...formula, operands: formula.operands.map(rewrite) } : formula;
  };
  for (const slot of formulasBehind(problem, [wanted])) {
    const { definition } = problem.quantities[slot];
    if (definition.kind !== "formula" || !sourcesOf(problem, slot).some((source) => known.has(source)))
      continue;
    known.set(slot, read(slotFor(problem, rewrite(definition.formula), slot)));
  }
  return slotFor(problem, rewrite(read(wanted)), wanted);
}

/** These quantities, the formulas behind them, and whatever else those read, in order. */
export function formulasBehind(problem: Problem, slots: Slot[]): Slot[] {
  return upstreamOf(problem, slots, (slot) => problem.quantities[slot].definition.kind !== "formula");
}

/** A hidden quantity as what it holds, and any other by its slot. */
export function formulaAt(problem: Problem, slot: Slot): Formula {
  const { section, definition } = problem.quantities[slot];
  if (section === "internal" && definition.kind === "constant") return constant(definition.value);
  return section === "internal" && definition.kind === "formula" ? definition.formula : read(slot);
}

/** Adds the word to the problem if it is new. */
export function wordIndex({ words }: Problem, word: string): number {
  return words.includes(word) ? words.indexOf(word) : words.push(word) - 1;
}
