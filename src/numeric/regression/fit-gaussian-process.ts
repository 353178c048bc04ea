import { type Differentiable, finish, type Minimum, minimizeInBox } from "../calculus/minimize-in-box.js";
import {
  condition,
  type GaussianProcess,
  type Hyperparameters,
  type TrainingData,
} from "./gaussian-process.js";
import { misfitWithGradient } from "./likelihood.js";

/** A normal prior on a logarithm. */
export interface LogNormalPrior {
  median: number;
  /** The standard deviation of the logarithm. */
  spread: number;
}

export interface FitSettings {
  /** Where the likelihood is climbed from. By default, from a smooth and exact fit and from a rough and noisy one. */
  starts?: Hyperparameters[];
  /** For each start. One costs about rows³ / 2 multiplications. */
  maxIterations?: number;
  lengthPrior?: LogNormalPrior;
  /** By input. */
  leastLengths?: number[];
  /** Without one, the likelihood alone sets the noise. */
  nuggetPrior?: LogNormalPrior;
}

/** As multiples of the prior's median. */
const LENGTHS = { least: 5e-3, most: 1e3 };
const NUGGETS = { least: 1e-12, most: 10 };
/** So wide that it only settles what a few rows leave open. */
const LENGTH_PRIOR: LogNormalPrior = { median: 1, spread: 2 };

export function evenHyperparameters(dimensions: number, length: number, nugget: number): Hyperparameters {
  return { lengths: new Float64Array(dimensions).fill(length), nugget };
}

function fromLogarithms(logarithms: Float64Array): Hyperparameters {
  const values = logarithms.map(Math.exp);
  return { lengths: values.slice(0, -1), nugget: values[values.length - 1] };
}

/** Minus the log posterior, as a function of the logarithms of the lengths and of the nugget. */
function posteriorOf(
  data: TrainingData,
  { lengthPrior = LENGTH_PRIOR, nuggetPrior }: FitSettings,
): Differentiable {
  return (logarithms, gradient) => {
    let misfit = misfitWithGradient(data, fromLogarithms(logarithms), gradient);
    for (let index = 0; index < logarithms.length; index++) {
      const prior = index < data.dimensions ? lengthPrior : nuggetPrior;
      if (!prior) continue;
      const score = (logarithms[index] - Math.log(prior.median)) / prior.spread;
      misfit += score ** 2 / 2;
      gradient[index] += score / prior.spread;
    }
    return misfit;
  };
}

/** `fitGaussianProcess`, which yields after each iteration so that a caller can pause. */
export function* fitInSteps(
  data: TrainingData,
  settings: FitSettings = {},
): Generator<void, GaussianProcess> {
  const { dimensions, outputs } = data;
  const diagonal = Math.sqrt(Math.max(1, dimensions));
  const {
    starts = [
      evenHyperparameters(dimensions, diagonal, 1e-6),
      evenHyperparameters(dimensions, diagonal / 5, 1e-2),
    ],
    maxIterations = 60,
  } = settings;
  if (outputs.every((output) => output === outputs[0])) return condition(data, starts[0]);

  const { median } = settings.lengthPrior ?? LENGTH_PRIOR;
  const { leastLengths = Array<number>(dimensions).fill(0) } = settings;
  const box = {
    lower: [...leastLengths.map((length) => Math.max(length, median * LENGTHS.least)), NUGGETS.least].map(
      Math.log,
    ),
    upper: [...Array(dimensions).fill(median * LENGTHS.most), NUGGETS.most].map(Math.log),
  };
  const posterior = posteriorOf(data, settings);
  const climb = { maxIterations, tolerance: 1e-2, firstStep: 0.5 };
  const minima: Minimum[] = [];
  for (const { lengths, nugget } of starts)
    minima.push(yield* minimizeInBox(posterior, [...lengths, nugget].map(Math.log), box, climb));
  const best = minima.reduce((least, each) => (each.value < least.value ? each : least));
  return condition(data, fromLogarithms(best.point));
}

/**
 * A Gaussian process whose lengths and noise maximise the marginal likelihood. The inputs must be scaled to about 0…1.
 * For many rows, fit a few hundred first, and give that process as the one start of a few iterations on all.
 *
 *     const process = fitGaussianProcess({ dimensions: 1, points, isUnordered: [false], outputs });
 *     const { mean, variance } = predictorOf(process)([0.25]);
 */
export function fitGaussianProcess(data: TrainingData, settings?: FitSettings): GaussianProcess {
  return finish(fitInSteps(data, settings));
}
