import { applyOperation, type OperationName } from "../../numeric/operations.js";
import { asDifference, fromSi, toSi } from "../../numeric/unit-scale.js";
import { inHalves } from "../../problem/formulas.js";
import type { Formula, Quantity } from "../../problem/problem.js";
import { quoted, Refusal } from "../mistakes.js";
import { DIMENSIONLESS, type Dimension, isPure, sameDimension, TEMPERATURE } from "../units/dimension.js";
import { dimensionMend } from "../units/dimension-mend.js";
import { describeDimension, siUnit, type Unit } from "../units/unit.js";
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
  /** In kelvins that are more likely a rise than a temperature: a model's output, or few enough of them. */
  mayBeRise?: boolean;
  /** Of a multiple or sum of temperatures on a scale: how often its value holds that scale's zero. NaN if unknown. */
  scaleZeros?: { scale: Unit; count: number };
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

/** A fixed number of kelvins from here up is taken for a temperature, and one below for a difference. */
export const COLDEST_MACHINE = 200;

/** The traits of a value that only its unit describes. K and degR do not say whether it counts from absolute zero. */
export function openTraits(unit: Unit): Traits {
  const isKelvins = sameDimension(unit.dimension, TEMPERATURE) && unit.offset === 0;
  return isKelvins ? { ...unitTraits(unit), mayBeRise: true } : unitTraits(unit);
}

/** A value in SI that was typed in `unit`. */
export function siTerm(value: number, unit: Unit): Term {
  return numberTerm(value, value < COLDEST_MACHINE ? openTraits(unit) : unitTraits(unit));
}

export function valueTerm({ number, unit }: TypedValue): Term {
  return siTerm(toSi(number, unit), unit);
}

export function operate(op: OperationName, operands: Term[], traits: Traits): Term {
  const constants = operands.map((operand) => operand.constant);
  const constant = constants.every((each) => each !== undefined) ? applyOperation(op, constants) : undefined;
  // Named one by one, since a spread here was the dearest part of reading a long formula.
  const { type, dimension, unit, words, isTemperatureStep, mayBeRise, scaleZeros } = traits;
  const formula: Formula = { op, operands: operands.map((operand) => operand.formula) };
  return { type, dimension, unit, words, isTemperatureStep, mayBeRise, scaleZeros, formula, constant };
}

export function isOnTemperatureScale(term: Traits): boolean {
  return (term.unit?.offset ?? 0) !== 0;
}

export function isTemperatureDifference(term: Traits): boolean {
  return term.isTemperatureStep === true && !isOnTemperatureScale(term);
}

export function zerosIn(term: Traits): Traits["scaleZeros"] {
  return isOnTemperatureScale(term) ? { scale: term.unit as Unit, count: 1 } : term.scaleZeros;
}

export function refuseMultipleOfTemperature(): never {
  throw new Refusal(
    "a multiple of a temperature in degC or degF is ambiguous: it may count from the scale's zero or from absolute zero",
    "Give a rise or a spread in K. For a multiple of the absolute temperature, write (T - 0 K).",
  );
}

/** A term where a spread, step or deviation is meant: 5 degC is then 5 K. */
export function asSpread(term: Term): Term {
  const zeros = zerosIn(term);
  if (!zeros) return term;
  const { scale, count } = zeros;
  if (Number.isNaN(count)) refuseMultipleOfTemperature();
  const unit = asDifference(scale);
  if (term.formula.op === "number" && count === 1)
    return valueTerm({ number: fromSi(term.formula.value, scale), unit });
  return operate("subtract", [term, numberTerm(count * scale.offset)], unitTraits(unit));
}

export function describeTerm(term: Traits): string {
  if (term.type === "number") return describeDimension(term.dimension);
  return term.type === "word" ? "a word" : "a condition";
}

/** For a mend: how to take the unit off a quantity `x` like this one. */
export function asPureNumber(term: Traits): string {
  if (isOnTemperatureScale(term)) return "(x - 0 degC) / (1 K)";
  const isDegrees = term.unit?.text === "degC" || term.unit?.text === "degF";
  return `x / (1 ${(isDegrees ? undefined : term.unit?.text) ?? siUnit(term.dimension).text})`;
}

function describeGiven(term: Traits): string {
  return term.words?.length === 1 ? `the word ${quoted(term.words[0])}` : describeTerm(term);
}

function typeMend(given: Traits, wanted: Traits): string {
  if (wanted.type === "condition") return 'Write a comparison, in brackets after "not": not (x > 0).';
  if (wanted.type === "word") return "Give a word; one that looks like a number goes in quotes.";
  if (given.type === "condition") return 'Turn a condition into a number with "condition ? 1 : 0".';
  const example = wanted.unit?.text ? ` in a unit such as ${wanted.unit.text}` : "";
  return `Give a number${example}, or a name that the study declares.`;
}

export function requireType(term: Term, type: Term["type"], user: string): Term {
  if (term.type === type) return term;
  throw new Refusal(`${user} needs a ${type}, not ${describeGiven(term)}`, typeMend(term, { ...PURE, type }));
}

/** Refuses `given` unless it can stand where `wanted` does. */
export function requireLike(given: Traits & Partial<Term>, wanted: Traits, user: string): void {
  if (given.type !== wanted.type || !sameDimension(given.dimension, wanted.dimension)) {
    const cause = `${user} needs ${describeTerm(wanted)}, not ${describeGiven(given)}`;
    throw new Refusal(
      cause,
      given.type === wanted.type ? dimensionMend(given, wanted) : typeMend(given, wanted),
    );
  }
  if (!isOnTemperatureScale(wanted) || isOnTemperatureScale(given)) return;
  if (given.scaleZeros) refuseMultipleOfTemperature();
  if (given.isTemperatureStep) {
    const mend = 'To lower a temperature, subtract kelvins: "T - 5 K".';
    throw new Refusal(`${user} needs a temperature, not a difference of two`, mend);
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
  const isTemperatureStep = terms.some(isTemperatureDifference);
  return { ...traitsOf(lead), unit, words, isTemperatureStep };
}

export function alikeNumbers(terms: Term[], user: string): Traits {
  for (const term of terms) requireType(term, "number", user);
  return commonTraits(terms, user);
}

/** The least, greatest, sum or root sum of squares of terms that are alike. */
export function folded(op: "min" | "max" | "add" | "hypot", terms: Term[], user: string): Term {
  const traits = alikeNumbers(terms, user);
  return inHalves(terms, (first, second) => operate(op, [first, second], traits));
}
