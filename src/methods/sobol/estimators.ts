import { pairsOf } from "../../numeric/indexes.js";
import {
  addProduct,
  type Basis,
  firstOrderAndTotal,
  type Polynomial,
  partialVariances,
  polynomialAt,
  varianceOf,
} from "../../numeric/polynomials/expansion.js";
import { difference, dot } from "../../numeric/sums.js";

/**
 * A function's values on Saltelli's (2002) groups of points. A group has two independent points, a and b, and for each
 * input the point a with that input taken from b. For second-order indices it has the mirror images of those too.
 */
export interface GroupValues {
  a: Float64Array;
  b: Float64Array;
  /** By input. */
  aWithB: Float64Array[];
  /** By input; empty without second-order indices. */
  bWithA: Float64Array[];
}

export function mapGroupValues(
  values: GroupValues,
  change: (column: Float64Array) => Float64Array,
): GroupValues {
  const { a, b, aWithB, bWithA } = values;
  return { a: change(a), b: change(b), aWithB: aWithB.map(change), bWithA: bWithA.map(change) };
}

/** Sums begin with the count, the values and their squares. Partial variances follow: first, total, second-order. */
const LEADING_SUMS = 3;

export function sumCount(inputCount: number, secondOrder: boolean): number {
  return LEADING_SUMS + 2 * inputCount + (secondOrder ? (inputCount * (inputCount - 1)) / 2 : 0);
}

function leadingSums(a: Float64Array, b: Float64Array, origin: number): number[] {
  let sum = 0;
  let squares = 0;
  for (let row = 0; row < a.length; row++) {
    const atA = a[row] - origin;
    const atB = b[row] - origin;
    sum += atA + atB;
    squares += atA * atA + atB * atB;
  }
  return [a.length, sum / 2, squares / 2];
}

/** `mixed` is at the points of `own`, with one input taken from those of `other`. */
function firstOrderAndJansenSums(
  own: Float64Array,
  mixed: Float64Array,
  other: Float64Array,
  origin: number,
): { first: number; total: number } {
  let first = 0;
  let squares = 0;
  for (let row = 0; row < own.length; row++) {
    const change = mixed[row] - own[row];
    first += (other[row] - origin) * change;
    squares += change * change;
  }
  return { first, total: squares / 2 };
}

/**
 * First-order variances as in Saltelli et al. (2010), and total ones after Jansen (1999). A second-order variance is
 * Saltelli's (2002), written as a product of two changes so that it is exactly 0 where either input has no effect.
 */
export function saltelliSums({ a, b, aWithB, bWithA }: GroupValues, origin = 0): Float64Array {
  const byInput = aWithB.map((mixed, input) => {
    const sums = firstOrderAndJansenSums(a, mixed, b, origin);
    if (bWithA.length === 0) return sums;
    const mirrored = firstOrderAndJansenSums(b, bWithA[input], a, origin);
    return { first: (sums.first + mirrored.first) / 2, total: (sums.total + mirrored.total) / 2 };
  });
  const fromB = bWithA.map((mixed) => difference(mixed, b));
  const fromA = fromB.map((_, input) => difference(aWithB[input], a));
  return Float64Array.from([
    ...leadingSums(a, b, origin),
    ...byInput.map(({ first }) => first),
    ...byInput.map(({ total }) => total),
    ...pairsOf([...fromB.keys()]).map(([i, j]) => (dot(fromA[i], fromB[j]) + dot(fromA[j], fromB[i])) / 2),
  ]);
}

/** What `saltelliSums` gives on average for one group, where the function is a polynomial. */
export function expectedSums(polynomial: Polynomial, inputCount: number, secondOrder: boolean): Float64Array {
  const { mean } = polynomial;
  const parts = partialVariances(polynomial);
  const sums = new Float64Array(sumCount(inputCount, secondOrder));
  sums.set([1, mean, mean * mean + varianceOf(parts), ...firstOrderAndTotal(parts, inputCount)]);
  for (const { inputs, variance } of parts) {
    if (inputs.length !== 2 || !secondOrder) continue;
    const [i, j] = inputs;
    const pairsBefore = i * inputCount - (i * (i + 1)) / 2 + (j - i - 1);
    sums[LEADING_SUMS + 2 * inputCount + pairsBefore] += variance;
  }
  return sums;
}

/** The first-order indices, then the total ones, then those of `pairsOf` the inputs. */
export function sobolIndices(sums: Float64Array): Float64Array {
  const [count, sum, squares] = sums;
  const variation = squares - (sum * sum) / count;
  return sums.slice(LEADING_SUMS).map((partial) => (variation > 0 ? partial / variation : Number.NaN));
}

/** A polynomial's values on groups of points. Only the terms with the exchanged input are evaluated again. */
export function polynomialOnGroups(
  polynomial: Polynomial,
  bases: { a: Basis; b: Basis },
  like: GroupValues,
): GroupValues {
  const exchanged = (start: Float64Array, own: Basis, other: Basis, input: number): Float64Array => {
    const values = start.slice();
    const mixed: Basis = (factor) => (factor.input === input ? other(factor) : own(factor));
    for (const { factors, coefficient } of polynomial.terms) {
      if (!factors.some((factor) => factor.input === input)) continue;
      addProduct(values, -coefficient, factors.map(own));
      addProduct(values, coefficient, factors.map(mixed));
    }
    return values;
  };
  const [a, b] = [bases.a, bases.b].map((basis) => polynomialAt(polynomial, basis, like.a.length));
  return {
    a,
    b,
    aWithB: like.aWithB.map((_, input) => exchanged(a, bases.a, bases.b, input)),
    bWithA: like.bWithA.map((_, input) => exchanged(b, bases.b, bases.a, input)),
  };
}
