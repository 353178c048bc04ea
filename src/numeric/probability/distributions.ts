import { fastNormalQuantile, fillCutNormal, normalCdf } from "./normal.js";
import { cutScore, tailsAt } from "./normal-score.js";

/** A distribution is its quantile function, so that any sampling design can drive it. */
export interface Distribution {
  /** Why these arguments describe no distribution, if they do not. */
  fault(args: number[]): string | undefined;
  /** Whether probabilities 0 and 1 give finite values. */
  isBounded(args: number[]): boolean;
  /** Writes the quantiles of `probabilities[from…to)` into `values`. */
  fill(args: number[], probabilities: Float64Array, values: Float64Array, from: number, to: number): void;
  /** The quantile at a standard normal score, exact in both tails. */
  atScore(args: number[], score: number): number;
}

function rangeFault(min: number, max: number): string | undefined {
  if (!Number.isFinite(max - min)) return "min and max must be finite";
  return min <= max ? undefined : "min is above max";
}

function spreadFault(mean: number, sd: number): string | undefined {
  if (!Number.isFinite(mean + sd)) return "mean and sd must be finite";
  return sd >= 0 ? undefined : "sd is below 0";
}

const uniform: Distribution = {
  fault: ([min, max]) => rangeFault(min, max),
  isBounded: () => true,
  fill([min, max], probabilities, values, from, to) {
    for (let row = from; row < to; row++) {
      const value = min + probabilities[row] * (max - min);
      values[row] = probabilities[row] === 1 || value > max ? max : value;
    }
  },
  atScore([min, max], score) {
    const { below, above } = tailsAt(score);
    return score <= 0 ? min + below * (max - min) : max - above * (max - min);
  },
};

const logUniform: Distribution = {
  fault: ([min, max]) => (min > 0 ? rangeFault(min, max) : "min must be above 0"),
  isBounded: () => true,
  fill([min, max], probabilities, values, from, to) {
    const logRatio = Math.log(max / min);
    for (let row = from; row < to; row++) {
      const value = min * Math.exp(probabilities[row] * logRatio);
      values[row] = probabilities[row] === 1 || value > max ? max : value;
    }
  },
  atScore: ([min, max], score) => Math.min(max, min * (max / min) ** normalCdf(score)),
};

/** Beyond this many standard deviations the tail's probability underflows. */
const FARTHEST_CUT = 37;

const normal: Distribution = {
  fault([mean, sd, min, max]) {
    if (!(min <= max)) return "min is above max";
    const distanceOutside = Math.max(min - mean, mean - max);
    const cutFault = distanceOutside > FARTHEST_CUT * sd ? "min and max cut off all of it" : undefined;
    return spreadFault(mean, sd) ?? cutFault;
  },
  isBounded: ([, sd, min, max]) => sd === 0 || Number.isFinite(max - min),
  fill([mean, sd, min, max], probabilities, values, from, to) {
    if (sd === 0) {
      values.fill(mean, from, to);
      return;
    }
    // Probabilities near 1 have few digits, so a cut that lies in the upper tail is mirrored into the lower.
    const signedSd = min > mean ? -sd : sd;
    const start = normalCdf((min - mean) / signedSd);
    const width = normalCdf((max - mean) / signedSd) - start;
    fillCutNormal({ mean, sd: signedSd, start, width, min, max }, probabilities, values, from, to);
  },
  atScore([mean, sd, min, max], score) {
    if (sd === 0) return mean;
    return Math.min(max, Math.max(min, mean + sd * cutScore(score, (min - mean) / sd, (max - mean) / sd)));
  },
};

/** A size that nobody inspects. Its last two arguments are the limits on its drawing, which cut nothing off. */
const uninspectedNormal: Distribution = {
  fault: ([mean, sd, min, max]) => rangeFault(min, max) ?? spreadFault(mean, sd),
  isBounded: ([, sd]) => sd === 0,
  fill([mean, sd], probabilities, values, from, to) {
    normal.fill([mean, sd, -Infinity, Infinity], probabilities, values, from, to);
  },
  atScore: ([mean, sd], score) => (sd === 0 ? mean : mean + sd * score),
};

/** The arguments describe the value itself; this describes its logarithm. */
function logVarianceOf(mean: number, sd: number): number {
  return sd === 0 ? 0 : Math.log1p((sd / mean) ** 2);
}

