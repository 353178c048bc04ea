import { dotAt, invertTransposed } from "../linalg/cholesky.js";
import {
  condition,
  type GaussianProcess,
  type Hyperparameters,
  type TrainingData,
} from "./gaussian-process.js";

/** Minus the log marginal likelihood of the process's own data, but for a constant. */
export function misfitOf({ factor, weights, variance }: GaussianProcess): number {
  const count = weights.length;
  let misfit = (count / 2) * Math.log(variance);
  for (let row = 0; row < count; row++) misfit += Math.log(factor[row * count + row]);
  return misfit;
}

/**
 * The misfit at the likeliest mean and variance. `gradient` gets its derivatives by the logarithm of each length, and
 * then by that of the nugget: ½ tr((R⁻¹ − w·wᵀ / variance) · ∂R), from Rasmussen and Williams (2006), equation 5.9.
 */
export function misfitWithGradient(data: TrainingData, at: Hyperparameters, gradient: Float64Array): number {
  const { dimensions, points, isUnordered } = data;
  const count = data.outputs.length;
  const decays = new Float64Array(count * count);
  const process = condition(data, at, { decays });
  const { weights, variance } = process;
  const upper = invertTransposed(process.factor, count);
  const pulls = new Float64Array(count);
  gradient.fill(0);
  for (let row = 0; row < count; row++) {
    const start = row * count;
    for (let other = 0; other <= row; other++) {
      const inverse = dotAt(upper, start + row, upper, other * count + row, count - row);
      const pull = inverse - (weights[row] * weights[other]) / variance;
      pulls[other] = other < row ? pull * decays[start + other] : pull;
    }
    gradient[dimensions] += (pulls[row] * at.nugget) / 2;
    for (let input = 0; input < dimensions; input++) {
      const value = points[row * dimensions + input];
      const isLabel = isUnordered[input];
      let sum = 0;
      for (let other = 0; other < row; other++) {
        const gap = value - points[other * dimensions + input];
        sum += pulls[other] * (isLabel && gap !== 0 ? 1 : gap * gap);
      }
      gradient[input] += sum / at.lengths[input] ** 2;
    }
  }
  return misfitOf(process);
}
