// One output's expansion, its cross-validated error, and the Sobol indices that follow from it.

import { indexesTo } from "../../numeric/indexes.js";
import type { Polynomial } from "../../numeric/polynomials/expansion.js";
import { clampEstimate, type Estimate, standardError, student95 } from "../../numeric/statistics/interval.js";
import { type Moments, meanOf, sdOf } from "../../numeric/statistics/moments.js";
import { addInto, difference, dot, gather } from "../../numeric/sums.js";
import type { InputBasis } from "./input-bases.js";
import { columnOfTerm, fitSparse, type SparseFit } from "./sparse-fit.js";

/** Leaving out a fifth of few runs would spoil the fit; with many it does not, and saves time. */
const FOLDS = { few: 10, many: 5, manyFrom: 300 };
/** The quadrature behind the polynomials can move an index this far. */
const ROUNDING = 1e-8;

export interface Expansion {
  mean: number;
  sd: number;
  termCount: number;
  /** Each run as predicted without it. */
  predicted: Float64Array;
  /** The root mean square error of those predictions, over the output's sd. */
  error: number;
  /** The first-order index of each input, and then the total one of each. NaN where the fit is a constant. */
  indices: Estimate[];
}

/** The best fit to some of the runs, and which of the `choices` it rests on. */
function fitRuns(
  choices: InputBasis[][],
  values: Float64Array,
  runs: number[],
): SparseFit & { choice: number } {
  const fits = choices.map((bases, choice) => {
    const atRuns = bases.map((each) => ({ ...each, columns: each.columns.map((all) => gather(all, runs)) }));
    return { ...fitSparse(atRuns, gather(values, runs)), choice };
  });
  return fits.reduce((best, fit) => (fit.score < best.score ? fit : best));
}

function varianceOf({ terms }: Polynomial): number {
  return terms.reduce((sum, { coefficient }) => sum + coefficient ** 2, 0);
}

/** Sudret (2008): an index is the share of the squared coefficients that its terms have. */
function indicesOf(polynomial: Polynomial, inputCount: number): number[] {
  const parts = Array<number>(2 * inputCount).fill(0);
  for (const { factors, coefficient } of polynomial.terms) {
    if (factors.length === 1) parts[factors[0].input] += coefficient ** 2;
    for (const { input } of factors) parts[inputCount + input] += coefficient ** 2;
  }
  const variance = varianceOf(polynomial);
  return parts.map((part) => part / variance);
}

/**
 * An index has two errors. Other runs would give other coefficients: the fits that each leave out a fold show by how
 * much (Tukey's jackknife), and it is at least what noise of the fit's error would do. And the `unknown` share of the
 * variance may belong wholly to this index, or not at all.
 */
function intervalOf(value: number, byFold: number[], noise: number, unknown: number): Estimate {
  const degrees = byFold.length - 1;
  const jackknife = degrees * standardError(byFold.map((index) => index || 0));
  const sampling = student95(degrees) * Math.max(jackknife, 2 * noise * Math.sqrt(value * (1 - value)) || 0);
  const low = value * (1 - unknown) - sampling - ROUNDING;
  const high = value + unknown * (1 - value) + sampling + ROUNDING;
  return clampEstimate({ value, low, high }, 0, 1);
}

/**
 * Each fold chooses its basis and terms anew, since the leave-one-out error of terms that were chosen on all runs
 * flatters them. `lostShare` is the share of the runs that was invalid, and of which the fit knows nothing.
 */
export function expand(
  choices: InputBasis[][],
  outputs: Float64Array,
  moments: Moments,
  lostShare: number,
): Expansion {
  const [origin, scale, count] = [meanOf(moments), sdOf(moments), outputs.length];
  const values = outputs.map((output) => (output - origin) / scale);
  const inputCount = choices[0].length;
  const runs = indexesTo(count);
  const whole = fitRuns(choices, values, runs);

  const foldCount = Math.min(count, count < FOLDS.manyFrom ? FOLDS.few : FOLDS.many);
  const predicted = new Float64Array(count);
  const foldIndices = indexesTo(foldCount).map((fold) => {
    // A stretch of Sobol points is evenly spread, which every tenth point is not.
    const [from, to] = [fold, fold + 1].map((end) => Math.round((end * count) / foldCount));
    const fit = fitRuns(choices, values, runs.toSpliced(from, to - from));
    const leftOut = predicted.subarray(from, to).fill(fit.mean);
    for (const { factors, coefficient } of fit.terms)
      addInto(leftOut, columnOfTerm(factors, choices[fit.choice]).subarray(from, to), coefficient);
    return indicesOf(fit, inputCount);
  });
  const residuals = difference(predicted, values);
  const error = Math.sqrt(dot(residuals, residuals) / count);

  const unknown = Math.min(1, error ** 2 + lostShare);
  const indices = indicesOf(whole, inputCount).map((value, which) => {
    const byFold = foldIndices.map((each) => each[which]);
    return intervalOf(value, byFold, error / Math.sqrt(count), unknown);
  });
  return {
    mean: origin + scale * whole.mean,
    sd: scale * Math.sqrt(varianceOf(whole) + whole.unexplained),
    termCount: whole.terms.length + 1,
    predicted: predicted.map((value) => origin + scale * value),
    error,
    indices,
  };
}
