// What a table's layout cannot show, however well its rows predict each other. Two levels show no curvature, and runs
// that vary one factor at a time show no interaction. In the design of experiments such terms are called aliased.

import { sampleStandardDeviation, sum } from "simple-statistics";
import { indexesTo, pairsOf } from "../../numeric/indexes.js";
import { LEAST_NEW_SHARE } from "../../numeric/linalg/growing-fit.js";
import { GrowingQr } from "../../numeric/linalg/growing-qr.js";
import type { Factor } from "../../numeric/polynomials/expansion.js";
import { dot } from "../../numeric/sums.js";
import type { TableSource, TableSurface } from "./stored.js";

/** A product of Chebyshev polynomials, each of which lies within ±1 over its input's range. */
type Term = Factor[];

/** Between more levels than this, a fit errs no more than its cross-validation says. */
const HIGHEST_DEGREE = 7;
/** With more terms than this, the others would explain any term by chance, or take too long to. */
const MOST_SEEN = { count: 100, perRow: 2 / 3 };
/** A term is aliased if the simpler ones give it to this root mean square. Measured levels are never quite equal. */
const ALIASED = { within: 0.07, mostRows: 16 };
/** In sds of the output: the effect of an input whose levels show none, and of one that moves with others. */
const EFFECTS = { least: 0.4, unknown: 2 };
/** An unseen square may be half its input's effect, as a monotone curve allows. Each further degree is smaller again. */
const DECAY = { square: 1 / 2, later: 1 / 4 };

export interface BlindSpots {
  /** The terms that the rows tell apart, and their least-squares fit. */
  seen: Term[];
  fit: GrowingQr;
  /** The others. At every row, each equals the sum of the seen terms times its `alias`. */
  blind: { term: Term; alias: Float64Array }[];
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
  const fit = new GrowingQr();
  const spots: BlindSpots = { seen: [], fit, blind: [] };
  for (const term of termsOf(inputs)) {
    const column = Float64Array.from(rows, (point) => termAt(term, point));
    const { coefficients, residual } = fit.solve(column);
    const freedom = Math.min(ALIASED.mostRows, rows.length - spots.seen.length);
    if (dot(residual, residual) < freedom * ALIASED.within ** 2)
      spots.blind.push({ term, alias: coefficients });
    else if (spots.seen.length + 1 <= mostSeen && fit.add(column, LEAST_NEW_SHARE)) spots.seen.push(term);
  }
  return spots;
}

/** How large each blind term may be in one output, by the effects of its inputs. */
function sizesOf({ seen, fit, blind }: BlindSpots, { actual, isLog }: TableSurface): number[] {
  const values = isLog ? actual.map(Math.log) : actual;
  const sd = sampleStandardDeviation(values);
  const { coefficients } = fit.solve(Float64Array.from(values));
  const effectOf = ({ input }: Factor): number => {
    const own = [...coefficients].filter((_, index) => seen[index].some((each) => each.input === input));
    return own.length === 0 ? EFFECTS.unknown * sd : Math.max(sum(own.map(Math.abs)), EFFECTS.least * sd);
  };
  return blind.map(({ term: [first, second] }) => {
    if (second) return Math.sqrt(effectOf(first) * effectOf(second));
    return effectOf(first) * (first.degree === 1 ? 1 : DECAY.square * DECAY.later ** (first.degree - 2));
  });
}

/** How far the blind terms may move an output at a point, on its fitted scale. At the rows that is next to nothing. */
export function blindError(spots: BlindSpots, surface: TableSurface): (point: ArrayLike<number>) => number {
  if (spots.blind.length === 0) return () => 0;
  const sizes = sizesOf(spots, surface);
  return (point) => {
    const seen = Float64Array.from(spots.seen, (term) => termAt(term, point));
    const unseen = spots.blind.map(({ term, alias }) => termAt(term, point) - dot(alias, seen));
    return Math.hypot(...unseen.map((value, index) => sizes[index] * value));
  };
}
