import type { OperationName } from "../numeric/operations.js";
import type { Tolerance } from "./problem.js";

/** A tolerance whose parts are values of any kind, such as formulas. */
export type ToleranceOf<Value> = { [Part in keyof Tolerance]: Value };

export interface Arithmetic<Value> {
  number(value: number): Value;
  operate(op: OperationName, a: Value, b: Value): Value;
}

export function mapTolerance<From, To>(
  tolerance: ToleranceOf<From>,
  change: (part: From) => To,
): ToleranceOf<To> {
  const given = Object.entries(tolerance).filter(([, part]) => part !== undefined);
  return Object.fromEntries(given.map(([name, part]) => [name, change(part)])) as ToleranceOf<To>;
}

/**
 * The arguments of a size's distribution. Without a `cpk` it is uniform between its limits. Otherwise it is normal, with
 * a tolerance 6·cpk sd wide; a shift moves it and leaves its sd alone.
 */
export function toleranceArguments<Value>(
  { nominal, upper, lower, cpk, meanShift }: ToleranceOf<Value>,
  { number, operate }: Arithmetic<Value>,
): Value[] {
  const [min, max] = [lower, upper].map((deviation) => operate("add", nominal, deviation));
  if (cpk === undefined) return [min, max];
  const middle = operate("divide", operate("add", min, max), number(2));
  const mean = meanShift === undefined ? middle : operate("add", middle, meanShift);
  const sd = operate("divide", operate("subtract", upper, lower), operate("multiply", number(6), cpk));
  return [mean, sd, min, max];
}
