// What a table's layout cannot show, however well its rows predict each other. Two levels show no curvature, and runs
// that vary one factor at a time show no interaction. In the design of experiments such terms are called aliased.

import { sampleStandardDeviation, sum } from "simple-statistics";
import { indexesTo } from "../../numeric/indexes.js";
import { GrowingFit } from "../../numeric/linalg/growing-fit.js";
import { pairsOf } from "../../numeric/pairs.js";
import type { Factor } from "../../numeric/polynomials/expansion.js";
import { dot } from "../../numeric/sums.js";
import type { TableSource, TableSurface } from "./source.js";

/** A product of Chebyshev polynomials, each of which lies within ±1 over its input's range. */
type Term = Factor[];

/** Between more levels than this, a fit errs no more than its cross-validation says. */
const HIGHEST_DEGREE = 7;
/** With more terms than this, the others would explain any term by chance, or take too long to. */
const MOST_SEEN = { count: 100, perRow: 2 / 3 };
/** A term is aliased if the simpler ones give it to this root mean square. Measured levels are never quite equal. */
const ALIASED = { within: 0.07, mostRows: 16 };
/** An input whose levels show no effect may have one between them: this share of the output's sd. */
const LEAST_EFFECT = 0.4;
/** An unseen degree may be half the one below, as a monotone curve allows. The one below may be nil by symmetry. */
const DECAY = { next: 1 / 2, later: 1 / 6 };

export interface BlindSpots {
  /** The terms that the rows tell apart. */
  seen: Term[];
  /** The others. At every row, each equals the sum of the seen terms times its `alias`. */
  blind: { term: Term; alias: number[] }[];
  /** The least-squares coefficients of the seen terms, for values at the rows. */
  regress(values: Float64Array): number[];
}

function termAt(term: Term, point: ArrayLike<number>): number {
  let product = 1;
  for (const { input, degree } of term) {
    const centred = 2 * point[input] - 1;
    let [before, value] = [1, centred];
    for (let step = 1; step < degree; step++) [before, value] = [value, 2 * centred * value - before];
    product *= value;
  }
  return product;
}

function termsOf(inputs: number[]): Term[] {
  const powers = (degree: number): Term[] => inputs.map((input) => [{ input, degree }]);
  const products = pairsOf(inputs).map((pair) => pair.map((input) => ({ input, degree: 1 })));
  const higher = indexesTo(HIGHEST_DEGREE - 2).flatMap((index) => powers(index + 3));
  return [[], ...powers(1), ...powers(2), ...products, ...higher];
}

export function blindSpotsOf({ axes, points }: TableSource): BlindSpots {
  const rows = indexesTo(points.length / axes.length).map((row) =>
    points.slice(row * axes.length, (row + 1) * axes.length),
  );
  const inputs = indexesTo(axes.length).filter((input) => axes[input].min < axes[input].max);
  const mostSeen = Math.max(inputs.length + 1, Math.min(MOST_SEEN.count, MOST_SEEN.perRow * rows.length));
  const fit = new GrowingFit(new Float64Array(rows.length));
  const spots: BlindSpots = { seen: [], blind: [], regress: (values) => fit.solve(values).coefficients };
  for (const term of termsOf(inputs)) {
    const column = Float64Array.from(rows, (point) => termAt(term, point));
    const { coefficients, residual } = fit.solve(column);
    const freedom = Math.min(ALIASED.mostRows, rows.length - spots.seen.length);
    if (dot(residual, residual) < freedom * ALIASED.within ** 2)
      spots.blind.push({ term, alias: coefficients });
    else if (spots.seen.length + 1 <= mostSeen && fit.add(column)) spots.seen.push(term);
  }
  return spots;
}

/** How large each blind term may be in one output, by the size of the simpler terms of its inputs. */
function sizesOf({ seen, blind, regress }: BlindSpots, { actual, isLog }: TableSurface): number[] {
  const values = isLog ? actual.map(Math.log) : actual;
  const sd = sampleStandardDeviation(values);
  const sizes = regress(Float64Array.from(values)).map(Math.abs);
  const seenSize = (input: number, degree: number): number | undefined =>
    sizes[seen.findIndex(([first, second]) => !second && first?.input === input && first.degree === degree)];
  const effectOf = (input: number): number => {
    if (seenSize(input, 1) === undefined) return 2 * sd;
    const own = sizes.filter((_, index) => seen[index].some((factor) => factor.input === input));
    return Math.max(sum(own), LEAST_EFFECT * sd);
  };
  const sizeOf = (input: number, degree: number): number => {
    if (degree <= 2) return effectOf(input) * DECAY.next ** (degree - 1);
    return Math.max(DECAY.next * (seenSize(input, degree - 1) ?? 0), DECAY.later * sizeOf(input, degree - 1));
  };
  return blind.map(({ term: [first, second] }) =>
    second ? Math.sqrt(effectOf(first.input) * effectOf(second.input)) : sizeOf(first.input, first.degree),
  );
}

/** How far the blind terms may move an output at a point, on its fitted scale. At the rows that is next to nothing. */
export function blindError(spots: BlindSpots, surface: TableSurface): (point: ArrayLike<number>) => number {
  if (spots.blind.length === 0) return () => 0;
  const sizes = sizesOf(spots, surface);
  return (point) => {
    const seen = spots.seen.map((term) => termAt(term, point));
    let square = 0;
    for (const [index, { term, alias }] of spots.blind.entries()) {
      const unseen = alias.reduce((rest, share, other) => rest - share * seen[other], termAt(term, point));
      square += (sizes[index] * unseen) ** 2;
    }
    return Math.sqrt(square);
  };
}

/** The names of the inputs in the blind terms of the lowest degree, which are the largest. */
export function inputsNotShown(source: TableSource): string[] {
  const terms = blindSpotsOf(source).blind.map(({ term }) => term);
  const degrees = terms.map((term) => sum(term.map(({ degree }) => degree)));
  const lowest = Math.max(2, Math.min(...degrees));
  const inputs = terms.flatMap((term, index) =>
    degrees[index] <= lowest ? term.map(({ input }) => input) : [],
  );
  return source.axes.filter((_, input) => inputs.includes(input)).map(({ name }) => name);
}
