import { applyOperation, type OperationName } from "../../numeric/operations.js";
import { asDifference, toSi } from "../../numeric/unit-scale.js";
import { Refusal } from "../mistakes.js";
import type { Formula, Quantity } from "../problem.js";
import { DIMENSIONLESS, type Dimension, excessAngle, isPure, sameDimension } from "../units/dimension.js";
import { describeDimension, type Unit } from "../units/unit.js";
import type { TypedValue } from "../units/value.js";

/** A checked expression: how to compute it, and all that is known of it at load. */
export interface Term {
  formula: Formula;
  type: Quantity["type"];
  dimension: Dimension;
  /** The unit that it was typed in, or that its parts were. One with an offset marks a temperature on a scale. */
  unit?: Unit;
  /** Its value, where that depends on nothing free. */
  constant?: number;
  /** Of a word: all that it can be. */
  words?: string[];
  /** The difference of two temperatures on a scale, which must not be taken for a temperature. */
  isTemperatureStep?: boolean;
}

export type Traits = Omit<Term, "formula" | "constant">;

export const PURE: Traits = { type: "number", dimension: DIMENSIONLESS };
export const CONDITION: Traits = { type: "condition", dimension: DIMENSIONLESS };

export function traitsOf({ formula: _formula, constant: _constant, ...traits }: Term): Traits {
  return traits;
}

export function numberTerm(value: number, traits: Traits = PURE): Term {
  return { ...traits, formula: { op: "number", value }, constant: value };
}

export function unitTraits(unit: Unit): Traits {
  return { type: "number", dimension: unit.dimension, unit };
}

export function valueTerm({ number, unit }: TypedValue): Term {
  return numberTerm(toSi(number, unit), unitTraits(unit));
}

export function operate(op: OperationName, operands: Term[], traits: Traits): Term {
  const constants = operands.flatMap((operand) => operand.constant ?? []);
  return {
    ...traits,
    formula: { op, operands: operands.map((operand) => operand.formula) },
    constant: constants.length === operands.length ? applyOperation(op, constants) : undefined,
  };
}

export function isOnTemperatureScale(term: Traits): boolean {
  return (term.unit?.offset ?? 0) !== 0;
}

/** A term where a spread, step or deviation is meant: 5 degC is then 5 K. */
export function asSpread(term: Term): Term {
  if (!term.unit || !isOnTemperatureScale(term)) return term;
  const traits = { ...traitsOf(term), unit: asDifference(term.unit) };
  return operate("subtract", [term, numberTerm(term.unit.offset)], traits);
}

export function describeTerm(term: Traits): string {
  if (term.type === "number") return describeDimension(term.dimension);
  return term.type === "word" ? "a word" : "a condition";
}

export function requireType(term: Term, type: Term["type"], user: string): Term {
  if (term.type === type) return term;
  const mend =
    term.type === "condition" ? 'Turn a condition into a number with "condition ? 1 : 0".' : undefined;
  throw new Refusal(`${user} needs a ${type}, not ${describeTerm(term)}`, mend);
}

function dimensionMend(given: Traits & Partial<Term>, wanted: Traits): string | undefined {
  const example = wanted.unit?.text;
  const angle = excessAngle(given.dimension, wanted.dimension);
  const isTyped = given.formula?.op === "number" || given.constant !== undefined;
  if (isPure(given.dimension) && isTyped && given.type === "number") {
    return example ? `Give it a unit, such as "${given.constant} ${example}".` : "Give the number a unit.";
  }
  if (angle !== 0 && !(isTyped && example)) {
    return `An angle is a dimension: write "${angle > 0 ? "/" : "*"} (1 rad)" to ${angle > 0 ? "drop" : "add"} it.`;
  }
  if (angle !== 0)
    return `An angle is a dimension, and Hz or 1/s do not say whether turns or radians are counted. Use ${example}.`;
  if (isPure(wanted.dimension)) return "Leave the unit out, or divide by it.";
  return example ? `Use a unit such as ${example}.` : undefined;
}

/** Refuses `given` unless it can stand where `wanted` does. */
export function requireLike(given: Traits & Partial<Term>, wanted: Traits, user: string): void {
  if (given.type !== wanted.type || !sameDimension(given.dimension, wanted.dimension)) {
    const cause = `${user} needs ${describeTerm(wanted)}, not ${describeTerm(given)}`;
    throw new Refusal(cause, dimensionMend(given, wanted));
  }
  if (given.isTemperatureStep && isOnTemperatureScale(wanted)) {
    throw new Refusal(`${user} needs a temperature, not a difference of two`, "Write a difference in K.");
  }
}

/** The traits of terms that are added, compared or chosen between; refuses terms that are not alike. */
export function commonTraits(terms: Term[], user: string): Traits {
  // Zero is zero in every unit.
  const binding = terms.filter(
    (term) => !(term.type === "number" && term.constant === 0 && isPure(term.dimension)),
  );
  const candidates = binding.length > 0 ? binding : terms;
  const lead =
    candidates.find(isOnTemperatureScale) ??
    candidates.find((term) => term.constant === undefined && term.unit?.text) ??
    candidates.find((term) => !isPure(term.dimension)) ??
    candidates[0];
  for (const term of isOnTemperatureScale(lead) ? terms : candidates) requireLike(term, lead, user);
  const unit = lead.unit ?? candidates.find((term) => term.unit)?.unit;
  const words = lead.type === "word" ? [...new Set(terms.flatMap((term) => term.words ?? []))] : undefined;
  return { ...traitsOf(lead), unit, words };
}
