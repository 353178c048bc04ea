// One output's expansion, its cross-validated error, and the Sobol indices that follow from it.

import { indexesTo } from "../../numeric/indexes.js";
import type { PartialVariance, Polynomial } from "../../numeric/polynomials/expansion.js";
import {
  firstOrderAndTotal,
  partialVariances,
  polynomialAt,
  varianceOf,
} from "../../numeric/polynomials/expansion.js";
import { clampEstimate, type Estimate, standardError, student95 } from "../../numeric/statistics/interval.js";
import { meanOf, momentsOf, sdOf, varies } from "../../numeric/statistics/moments.js";
import { difference, dot, gather } from "../../numeric/sums.js";
import type { InputBasis } from "./input-bases.js";
import { fitSparse, type SparseFit } from "./sparse-fit.js";
import { testTails } from "./tails.js";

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
  /** Whether the runs in the tails show far more error than the others. */
  isContradicted: boolean;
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

function sobolIndices(parts: PartialVariance[], inputCount: number): number[] {
  const whole = varianceOf(parts);
  return firstOrderAndTotal(parts, inputCount).map((each) => each / whole);
}

function predict(fit: Polynomial, bases: InputBasis[], from: number, to: number): Float64Array {
  return polynomialAt(fit, ({ input, degree }) => bases[input].columns[degree].subarray(from, to), to - from);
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
 * The last of the `outputs` are those of the `tails`, which are given by their scores.
 */
export function expand(
  choices: InputBasis[][],
  outputs: Float64Array,
  tails: number[][],
  lostShare: number,
): Expansion {
  const count = outputs.length - tails.length;
  const moments = momentsOf(outputs.subarray(0, count));
  // An output may vary only in the tails.
  const [origin, scale] = [meanOf(moments), sdOf(varies(moments) ? moments : momentsOf(outputs))];
  const values = outputs.map((output) => (output - origin) / scale);
  const inputCount = choices[0].length;
  const runs = indexesTo(count);
  const whole = fitRuns(choices, values, runs);

  const foldCount = Math.min(count, count < FOLDS.manyFrom ? FOLDS.few : FOLDS.many);
  const predicted = new Float64Array(outputs.length);
  const foldIndices = indexesTo(foldCount).map((fold) => {
    // A stretch of Sobol points is evenly spread, which every tenth point is not.
    const [from, to] = [fold, fold + 1].map((end) => Math.round((end * count) / foldCount));
    const fit = fitRuns(choices, values, runs.toSpliced(from, to - from));
    predicted.set(predict(fit, choices[fit.choice], from, to), from);
    return sobolIndices(partialVariances(fit), inputCount);
  });
  const residuals = difference(predicted, values).subarray(0, count);
  const even = { square: dot(residuals, residuals) / count, count };

  predicted.set(predict(whole, choices[whole.choice], count, outputs.length), count);
  const far = testTails(values.subarray(count), predicted.subarray(count), whole.mean, even);
  const lacking = tails.map((scores, run) => ({
    inputs: indexesTo(inputCount).filter((input) => scores[input] !== 0),
    variance: far.lacking[run],
  }));
  // A run that moves several inputs does not tell which of them is the cause.
  const parts = [...partialVariances(whole), ...lacking.filter(({ inputs }) => inputs.length === 1)];
  const variance = varianceOf([...partialVariances(whole), ...lacking]) + whole.unexplained;
  const seenVariance = (varies(moments) ? 1 : 0) + varianceOf(lacking);
  const unknown = Math.min(1, even.square + lostShare + far.mostSquare / (seenVariance + far.mostSquare));
  const indices = sobolIndices(parts, inputCount).map((value, which) => {
    const byFold = foldIndices.map((each) => each[which]);
    return intervalOf(value, byFold, Math.sqrt(even.square / count), unknown);
  });
  return {
    mean: origin + scale * whole.mean,
    sd: scale * Math.sqrt(variance),
    termCount: whole.terms.length + 1,
    predicted: predicted.map((value) => origin + scale * value),
    error: Math.sqrt((even.square + far.square) / seenVariance),
    isContradicted: far.isContradicted,
    indices,
  };
}
