import erf from "@stdlib/math-base-special-erf";
import { settledDifference, settledToHalves } from "./rounding.js";

type Operation = (a: number, b: number, c: number) => number;

/** A condition is 1 or 0. It is NaN where an operand is, so that `sqrt(-1) < 2` does not pass for false. */
function isPositive(difference: number): number {
  if (difference > 0) return 1;
  return difference <= 0 ? 0 : Number.NaN;
}

function choose(condition: number, whenTrue: number, whenFalse: number): number {
  if (condition === 1) return whenTrue;
  return condition === 0 ? whenFalse : Number.NaN;
}

/** Everything that an expression can do, on SI numbers. */
export const OPERATIONS = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
  power: (a, b) => a ** b,
  // A general power costs forty times as much as a product.
  square: (a) => a * a,
  // The third operand of a comparison, and the second of a rounding, is the magnitude that rounding.ts describes.
  less: (a, b, magnitude = 0) => isPositive(settledDifference(b, a, magnitude)),
  lessOrEqual: (a, b, magnitude = 0) => 1 - isPositive(settledDifference(a, b, magnitude)),
  greater: (a, b, magnitude = 0) => isPositive(settledDifference(a, b, magnitude)),
  greaterOrEqual: (a, b, magnitude = 0) => 1 - isPositive(settledDifference(b, a, magnitude)),
  equal: (a, b, magnitude = 0) => 1 - isPositive(Math.abs(settledDifference(a, b, magnitude))),
  unequal: (a, b, magnitude = 0) => isPositive(Math.abs(settledDifference(a, b, magnitude))),
  and: (a, b) => choose(a, b, 0),
  or: (a, b) => choose(a, 1, b),
  not: (a) => 1 - a,
  choose,
  abs: (a) => Math.abs(a),
  sqrt: (a) => Math.sqrt(a),
  exp: (a) => Math.exp(a),
  log: (a) => Math.log(a),
  log10: (a) => Math.log10(a),
  sin: (a) => Math.sin(a),
  cos: (a) => Math.cos(a),
  tan: (a) => Math.tan(a),
  asin: (a) => Math.asin(a),
  acos: (a) => Math.acos(a),
  atan: (a) => Math.atan(a),
  atan2: (a, b) => Math.atan2(a, b),
  sinh: (a) => Math.sinh(a),
  cosh: (a) => Math.cosh(a),
  tanh: (a) => Math.tanh(a),
  erf: (a) => erf(a),
  hypot: (a, b) => Math.hypot(a, b),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  floor: (a, magnitude = 0) => Math.floor(settledToHalves(a, magnitude)),
  ceil: (a, magnitude = 0) => Math.ceil(settledToHalves(a, magnitude)),
  // Halves go away from zero, as in a spreadsheet.
  round: (a, magnitude = 0) => Math.sign(a) * Math.round(Math.abs(settledToHalves(a, magnitude))),
  /** Not for studies: it keeps a magnitude that has no value from making a row invalid. */
  finiteOrZero: (a) => (Number.isFinite(a) ? a : 0),
  /** Not for studies: whether a material lacks a property that a model's limit reads. */
  isNaN: (a) => Number(Number.isNaN(a)),
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;

export function applyOperation(name: OperationName, [a, b, c]: number[]): number {
  const operation: Operation = OPERATIONS[name];
  return operation(a, b, c);
}
