import {
  addProduct,
  type Basis,
  type Factor,
  factorsUpTo,
  keyOf,
  type Polynomial,
  productOf,
  type Term,
} from "../../numeric/polynomials/expansion.js";
import { addInto, dot, shifted, sumOf } from "../../numeric/sums.js";
import type { Family } from "./families.js";

/** Hermite polynomials of a higher degree have their weight in tails that a small sample never sees. */
const HIGHEST_DEGREE: Record<Family, number> = { legendre: 12, hermite: 3 };
const HIGHEST_PARTNER_DEGREE = 4;
/** Interactions are sought with this many of the strongest inputs. */
const MOST_PARTNERS = 8;
const ROUNDS = 4;
const MOST_TERMS = 96;
const ROWS_PER_TERM = 8;
/** A term with a smaller share of the variance is not worth evaluating. */
const LEAST_SHARE = 1e-4;
/** In standard errors: among some hundreds of candidates, few get this far by chance. */
const LEAST_SIGNIFICANCE = 3.3;

export interface PursuitData {
  families: Family[];
  basis: Basis;
  values: Float64Array;
  /** For each input, a variance that no term with that input can exceed. */
  ceilings: number[];
}

interface FittedTerm extends Term {
  column: Float64Array;
}

/** Each input alone; the products of two strong inputs; and each term so far, times one more strong input. */
function candidatesFor({ families, ceilings }: PursuitData, terms: Term[]): Factor[][] {
  const inputs = [...families.keys()].filter((input) => ceilings[input] > 0);
  const singles = inputs.flatMap((input) => factorsUpTo(input, HIGHEST_DEGREE[families[input]]));
  const strong = inputs.toSorted((a, b) => ceilings[b] - ceilings[a]).slice(0, MOST_PARTNERS);
  const partners = singles.filter(
    ({ input, degree }) => strong.includes(input) && degree <= HIGHEST_PARTNER_DEGREE,
  );
  const stems = [...strong.map((input) => factorsUpTo(input, 1)), ...terms.map((term) => term.factors)];
  const products = stems.flatMap((stem) =>
    partners
      .filter((partner) => stem.every(({ input }) => input !== partner.input))
      .map((partner) => [...stem, partner]),
  );
  const byKey = new Map(
    [...singles.map((factor) => [factor]), ...products].map((each) => [keyOf(each), each]),
  );
  for (const term of terms) byKey.delete(keyOf(term.factors));
  return [...byKey.values()];
}

/** How many standard errors a column's covariance with the residual lies from 0, however uneven the residual. */
function significance(column: Float64Array, residual: Float64Array): number {
  let sum = 0;
  let squares = 0;
  for (let row = 0; row < column.length; row++) {
    const product = column[row] * residual[row];
    sum += product;
    squares += product * product;
  }
  return Math.abs(sum) / Math.sqrt(squares);
}

/** A Gauss–Seidel sweep towards least squares. One a round suffices, because the columns are nearly orthogonal. */
function refit(terms: FittedTerm[], residual: Float64Array): void {
  for (const term of terms) {
    const change = dot(term.column, residual) / dot(term.column, term.column);
    term.coefficient += change;
    addInto(residual, term.column, -change);
  }
}

/** A sparse polynomial through a sample, by matching pursuit: the terms that explain most of the rest join first. */
export function matchingPursuit(data: PursuitData): Polynomial {
  const { basis, values, ceilings } = data;
  const count = values.length;
  const mean = sumOf(values) / count;
  const residual = shifted(values, mean);
  const leastVariance = (LEAST_SHARE * dot(residual, residual)) / count;
  const constant: FittedTerm = { factors: [], coefficient: mean, column: new Float64Array(count).fill(1) };
  const terms: FittedTerm[] = [];
  const scratch = new Float64Array(count);
  const varianceExplained = ([first, ...others]: Factor[]): number => {
    if (others.length === 0) return (dot(basis(first), residual) / count) ** 2;
    addProduct(scratch.fill(0), 1, [first, ...others].map(basis));
    return (dot(scratch, residual) / count) ** 2;
  };

  for (let round = 0; round < ROUNDS; round++) {
    const before = terms.length;
    const ranked = candidatesFor(data, terms)
      .map((factors) => ({ factors, variance: varianceExplained(factors) }))
      .filter(({ variance }) => variance > leastVariance)
      .sort((a, b) => b.variance - a.variance);
    for (const { factors } of ranked.slice(0, 2 * MOST_TERMS)) {
      if (terms.length >= Math.min(MOST_TERMS, count / ROWS_PER_TERM)) break;
      const column = productOf(factors.map(basis));
      const coefficient = dot(column, residual) / dot(column, column);
      const isPlausible = factors.every(({ input }) => coefficient ** 2 <= ceilings[input]);
      const isWorthIt =
        coefficient ** 2 > leastVariance && significance(column, residual) > LEAST_SIGNIFICANCE;
      if (!isPlausible || !isWorthIt) continue;
      terms.push({ factors, coefficient, column });
      addInto(residual, column, -coefficient);
    }
    if (terms.length === before) break;
    refit([constant, ...terms], residual);
  }
  return {
    mean: constant.coefficient,
    terms: terms.map(({ factors, coefficient }) => ({ factors, coefficient })),
  };
}
