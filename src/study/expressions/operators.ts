import type { OperationName } from "../../numeric/operations.js";
import { type MistakeLog, quoted, Refusal } from "../mistakes.js";
import type { Scope } from "../scope.js";
import { combine, isPure, raise, sameDimension, TEMPERATURE } from "../units/dimension.js";
import type { Comparator } from "./syntax.js";
import {
  addTemperatures,
  alignTemperatures,
  multiplyTemperatures,
  negateTemperature,
  settleTemperature,
} from "./temperatures.js";
import {
  asPureNumber,
  CONDITION,
  commonTraits,
  operate,
  PURE,
  requireLike,
  requireType,
  type Term,
  type Traits,
  traitsOf,
  zerosIn,
} from "./term.js";

function add(op: "add" | "subtract", left: Term, right: Term): Term {
  const user = op === "add" ? 'each side of "+"' : 'each side of "-"';
  if ([left, right].some((term) => sameDimension(term.dimension, TEMPERATURE))) {
    return addTemperatures(op, left, right, user);
  }
  return operate(op, [left, right], commonTraits([left, right], user));
}

function multiply(op: "multiply" | "divide", left: Term, right: Term, log: MistakeLog): Term {
  if (zerosIn(left) || zerosIn(right)) return multiplyTemperatures(op, left, right, log);
  const dimension = combine(left.dimension, right.dimension, op === "divide" ? -1 : 1);
  const scaled = isPure(dimension)
    ? undefined
    : [left, right].find((term) => sameDimension(term.dimension, dimension));
  const { unit, isTemperatureStep, mayBeRise } = scaled ?? {};
  return operate(op, [left, right], { type: "number", dimension, unit, isTemperatureStep, mayBeRise });
}

function power(base: Term, exponent: Term): Term {
  requireLike(exponent, PURE, "an exponent");
  if (!isPure(base.dimension) && !Number.isFinite(exponent.constant)) {
    throw new Refusal(
      "a quantity with a unit needs a fixed exponent",
      `Divide it by its unit first: (${asPureNumber(base)})^n.`,
    );
  }
  const dimension = isPure(base.dimension) ? base.dimension : raise(base.dimension, exponent.constant ?? 1);
  const traits: Traits = { type: "number", dimension };
  const isSquare = exponent.formula.op === "number" && exponent.constant === 2;
  return isSquare ? operate("square", [base], traits) : operate("power", [base, exponent], traits);
}

export function applyOperator(operator: string, operands: Term[], log: MistakeLog): Term {
  const user = `"${operator}"`;
  if (operator === "?") {
    requireType(operands[0], "condition", user);
    const sides = alignTemperatures(operands.slice(1), log);
    return operate("choose", [operands[0], ...sides], commonTraits(sides, 'each side of ":"'));
  }
  if (operator === "and" || operator === "or" || operator === "not") {
    const conditions = operands.map((operand) => requireType(operand, "condition", user));
    return operate(operator, conditions, CONDITION);
  }
  const [left, right] = operands.map((operand) => requireType(operand, "number", user));
  if (!right && operator !== "-") return left;
  if (!right) return zerosIn(left) ? negateTemperature(left) : operate("negate", [left], traitsOf(left));
  if (operator === "+" || operator === "-") return add(operator === "+" ? "add" : "subtract", left, right);
  if (operator === "^") return power(settleTemperature(left), right);
  return multiply(operator === "*" ? "multiply" : "divide", left, right, log);
}

const COMPARISONS: Record<Comparator, OperationName> = {
  "<": "less",
  "<=": "lessOrEqual",
  ">": "greater",
  ">=": "greaterOrEqual",
  "==": "equal",
  "!=": "unequal",
};

function compare(comparator: Comparator, left: Term, right: Term, scope: Scope): Term {
  const user = `each side of "${comparator}"`;
  const { type } = commonTraits([left, right], user);
  if (comparator !== "==" && comparator !== "!=") requireType(left, "number", user);
  const isLiteral = [left, right].some((term) => term.formula.op === "number");
  const isOpen = [left, right].some((term) => term.constant === undefined);
  if (type === "word" && isLiteral && isOpen && !left.words?.some((word) => right.words?.includes(word))) {
    const [literal, open] = left.constant === undefined ? [right, left] : [left, right];
    throw new Refusal(
      `${quoted(literal.words?.[0] ?? "")} never occurs`,
      `Choose from: ${open.words?.slice(0, 25).join(", ")}.`,
    );
  }
  return operate(COMPARISONS[comparator], scope.withMagnitude([left, right]), CONDITION);
}

export function compareChain(comparators: Comparator[], sides: Term[], scope: Scope): Term {
  const operands = alignTemperatures(sides, scope.log);
  return comparators
    .map((comparator, index) => compare(comparator, operands[index], operands[index + 1], scope))
    .reduce((all, next) => operate("and", [all, next], CONDITION));
}
