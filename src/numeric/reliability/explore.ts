// Finds where parts fail by design points, subset simulation and scaled-sigma sampling, which have different blind spots.
// The cross-entropy method then fits a mixture to what they find.

import { sum } from "simple-statistics";
import type { RandomStream } from "../sampling/random.js";
import { sobolSampler } from "../sampling/sobol-sequence.js";

import { clustersOf, thinned, type WeightedPoint } from "./clusters.js";
import { findDesignPoints, liesBeyond, startsAtOrigin } from "./design-points.js";
import { fitMixture } from "./fit-mixture.js";
import {
  type AskSamples,
  failingPoints,
  type LimitState,
  type NormalPoint,
  type Sample,
  scaled,
} from "./limit-state.js";
import { drawFrom, EXTRA_DIMENSIONS, type Mixture, weigher } from "./mixture.js";
import { scaledSigmaSampling, walkInwards, walkSteps } from "./scaled-sigma.js";
import { type SubsetEstimate, subsetSimulation } from "./subset.js";

/** The most that each part may take of the effort. Walks and rounds come several times. */
const SHARES = {
  designPoints: 0.12,
  subset: 0.2,
  level: 0.0125,
  scaledSigma: 0.06,
  walks: 0.05,
  round: 0.04,
};
/** The samples that show whether the design points alone will do. */
const PLAIN_ROUND = 512;
const MOST_WAVES = 3;
const MOST_ROUNDS = 7;
/** A mixture is good enough once its samples are worth this share of as many failing parts. */
const GOOD_YIELD = 0.15;
/** What a point of a Markov chain is worth beside an independent one. */
const CHAIN_WEIGHT = { subset: 0.12, walk: 0.3 };
const LEAST_SCALED_SIGMA = 6;
const FADING = 0.6;
const MOST_CLUSTERED = 160;
const MOST_FITTED = 1500;
/** A place is out of reach if one sample there would weigh as much as this share of all. */
const OUT_OF_REACH = 0.05;

export interface Exploration {
  /** Undefined where no part was seen to fail. */
  mixture?: Mixture;
  /** Roughly, from the last round of samples. */
  probability: number;
  subset: SubsetEstimate;
  /** The share of the last walks that ended out of the mixture's reach. */
  missedShare: number;
}

function effectiveCount(weights: number[]): number {
  return weights.length > 0 ? sum(weights) ** 2 / sum(weights.map((weight) => weight ** 2)) : 0;
}

/** The heaviest weights are cut, or a few points would decide the next fit (Ionides, 2008). */
export function withTruncatedWeights(points: NormalPoint[], weights: number[]): WeightedPoint[] {
  const cut = weights.toSorted((a, b) => b - a)[Math.floor(0.7 * Math.sqrt(points.length))];
  return points
    .map((point, index) => ({ point, weight: Math.min(1, weights[index] / cut) }))
    .filter(({ weight }) => weight > 1e-3);
}

export class CrossEntropy {
  /** From the last round of samples. */
  probability = 0;
  yielded = 0;
  rounds = 0;
  readonly walked: WeightedPoint[] = [];
  readonly sampled: WeightedPoint[] = [];

  constructor(
    private readonly designPoints: NormalPoint[],
    private readonly roundSize: number,
    private readonly key: string,
  ) {}

  get hasLead(): boolean {
    return this.designPoints.length + this.walked.length + this.sampled.length > 0;
  }

  /** Every walk takes part, since one alone may know of a region. */
  fit(): Mixture {
    const walked = thinned(this.walked, MOST_CLUSTERED);
    const clusters = clustersOf([...walked, ...thinned(this.sampled, MOST_CLUSTERED)]);
    return fitMixture([...walked, ...thinned(this.sampled, MOST_FITTED)], clusters, this.designPoints);
  }

  /** Draws from the present fit. */
  *round(): AskSamples<void> {
    const mixture = this.fit();
    const dimensions = mixture[0].direction.length + EXTRA_DIMENSIONS;
    const sampler = sobolSampler(`${this.key}/round ${this.rounds++}`, dimensions);
    const failing = (yield drawFrom(mixture, sampler, 0, this.roundSize)).filter(({ fails }) => fails);
    const points = failingPoints(failing);
    const weightOf = weigher(mixture);
    const weights = failing.map(({ point, weight = 1 }) => weight * weightOf(point));
    // What a poor mixture found leans towards that mixture, and gives way to what its successors find.
    if (this.yielded < GOOD_YIELD / 3) for (const each of this.sampled) each.weight *= FADING;
    this.sampled.push(...withTruncatedWeights(points, weights));
    this.probability = sum(weights) / this.roundSize;
    this.yielded = effectiveCount(weights) / this.roundSize;
  }
}

