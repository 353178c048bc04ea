import { addInto } from "../sums.js";

export interface Factor {
  input: number;
  degree: number;
}

/** A product of orthonormal polynomials of different inputs. Its variance is its coefficient squared. */
export interface Term {
  factors: Factor[];
  coefficient: number;
}

/** A polynomial chaos expansion. */
export interface Polynomial {
  mean: number;
  terms: Term[];
}

/** A factor's values at some points. */
export type Basis = (factor: Factor) => Float64Array;

/** The same for the same factors, in whatever order. */
export function keyOf(factors: Factor[]): string {
  const parts = factors.map(({ input, degree }) => `${input}^${degree}`);
  return parts.sort().join();
}

/** Adds `coefficient` times the product of the columns to `target`. */
export function addProduct(target: Float64Array, coefficient: number, columns: Float64Array[]): void {
  const [first, second, ...rest] = columns;
  if (!second) {
    addInto(target, first, coefficient);
  } else if (rest.length === 0) {
    for (let row = 0; row < target.length; row++) target[row] += coefficient * first[row] * second[row];
  } else {
    addProduct(target, coefficient, [productOf([first, second]), ...rest]);
  }
}

export function productOf(columns: Float64Array[]): Float64Array {
  if (columns.length === 1) return columns[0];
  const product = new Float64Array(columns[0].length);
  addProduct(product, 1, columns);
  return product;
}

/** An input's factors of degree 1 to `highest`. */
export function factorsUpTo(input: number, highest: number): Factor[] {
  return Array.from({ length: highest }, (_, index) => ({ input, degree: index + 1 }));
}

/** At the `count` points of the basis. */
export function polynomialAt({ mean, terms }: Polynomial, basis: Basis, count: number): Float64Array {
  const values = new Float64Array(count).fill(mean);
  for (const { factors, coefficient } of terms) addProduct(values, coefficient, factors.map(basis));
  return values;
}

/** A part of the variance, and the inputs that cause it. */
export interface PartialVariance {
  inputs: number[];
  variance: number;
}

/** Sudret (2008): a term's variance is its squared coefficient. */
export function partialVariances({ terms }: Polynomial): PartialVariance[] {
  return terms.map(({ factors, coefficient }) => ({
    inputs: factors.map(({ input }) => input).sort((a, b) => a - b),
    variance: coefficient ** 2,
  }));
}

export function varianceOf(parts: PartialVariance[]): number {
  return parts.reduce((total, { variance }) => total + variance, 0);
}

/** The first-order variance of each input, and then the total one of each. */
export function firstOrderAndTotal(parts: PartialVariance[], inputCount: number): number[] {
  const sums = Array<number>(2 * inputCount).fill(0);
  for (const { inputs, variance } of parts) {
    if (inputs.length === 1) sums[inputs[0]] += variance;
    for (const input of inputs) sums[inputCount + input] += variance;
  }
  return sums;
}
