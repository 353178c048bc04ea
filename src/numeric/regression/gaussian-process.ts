import {
  choleskyWithJitter,
  dotAt,
  invertTransposed,
  solveLower,
  solveTransposed,
} from "../linalg/cholesky.js";
import { gather } from "../sums.js";
import { correlate, type Inputs, type Kernel, pointAt } from "./matern.js";

export interface TrainingData extends Inputs {
  /** Finite, and one for each point. */
  outputs: Float64Array;
}

export interface Hyperparameters {
  lengths: Float64Array;
  /** The variance of the noise, over that of the process. */
  nugget: number;
}

/** All that `predictMean` needs. Its size grows with the rows, where that of the whole process grows with their square. */
export interface GaussianProcessMean extends Kernel {
  /** The constant that predictions return to, far from the data. */
  mean: number;
  /** R⁻¹·(outputs − mean), where R is the correlation matrix with the nugget. */
  weights: Float64Array;
}

/** Ordinary kriging: a constant mean and a Matérn 5/2 covariance. Plain data, which can be sent to a thread. */
export interface GaussianProcess extends GaussianProcessMean, Hyperparameters {
  variance: number;
  /** The Cholesky factor of R. */
  factor: Float64Array;
}

/**
 * The process through the data for given hyperparameters. The mean and the variance are the likeliest ones
 * (Jones, Schonlau and Welch, 1998, equations 5 and 6), unless `held` gives them. `decays` gets those of `correlate`.
 */
export function condition(
  data: TrainingData,
  { lengths, nugget }: Hyperparameters,
  { held, decays }: { held?: { mean: number; variance: number }; decays?: Float64Array } = {},
): GaussianProcess {
  const { dimensions, points, isUnordered, outputs } = data;
  const count = outputs.length;
  const kernel = { dimensions, points, isUnordered, lengths };
  const matrix = new Float64Array(count * count);
  for (let row = 0; row < count; row++) {
    const [start, end] = [row * count, row * count + row];
    correlate(kernel, pointAt(data, row), matrix.subarray(start, end), decays?.subarray(start, end));
    matrix[end] = 1 + nugget;
  }
  const factored = choleskyWithJitter(matrix, count);
  if (!factored) throw new RangeError("A Gaussian process needs finite inputs.");
  const factor = factored.lower;
  const ones = solveLower(factor, new Float64Array(count).fill(1));
  // Measuring from one of the outputs keeps the digits of small differences between large values.
  const origin = held?.mean ?? outputs[0];
  const whitened = solveLower(
    factor,
    outputs.map((output) => output - origin),
  );
  const shift = held ? 0 : dotAt(ones, 0, whitened, 0, count) / dotAt(ones, 0, ones, 0, count);
  for (let row = 0; row < count; row++) whitened[row] -= shift * ones[row];
  const variance = held?.variance ?? dotAt(whitened, 0, whitened, 0, count) / count;
  const weights = solveTransposed(factor, whitened);
  return { ...kernel, nugget: nugget + factored.jitter, mean: origin + shift, variance, weights, factor };
}

/** `scratch` saves an allocation for each call: it is as long as the weights. */
export function predictMean(
  process: GaussianProcessMean,
  point: ArrayLike<number>,
  scratch: Float64Array = new Float64Array(process.weights.length),
): number {
  correlate(process, point, scratch);
  return process.mean + dotAt(scratch, 0, process.weights, 0, scratch.length);
}

export interface Prediction {
  mean: number;
  /** Of the function itself, without the noise, and with the constant mean taken as known. */
  variance: number;
}

/** Where a predictor writes the derivatives by each input. Those by an unordered input are 0. */
export interface PredictionGradients {
  mean: Float64Array;
  variance: Float64Array;
}

export type Predictor = (point: ArrayLike<number>, gradients?: PredictionGradients) => Prediction;

/** Rasmussen and Williams (2006), algorithm 2.1. */
export function predictorOf(process: GaussianProcess): Predictor {
  const { dimensions, points, isUnordered, lengths, weights, factor } = process;
  const count = weights.length;
  const solved = new Float64Array(count);
  const decays = new Float64Array(count);
  return (point, gradients) => {
    correlate(process, point, solved, decays);
    const mean = process.mean + dotAt(solved, 0, weights, 0, count);
    solveLower(factor, solved);
    const variance = process.variance * Math.max(0, 1 - dotAt(solved, 0, solved, 0, count));
    if (!gradients) return { mean, variance };
    solveTransposed(factor, solved);
    for (let input = 0; input < dimensions; input++) {
      let ofMean = 0;
      let ofVariance = 0;
      const end = isUnordered[input] ? 0 : count;
      for (let row = 0; row < end; row++) {
        const slope = decays[row] * (points[row * dimensions + input] - point[input]);
        ofMean += slope * weights[row];
        ofVariance += slope * solved[row];
      }
      gradients.mean[input] = ofMean / lengths[input] ** 2;
      gradients.variance[input] = (-2 * process.variance * ofVariance) / lengths[input] ** 2;
    }
    return { mean, variance };
  };
}

/**
 * Each output, minus its prediction from the rows outside its group, in closed form (Dubrule, 1983). The mean is
 * estimated anew without the group; the lengths and the nugget are not. By default each row is a group of its own.
 * Needs two groups or more.
 */
export function leaveOneOutResiduals(
  { factor, weights }: GaussianProcess,
  groups: number[][] = Array.from(weights, (_, row) => [row]),
): Float64Array {
  const count = weights.length;
  const upper = invertTransposed(factor, count);
  const ones = solveTransposed(factor, solveLower(factor, new Float64Array(count).fill(1)));
  const total = ones.reduce((sum, value) => sum + value, 0);
  const precision = (row: number, other: number): number => {
    const from = Math.max(row, other);
    const inverse = dotAt(upper, row * count + from, upper, other * count + from, count - from);
    return inverse - (ones[row] * ones[other]) / total;
  };
  const residuals = new Float64Array(count).fill(Number.NaN);
  for (const rows of groups) {
    const block = Float64Array.from(rows.flatMap((row) => rows.map((other) => precision(row, other))));
    const lower = choleskyWithJitter(block, rows.length)?.lower;
    if (!lower) continue;
    const solved = solveTransposed(lower, solveLower(lower, gather(weights, rows)));
    for (const [place, row] of rows.entries()) residuals[row] = solved[place];
  }
  return residuals;
}
