import { columnOf, type Rows } from "../../engine/rows.js";
import { indexesTo } from "../../numeric/indexes.js";
import { orthonormalPolynomials, type Quadrature } from "../../numeric/polynomials/orthonormal.js";
import { DISTRIBUTIONS } from "../../numeric/probability/distributions.js";
import { normalCdf, normalQuantile } from "../../numeric/probability/normal.js";
import { sumOf } from "../../numeric/sums.js";
import { levelCount, valueAt } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";

/** One input's orthonormal polynomials at the runs, by degree. */
export interface InputBasis {
  columns: Float64Array[];
  /** False for words, where a high degree is as likely to matter as a low one. */
  isOrdered: boolean;
}

/** An input's distribution. */
interface Marginal {
  atScore(score: number): number;
  /** How many equally likely values it has; Infinity if it is continuous. */
  levels: number;
  isBounded: boolean;
}

const HIGHEST_DEGREE = 20;
/** With more values than this, an input is as good as continuous. */
const MOST_LEVELS = 10_000;
/** A bounded input that spans this ratio may well act through its logarithm. */
const WIDE_RATIO = 4;

/** The trapezoidal rule over normal scores, whose error for a smooth quantile function is that of rounding. */
const SCORES = { reach: 13, step: 0.01, remote: 12.5 };

function marginalOf(problem: Problem, slot: Slot, runs: Rows): Marginal {
  const { definition, type } = problem.quantities[slot];
  if (definition.kind === "variable") {
    const { domain } = definition;
    const levels = levelCount(domain);
    const atScore = (score: number): number =>
      type === "word" ? Math.floor(normalCdf(score) * levels) : valueAt(domain, normalCdf(score));
    return { atScore, levels, isBounded: true };
  }
  if (definition.kind !== "uncertain") throw new Error(`Quantity ${slot} is not drawn`);
  const distribution = DISTRIBUTIONS[definition.distribution];
  // Where the arguments depend on other inputs, the place in the distribution is what is independent. Any run's
  // arguments give a scale for that place, as long as they leave it some scatter.
  const argumentsAt = (row: number): number[] =>
    definition.measurements ?? definition.args.map((argument) => columnOf(runs, argument)[row]);
  const scatters = (args: number[]): boolean =>
    distribution.atScore(args, -1) < distribution.atScore(args, 1);
  const args = argumentsAt(indexesTo(runs.count).find((row) => scatters(argumentsAt(row))) ?? 0);
  return {
    atScore: (score) => distribution.atScore(args, score),
    levels: definition.measurements?.length ?? Infinity,
    isBounded: distribution.isBounded(args),
  };
}

function scoreQuadrature(levels: number): Quadrature {
  if (levels <= MOST_LEVELS) {
    const nodes = Float64Array.from({ length: levels }, (_, level) => normalQuantile((level + 0.5) / levels));
    return { nodes, weights: new Float64Array(levels).fill(1 / levels) };
  }
  const { reach, step, remote } = SCORES;
  const nodes = Float64Array.from({ length: (2 * reach) / step + 1 }, (_, node) => node * step - reach);
  const densities = nodes.map((score) => Math.exp(-(score ** 2) / 2));
  const total = sumOf(densities);
  const weights = densities.map((density) => density / total);
  return { nodes, weights, isRemote: (node) => Math.abs(nodes[node]) > remote };
}

/** A scale on which a skewed input's effect may be smoother than on its own, if it has one. */
function evenedScale({ atScore, isBounded }: Marginal): Marginal["atScore"] | undefined {
  const [low, middle, high] = [-3, 0, 3].map(atScore);
  if (isBounded) return low > 0 && high > WIDE_RATIO * low ? (score) => Math.log(atScore(score)) : undefined;
  const isSkewed = Math.abs(high + low - 2 * middle) > 1e-3 * (high - low);
  return isSkewed ? (score) => score : undefined;
}

/**
 * The bases to choose from: polynomials of the inputs' values, and, if some input is skewed, polynomials of its
 * logarithm or normal score. `runs` are valid, and have the arguments of the distributions.
 */
export function basisChoices(problem: Problem, inputs: Slot[], runs: Rows): InputBasis[][] {
  const pairs = inputs.map((slot) => {
    const marginal = marginalOf(problem, slot, runs);
    const isOrdered = problem.quantities[slot].type !== "word";
    const quadrature = scoreQuadrature(marginal.levels);
    const scores = (runs.probabilities.get(slot) as Float64Array).map(normalQuantile);
    const basisOn = (scale: Marginal["atScore"]): InputBasis => {
      const scaled = { ...quadrature, nodes: quadrature.nodes.map((score) => scale(score)) };
      const isFixed = scaled.nodes.every((node) => node === scaled.nodes[0]);
      const points = scores.map((score) => scale(score));
      return { columns: orthonormalPolynomials(scaled, points, isFixed ? 0 : HIGHEST_DEGREE), isOrdered };
    };
    const evened = isOrdered ? evenedScale(marginal) : undefined;
    return { plain: basisOn(marginal.atScore), evened: evened && basisOn(evened) };
  });
  const plain = pairs.map((pair) => pair.plain);
  if (!pairs.some((pair) => pair.evened)) return [plain];
  return [plain, pairs.map((pair) => pair.evened ?? pair.plain)];
}
