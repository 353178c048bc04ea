import { addProduct, type Basis, type Polynomial } from "./polynomial.js";
import { difference, dot, sumOf } from "./sums.js";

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

export function pairsOf<T>(items: T[]): [T, T][] {
  return items.flatMap((first, index) => items.slice(index + 1).map((second): [T, T] => [first, second]));
}

/** Sums begin with the count, the values and their squares. Partial variances follow: first, total, second-order. */
const LEADING_SUMS = 3;

export function sumCount(inputCount: number, secondOrder: boolean): number {
  return LEADING_SUMS + 2 * inputCount + (secondOrder ? (inputCount * (inputCount - 1)) / 2 : 0);
}

/**
 * First-order variances as in Saltelli et al. (2010), and total ones after Jansen (1999). A second-order variance is
 * Saltelli's (2002), written as a product of two changes so that it is exactly 0 where either input has no effect.
 */
export function sumsOf({ a, b, aWithB, bWithA }: GroupValues): Float64Array {
  const fromA = aWithB.map((column) => difference(column, a));
  const fromB = bWithA.map((column) => difference(column, b));
  const isMirrored = fromB.length > 0;
  const first = fromA.map((change, input) =>
    isMirrored ? (dot(b, change) + dot(a, fromB[input])) / 2 : dot(b, change),
  );
  const total = fromA.map((change, input) =>
    isMirrored ? (dot(change, change) + dot(fromB[input], fromB[input])) / 4 : dot(change, change) / 2,
  );
  const second = pairsOf([...fromB.keys()]).map(
    ([i, j]) => (dot(fromA[i], fromB[j]) + dot(fromA[j], fromB[i])) / 2,
  );
  const leading = [a.length, (sumOf(a) + sumOf(b)) / 2, (dot(a, a) + dot(b, b)) / 2];
  return Float64Array.from([leading, first, total, second].flat());
}

/** What `sumsOf` gives on average for one group, where the function is a polynomial. */
export function expectedSums(
  { mean, terms }: Polynomial,
  inputCount: number,
  secondOrder: boolean,
): Float64Array {
  const sums = new Float64Array(sumCount(inputCount, secondOrder));
  sums.set([1, mean, mean * mean]);
  for (const { factors, coefficient } of terms) {
    const variance = coefficient * coefficient;
    const inputs = factors.map(({ input }) => input).sort((a, b) => a - b);
    const [i, j] = inputs;
    sums[LEADING_SUMS - 1] += variance;
    if (inputs.length === 1) sums[LEADING_SUMS + i] += variance;
    for (const input of inputs) sums[LEADING_SUMS + inputCount + input] += variance;
    if (inputs.length !== 2 || !secondOrder) continue;
    const pairsBefore = i * inputCount - (i * (i + 1)) / 2 + (j - i - 1);
    sums[LEADING_SUMS + 2 * inputCount + pairsBefore] += variance;
  }
  return sums;
}

/** The first-order indices, then the total ones, then those of `pairsOf` the inputs. */
export function indicesOf(sums: Float64Array): Float64Array {
  const [count, sum, squares] = sums;
  const variation = squares - (sum * sum) / count;
  return sums.slice(LEADING_SUMS).map((partial) => (variation > 0 ? partial / variation : Number.NaN));
}

/** A polynomial's values on groups of points. Only the terms with the exchanged input are evaluated again. */
export function polynomialOnGroups(
  { mean, terms }: Polynomial,
  bases: { a: Basis; b: Basis },
  like: GroupValues,
): GroupValues {
  const valuesAt = (basis: Basis): Float64Array => {
    const values = new Float64Array(like.a.length).fill(mean);
    for (const { factors, coefficient } of terms) addProduct(values, coefficient, factors.map(basis));
    return values;
  };
  const exchanged = (start: Float64Array, own: Basis, other: Basis, input: number): Float64Array => {
    const values = start.slice();
    const mixed: Basis = (factor) => (factor.input === input ? other(factor) : own(factor));
    for (const { factors, coefficient } of terms) {
      if (!factors.some((factor) => factor.input === input)) continue;
      addProduct(values, -coefficient, factors.map(own));
      addProduct(values, coefficient, factors.map(mixed));
    }
    return values;
  };
  const [a, b] = [valuesAt(bases.a), valuesAt(bases.b)];
  return {
    a,
    b,
    aWithB: like.aWithB.map((_, input) => exchanged(a, bases.a, bases.b, input)),
    bWithA: like.bWithA.map((_, input) => exchanged(b, bases.b, bases.a, input)),
  };
}