/** Takes the next starts off the list: by turns the likeliest, and the likeliest that nothing known explains. */
function takeStarts(leads: NormalPoint[], known: NormalPoint[], count: number): NormalPoint[] {
  const starts: NormalPoint[] = [];
  while (starts.length < count && leads.length > 0) {
    const isNew = (lead: NormalPoint): boolean =>
      !known.some((point) => liesBeyond(lead, point)) &&
      !starts.some((start) => liesBeyond(lead, scaled(start, 0.7)));
    const index = starts.length % 3 === 2 ? 0 : Math.max(0, leads.findIndex(isNew));
    starts.push(...leads.splice(index, 1));
  }
  return starts;
}

/**
 * `pilot` is a plain sample, and `corners` are design points that no slope leads to. It takes at most 0.81 of `effort`
 * evaluations, and mostly about half.
 */
export function* explore(
  state: LimitState,
  origin: Sample,
  pilot: Sample[],
  corners: NormalPoint[],
  effort: number,
  key: string,
  stream: RandomStream,
): AskSamples<Exploration> {
  const part = (name: keyof typeof SHARES): number => Math.floor(SHARES[name] * effort);
  const starts = startsAtOrigin(state, origin);
  const designPoints = [...(yield* findDesignPoints(state, starts, part("designPoints"))), ...corners];
  if (state.isPlain && designPoints.length > 0 && designPoints.length === state.modes.length) {
    const around = new CrossEntropy(designPoints, Math.min(PLAIN_ROUND, part("round")), `${key}/plain`);
    const mixture = around.fit();
    yield* around.round();
    const subset = { probability: 0, logError: 0, failing: [] };
    if (around.yielded >= GOOD_YIELD / 2)
      return { mixture, probability: around.probability, subset, missedShare: 0 };
  }
  const subset = yield* subsetSimulation(pilot, Math.max(20, part("level")), part("subset"), stream);
  const scaledSigma = yield* scaledSigmaSampling(state.dimensions, part("scaledSigma"), stream);
  const leads = [...failingPoints(pilot), ...scaledSigma.points];
  const crossEntropy = new CrossEntropy(designPoints, part("round"), key);
  // The more inputs, the more of them the points of subset simulation have from the same few ancestors.
  const weight = CHAIN_WEIGHT.subset / (1 + state.dimensions / 10);
  crossEntropy.sampled.push(...subset.failing.map((point) => ({ point, weight })));
  // Among few inputs, the scaled-sigma points are a fair sample of all regions by themselves.
  if (effectiveCount(scaledSigma.weights) >= LEAST_SCALED_SIGMA)
    crossEntropy.sampled.push(...withTruncatedWeights(scaledSigma.points, scaledSigma.weights));
  if (leads.length === 0 && !crossEntropy.hasLead) return { probability: 0, subset, missedShare: 0 };

  let missedShare = 0;
  for (let wave = 0; wave < MOST_WAVES; wave++) {
    // From the second wave on, the walks test a mixture that has not seen them.
    const mixture = wave > 0 ? crossEntropy.fit() : undefined;
    const centres = mixture?.flatMap(({ direction, centre }) =>
      centre > 1 ? scaled(direction, centre) : [],
    );
    const walkers = Math.max(1, Math.floor(part("walks") / walkSteps(state.dimensions)));
    const walks = yield* walkInwards(takeStarts(leads, centres ?? designPoints, walkers), stream);
    crossEntropy.walked.push(...walks.flat().map((point) => ({ point, weight: CHAIN_WEIGHT.walk })));
    if (mixture) {
      const weightOf = weigher(mixture);
      const heaviest = (OUT_OF_REACH * crossEntropy.probability * effort) / 2;
      const missed = walks.filter((walk) => walk.filter((point) => weightOf(point) > heaviest).length > 1);
      missedShare = missed.length / (walks.length + 1);
      if (missed.length === 0) break;
    }
    yield* crossEntropy.round();
    while (crossEntropy.yielded < GOOD_YIELD && crossEntropy.rounds < MOST_ROUNDS - 3 + wave)
      yield* crossEntropy.round();
  }
  yield* crossEntropy.round();
  return { mixture: crossEntropy.fit(), probability: crossEntropy.probability, subset, missedShare };
}
