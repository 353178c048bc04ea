import { type GaussianProcess, predictorOf } from "../../numeric/regression/gaussian-process.js";
import { logImprovement, logProbability } from "./log-normal.js";
import type { OpenCells } from "./open-cells.js";

/** How much a run at `point` promises, as a logarithm. `gradient`, if given, gets its derivatives. */
export type Acquisition = (point: ArrayLike<number>, gradient?: Float64Array) => number;

/** What a process expects at the point in hand, and the acquisition's derivatives by those two numbers. */
interface Belief {
  mean: number;
  sd: number;
  byMean: number;
  bySd: number;
}

/** A smaller share of a process's variance is lost in rounding. */
const LEAST_VARIANCE = 1e-15;

/** The log probability that a constraint's value is at most 0. */
function logFeasibility(belief: Belief): number {
  const z = -belief.mean / belief.sd;
  const { value, slope } = logProbability(z);
  belief.byMean = -slope / belief.sd;
  belief.bySd = (-slope * z) / belief.sd;
  return value;
}

/**
 * The log expected gain in hypervolume, which for one objective is the expected improvement. A cell adds the product,
 * over the objectives, of ψ(upper) − ψ(lower), where ψ is the expected improvement on a level (Yang et al., 2019).
 */
function logExpectedHypervolumeImprovement({ levels, cells }: OpenCells, beliefs: Belief[]): number {
  const scores = beliefs.map(({ mean, sd }, objective) =>
    levels[objective].map((level) => (level - mean) / sd),
  );
  const improvements = scores.map((each) => each.map(logImprovement));
  // The log of ψ(upper) bounds a cell's term, so that most cells are seen to be negligible at little cost.
  const bounds = cells.map(({ upper }) =>
    upper.reduce((sum, level, i) => sum + improvements[i][level].value, 0),
  );
  const greatest = Math.max(...bounds);
  let total = 0;
  for (const [index, { lower, upper }] of cells.entries()) {
    if (bounds[index] < greatest - 30) continue;
    const shares = improvements.map((each, i) =>
      lower[i] < 0 ? 0 : Math.exp(each[lower[i]].value - each[upper[i]].value),
    );
    const term = shares.reduce((product, share) => product * (1 - share), Math.exp(bounds[index] - greatest));
    if (!(term > 0)) continue;
    total += term;
    for (const [i, belief] of beliefs.entries()) {
      const bottom = Math.max(0, lower[i]);
      const upperSlope = improvements[i][upper[i]].slope;
      const lowerSlope = shares[i] * improvements[i][bottom].slope;
      const weight = term / (1 - shares[i]);
      belief.byMean -= weight * (upperSlope - lowerSlope);
      belief.bySd -= weight * (upperSlope * scores[i][upper[i]] - lowerSlope * scores[i][bottom]);
    }
  }
  let value = greatest + Math.log(total);
  for (const belief of beliefs) {
    value += Math.log(belief.sd);
    belief.byMean = belief.byMean / total / belief.sd;
    belief.bySd = (1 + belief.bySd / total) / belief.sd;
  }
  return value;
}

/**
 * The expected improvement on the `open` cells, times the probability that each constraint is met (Schonlau, Welch and
 * Jones, 1998). Without objectives it is that probability alone.
 */
export function acquisitionOf(
  objectives: GaussianProcess[],
  open: OpenCells | undefined,
  constraints: GaussianProcess[],
): Acquisition {
  const outputs = [...objectives, ...constraints].map((process) => ({
    predict: predictorOf(process),
    leastVariance: LEAST_VARIANCE * process.variance,
    gradients: { mean: new Float64Array(process.dimensions), variance: new Float64Array(process.dimensions) },
  }));
  return (point, gradient) => {
    const beliefs = outputs.map(({ predict, leastVariance, gradients }): Belief => {
      const { mean, variance } = predict(point, gradient && gradients);
      return { mean, sd: Math.sqrt(variance + leastVariance), byMean: 0, bySd: 0 };
    });
    let value = open ? logExpectedHypervolumeImprovement(open, beliefs.slice(0, objectives.length)) : 0;
    for (const belief of beliefs.slice(objectives.length)) value += logFeasibility(belief);
    if (!gradient) return value;
    gradient.fill(0);
    for (const [index, { sd, byMean, bySd }] of beliefs.entries()) {
      const { mean, variance } = outputs[index].gradients;
      for (let input = 0; input < gradient.length; input++)
        gradient[input] += byMean * mean[input] + (bySd * variance[input]) / (2 * sd);
    }
    return value;
  };
}
