type Operation = (a: number, b: number, c: number) => number;

/** A condition is 1 or 0. It is NaN where an operand is, so that `sqrt(-1) < 2` does not pass for false. */
function truth(holds: boolean, fails: boolean): number {
  if (holds) return 1;
  return fails ? 0 : Number.NaN;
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
  less: (a, b) => truth(a < b, a >= b),
  lessOrEqual: (a, b) => truth(a <= b, a > b),
  greater: (a, b) => truth(a > b, a <= b),
  greaterOrEqual: (a, b) => truth(a >= b, a < b),
  equal: (a, b) => truth(a === b, a < b || a > b),
  unequal: (a, b) => truth(a < b || a > b, a === b),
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
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  floor: (a) => Math.floor(a),
  ceil: (a) => Math.ceil(a),
  // Halves go away from zero, as in a spreadsheet.
  round: (a) => Math.sign(a) * Math.round(Math.abs(a)),
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;

export function applyOperation(name: OperationName, [a, b, c]: number[]): number {
  const operation: Operation = OPERATIONS[name];
  return operation(a, b, c);
}
