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
