// Which terms a sparse polynomial may choose from, and how far-fetched each is.

import type { Factor } from "../../numeric/polynomials/expansion.js";
import { factorsUpTo } from "../../numeric/polynomials/expansion.js";
import type { InputBasis } from "./input-bases.js";

/** The first candidates are all terms up to the highest total degree that gives no more than this many. */
const MOST_AT_FIRST = 300;
const HIGHEST_FIRST_DEGREE = 8;

function orderOf({ input, degree }: Factor, bases: InputBasis[]): number {
  return bases[input].isOrdered ? degree : Math.min(1, degree);
}

function degreesOf(input: number, bases: InputBasis[]): Factor[] {
  return factorsUpTo(input, bases[input].columns.length - 1);
}

function* termsUpTo(order: number, bases: InputBasis[], firstInput = 0): Generator<Factor[]> {
  if (order === 0) return;
  for (let input = firstInput; input < bases.length; input++) {
    for (const factor of degreesOf(input, bases)) {
      const rest = order - orderOf(factor, bases);
      if (rest < 0) break;
      yield [factor];
      for (const others of termsUpTo(rest, bases, input + 1)) yield [factor, ...others];
    }
  }
}

function atMost(most: number, terms: Iterable<Factor[]>): Factor[][] | undefined {
  const taken: Factor[][] = [];
  for (const term of terms) if (taken.push(term) > most) return undefined;
  return taken;
}

/** Each input alone, and the terms of low total degree. */
export function firstCandidates(bases: InputBasis[]): Factor[][] {
  const highestAlone = Math.max(2, MOST_AT_FIRST / bases.length);
  const alone = [...bases.keys()]
    .flatMap((input) => degreesOf(input, bases))
    .filter((factor) => orderOf(factor, bases) <= highestAlone);
  let together: Factor[][] = [];
  for (let order = 2; order <= HIGHEST_FIRST_DEGREE; order++)
    together = atMost(MOST_AT_FIRST, termsUpTo(order, bases)) ?? together;
  return [...alone.map((factor) => [factor]), ...together];
}

/**
 * The terms that become likely once this one is chosen: one input's degree differs by 1, or by 2, since an even or
 * odd function has only every other degree.
 */
export function neighboursOf(term: Factor[], bases: InputBasis[]): Factor[][] {
  return [...bases.keys()].flatMap((input) => {
    const others = term.filter((factor) => factor.input !== input);
    const now = term.find((factor) => factor.input === input)?.degree ?? 0;
    const near = degreesOf(input, bases).filter(
      ({ degree }) => degree !== now && (!bases[input].isOrdered || Math.abs(degree - now) <= 2),
    );
    const without = now > 0 && others.length > 0 ? [others] : [];
    return [...without, ...near.map((factor) => [...others, factor])];
  });
}

/**
 * About the logarithm of the number of terms that are as simple as this one. The best of that many explains something
 * by chance alone, so a term must raise the log-likelihood by this much (Chen and Chen, 2008).
 */
export function costOf(term: Factor[], bases: InputBasis[]): number {
  return term.reduce((cost, factor, place) => {
    const ofInput = Math.log((bases.length - place) / (place + 1));
    const { isOrdered, columns } = bases[factor.input];
    const ofDegree = isOrdered ? 1.5 * Math.log(factor.degree) : Math.log(columns.length - 1);
    return cost + Math.max(0, ofInput) + ofDegree + (place > 0 ? 1 : 0);
  }, 0);
}