const lognormal: Distribution = {
  // A load that scatters in proportion to itself may be 0 in an idle case.
  fault: ([mean, sd]) =>
    mean > 0 || (mean === 0 && sd === 0) ? spreadFault(mean, sd) : "mean must be above 0",
  isBounded: () => false,
  fill([mean, sd], probabilities, values, from, to) {
    const logVariance = logVarianceOf(mean, sd);
    const logSd = Math.sqrt(logVariance);
    for (let row = from; row < to; row++) {
      values[row] = mean * Math.exp(logSd * fastNormalQuantile(probabilities[row]) - logVariance / 2);
    }
  },
  atScore([mean, sd], score) {
    const logVariance = logVarianceOf(mean, sd);
    return mean * Math.exp(Math.sqrt(logVariance) * score - logVariance / 2);
  },
};

const triangular: Distribution = {
  fault([min, mode, max]) {
    return rangeFault(min, max) ?? (min <= mode && mode <= max ? undefined : "mode is outside min and max");
  },
  isBounded: () => true,
  fill([min, mode, max], probabilities, values, from, to) {
    const width = max - min;
    for (let row = from; row < to; row++) {
      const probability = probabilities[row];
      const isRising = probability * width <= mode - min;
      values[row] = isRising
        ? Math.min(mode, min + Math.sqrt(probability * width * (mode - min)))
        : max - Math.sqrt((1 - probability) * width * (max - mode));
    }
  },
  atScore([min, mode, max], score) {
    const { below, above } = tailsAt(score);
    const width = max - min;
    const isRising = below * width < mode - min || mode === max;
    return isRising
      ? min + Math.sqrt(below * width * (mode - min))
      : max - Math.sqrt(above * width * (max - mode));
  },
};

/** −ln(1 − Φ(score)): the quantile of the exponential distribution with a mean of 1. */
function exponentialAt(score: number): number {
  const { below, above } = tailsAt(score);
  return score <= 0 ? -Math.log1p(-below) : -Math.log(above);
}

const exponential: Distribution = {
  fault: ([mean]) => (mean > 0 && mean < Infinity ? undefined : "mean must be above 0"),
  isBounded: () => false,
  fill([mean], probabilities, values, from, to) {
    for (let row = from; row < to; row++) values[row] = -mean * Math.log1p(-probabilities[row]);
  },
  atScore: ([mean], score) => mean * exponentialAt(score),
};

const EULER_GAMMA = 0.5772156649015329;

/** Gumbel's distribution has the scale sd·√6/π, and its mean lies γ scales above its mode. */
function gumbelAt(mean: number, sd: number, minusLogProbability: number): number {
  if (sd === 0) return mean;
  return mean - ((sd * Math.sqrt(6)) / Math.PI) * (EULER_GAMMA + Math.log(minusLogProbability));
}

/** That of maxima, whose long tail is the upper one. */
const gumbel: Distribution = {
  fault: ([mean, sd]) => spreadFault(mean, sd),
  isBounded: ([, sd]) => sd === 0,
  fill([mean, sd], probabilities, values, from, to) {
    for (let row = from; row < to; row++) values[row] = gumbelAt(mean, sd, -Math.log(probabilities[row]));
  },
  atScore: ([mean, sd], score) => gumbelAt(mean, sd, exponentialAt(-score)),
};

const weibull: Distribution = {
  fault([shape, scale]) {
    const isSound = shape > 0 && scale > 0 && Number.isFinite(shape + scale);
    return isSound ? undefined : "shape and scale must be above 0";
  },
  isBounded: () => false,
  fill([shape, scale], probabilities, values, from, to) {
    for (let row = from; row < to; row++) {
      values[row] = scale * Math.exp(Math.log(-Math.log1p(-probabilities[row])) / shape);
    }
  },
  atScore: ([shape, scale], score) => scale * exponentialAt(score) ** (1 / shape),
};

/** The arguments are the measurements in ascending order, each as likely as any other. */
const measured: Distribution = {
  fault: (sorted) => (sorted.length > 0 ? undefined : "there are no measurements"),
  isBounded: () => true,
  fill(sorted, probabilities, values, from, to) {
    for (let row = from; row < to; row++) {
      values[row] = sorted[Math.min(sorted.length - 1, Math.floor(probabilities[row] * sorted.length))];
    }
  },
  atScore: (sorted, score) =>
    sorted[Math.min(sorted.length - 1, Math.floor(normalCdf(score) * sorted.length))],
};

export const DISTRIBUTIONS = {
  uniform,
  "log-uniform": logUniform,
  normal,
  "uninspected-normal": uninspectedNormal,
  lognormal,
  triangular,
  weibull,
  gumbel,
  exponential,
  measured,
} satisfies Record<string, Distribution>;

export type DistributionName = keyof typeof DISTRIBUTIONS;
