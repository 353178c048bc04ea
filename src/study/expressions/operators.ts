import type { OperationName } from "../../numeric/operations.js";
import { quoted, Refusal } from "../mistakes.js";
import { combine, isPure, raise, sameDimension, TEMPERATURE } from "../units/dimension.js";
import { parseUnit } from "../units/unit.js";
import type { Comparator } from "./syntax.js";
import {
  asSpread,
  CONDITION,
  commonTraits,
  isOnTemperatureScale,
  numberTerm,
  operate,
  PURE,
  requireLike,
  requireType,
  type Term,
  type Traits,
  traitsOf,
  unitTraits,
} from "./term.js";

export type Warn = (text: string) => void;

function negate(term: Term): Term {
  // "-20 degC" is a temperature below freezing, not minus 293.15 K.
  const zero = numberTerm(2 * (term.unit?.offset ?? 0));
  if (isOnTemperatureScale(term)) return operate("subtract", [zero, term], traitsOf(term));
  return operate("negate", [term], traitsOf(term));
}

function addTemperatures(op: "add" | "subtract", left: Term, right: Term): Term {
  const kelvin = unitTraits(parseUnit("K"));
  for (const term of [left, right]) requireLike(term, kelvin, op === "add" ? '"+"' : '"-"');
  if (!isOnTemperatureScale(left) || !isOnTemperatureScale(right)) {
    const isFromAbsolute = op === "subtract" && isOnTemperatureScale(right);
    const traits = isFromAbsolute ? kelvin : traitsOf(isOnTemperatureScale(left) ? left : right);
    return operate(op, [left, right], traits);
  }
  if (op === "subtract") return operate(op, [left, right], { ...kelvin, isTemperatureStep: true });
  if (right.formula.op === "number") return operate(op, [left, asSpread(right)], traitsOf(left));
  throw new Refusal(
    "two temperatures on the Celsius or Fahrenheit scale cannot be added",
    "Give a rise in K. Write the mean of two temperatures as a + (b - a) / 2.",
  );
}

function add(op: "add" | "subtract", left: Term, right: Term): Term {
  if (isOnTemperatureScale(left) || isOnTemperatureScale(right)) return addTemperatures(op, left, right);
  const traits = commonTraits([left, right], op === "add" ? '"+"' : '"-"');
  return operate(op, [left, right], {
    ...traits,
    isTemperatureStep: left.isTemperatureStep && right.isTemperatureStep,
  });
}

function multiply(op: "multiply" | "divide", left: Term, right: Term, warn: Warn): Term {
  const dimension = combine(left.dimension, right.dimension, op === "divide" ? -1 : 1);
  if (isOnTemperatureScale(left) || isOnTemperatureScale(right)) {
    warn(
      "A product takes a temperature in degC or degF as absolute (20 degC is 293.15 K). Give a rise in K.",
    );
    return operate(op, [left, right], { type: "number", dimension });
  }
  const scaled = isPure(dimension)
    ? undefined
    : [left, right].find((term) => sameDimension(term.dimension, dimension));
  const isTemperatureStep = sameDimension(dimension, TEMPERATURE) && scaled?.isTemperatureStep;
  return operate(op, [left, right], { type: "number", dimension, unit: scaled?.unit, isTemperatureStep });
}

function power(base: Term, exponent: Term): Term {
  requireLike(exponent, PURE, "an exponent");
  if (!isPure(base.dimension) && !Number.isFinite(exponent.constant)) {
    throw new Refusal(
      "a quantity with a unit needs a fixed exponent",
      "Divide it by its unit first: (x / (1 mm))^n.",
    );
  }
  const dimension = isPure(base.dimension) ? base.dimension : raise(base.dimension, exponent.constant ?? 1);
  const traits: Traits = { type: "number", dimension };
  const isSquare = exponent.formula.op === "number" && exponent.constant === 2;
  return isSquare ? operate("square", [base], traits) : operate("power", [base, exponent], traits);
}

export function applyOperator(operator: string, operands: Term[], warn: Warn): Term {
  const user = `"${operator}"`;
  if (operator === "?") {
    requireType(operands[0], "condition", user);
    return operate("choose", operands, commonTraits(operands.slice(1), 'each side of ":"'));
  }
  if (operator === "and" || operator === "or" || operator === "not") {
    const conditions = operands.map((operand) => requireType(operand, "condition", user));
    return operate(operator, conditions, CONDITION);
  }
  const [left, right] = operands.map((operand) => requireType(operand, "number", user));
  if (!right) return operator === "-" ? negate(left) : left;
  if (operator === "+" || operator === "-") return add(operator === "+" ? "add" : "subtract", left, right);
  if (operator === "^") return power(left, right);
  return multiply(operator === "*" ? "multiply" : "divide", left, right, warn);
}

const COMPARISONS: Record<Comparator, OperationName> = {
  "<": "less",
  "<=": "lessOrEqual",
  ">": "greater",
  ">=": "greaterOrEqual",
  "==": "equal",
  "!=": "unequal",
};

function compare(comparator: Comparator, left: Term, right: Term): Term {
  const user = `each side of "${comparator}"`;
  const { type } = commonTraits([left, right], user);
  if (comparator !== "==" && comparator !== "!=") requireType(left, "number", user);
  const isLiteral = [left, right].some((term) => term.formula.op === "number");
  const isOpen = [left, right].some((term) => term.constant === undefined);
  if (type === "word" && isLiteral && isOpen && !left.words?.some((word) => right.words?.includes(word))) {
    const [literal, open] = left.constant === undefined ? [right, left] : [left, right];
    throw new Refusal(
      `${quoted(literal.words?.[0] ?? "")} never occurs`,
      `Choose from: ${open.words?.join(", ")}.`,
    );
  }
  return operate(COMPARISONS[comparator], [left, right], CONDITION);
}

export function compareChain(comparators: Comparator[], operands: Term[]): Term {
  return comparators
    .map((comparator, index) => compare(comparator, operands[index], operands[index + 1]))
    .reduce((all, next) => operate("and", [all, next], CONDITION));
}
