import { relay } from "../ask-tell.js";
import { randomStream } from "../sampling/random.js";
import { type Estimate, wilsonInterval } from "../statistics/interval.js";
import { dot } from "../sums.js";
import { plainView } from "./band.js";
import { BoundarySearch } from "./boundary-search.js";
import { edgesBefore } from "./centres.js";
import { findDesignPoints, startsAtOrigin } from "./design-points.js";
import { type Exploration, explore } from "./explore.js";
import {
  type AskSamples,
  failingPoints,
  type LimitState,
  type NormalPoint,
  normalPoint,
  type Sample,
  scaled,
} from "./limit-state.js";
import { centredComponent } from "./mixture.js";
import { StratifiedSampler, type Stratum } from "./strata.js";
import { REPLICATES, WeightTally } from "./weight-tally.js";

/** Less than this cannot pay for an exploration, and goes to plain samples. */
const LEAST_TO_EXPLORE = 800;
/** Exploring more than this gains little, unless there are many inputs. */
const MOST_EFFORT = { base: 30_000, perDimension: 500 };
const PILOT_SHARE = 0.025;
/** The most of the budget that goes to looking behind boundaries. */
const BOUNDARY_SHARE = 0.5;
/** What is unexplored casts no doubt while it is less than this share of the estimate. */
const SLIGHT = 0.01;
/** Failures this common need no importance sampling. */
const COMMON = 0.1;
/** With fewer effective failing samples than this, the weights' own spread is not known. */
const LEAST_EFFECTIVE_SIZE = 50;
const MOST_BATCH_CELLS = 2 ** 20;
const HALVINGS = 12;
/** Evaluations that are kept back to find the likeliest failing point. */
const FINISHING = HALVINGS + 12;

export interface Settings {
  budget: number;
  /** The relative standard error at which to stop. */
  precision: number;
  /** Estimates with different keys are independent. */
  key: string;
  scoresOf?(point: NormalPoint): NormalPoint;
  /** Is shown the samples on which the estimate rests, batch by batch. */
  onSamples?(samples: Sample[], weightOf: (point: NormalPoint) => number): void;
}

/** Why an interval is wider than its samples alone would make it. */
export type Doubt = "missed-regions" | "uneven-weights";

export interface FailureEstimate {
  failure: Estimate;
  doubt?: Doubt;
  tally: WeightTally;
  /** The failing point nearest to the origin. */
  likeliest?: NormalPoint;
}

/**
 * The probability of failing, by adaptive importance sampling. What is learnt while exploring only shapes the mixture:
 * the estimate rests on later samples alone, and so has no bias. `result` can be read at any time.
 */
export class FailureEstimator {
  private used = 0;
  private pilot: Sample[] = [];
  private exploration?: Exploration;
  private boundaries?: BoundarySearch;
  private likeliest?: NormalPoint;
  private readonly tally: WeightTally;

  constructor(
    private readonly state: LimitState,
    private readonly settings: Settings,
  ) {
    this.tally = new WeightTally(state.dimensions, settings.scoresOf);
  }

  run(): AskSamples<void> {
    return relay(this.stages(), (points) => this.observe(points));
  }

  /** Counts the evaluations of all stages, and keeps the likeliest failure among them. */
  private *observe(points: NormalPoint[]): AskSamples<Sample[]> {
    const samples = points.length > 0 ? yield points : [];
    this.used += samples.length;
    let least = this.likeliest ? dot(this.likeliest, this.likeliest) : Infinity;
    for (const { fails, point } of samples) {
      if (fails && dot(point, point) < least) [this.likeliest, least] = [point, dot(point, point)];
    }
    return samples;
  }

  private *stages(): AskSamples<void> {
    const { state } = this;
    const { budget, key } = this.settings;
    const stream = randomStream(key, "explore");
    const { dimensions } = state;
    let rest: Stratum = { view: plainView, mixture: [centredComponent(dimensions, 1, 1)], probability: 0 };
    const [origin] = yield [new Float64Array(dimensions)];
    if (budget < LEAST_TO_EXPLORE) return yield* this.sample([rest], budget);
    const effort = Math.min(budget, MOST_EFFORT.base + MOST_EFFORT.perDimension * dimensions);
    const pilotSize = Math.max(40, Math.floor(PILOT_SHARE * effort));
    const pilot = yield Array.from({ length: pilotSize }, () => normalPoint(stream, dimensions));
    this.pilot = pilot;
    let centres: NormalPoint[];
    if (failingPoints(pilot).length >= COMMON * pilotSize) {
      centres = yield* findDesignPoints(state, startsAtOrigin(state, origin), effort / 20);
    } else {
      let left = effort;
      if (state.boundaries?.length) {
        this.boundaries = new BoundarySearch(key, randomStream(key, "survey"));
        yield* this.until(BOUNDARY_SHARE * budget, this.boundaries.run(state));
        left = Math.min(effort, budget - this.used);
      }
      const view = this.boundaries?.strata.length ? this.boundaries.ownView() : plainView;
      const corners = this.boundaries?.corners ?? [];
      this.exploration = yield* relay(explore(state, origin, pilot, corners, 0.9 * left, key, stream), view);
      const { mixture = rest.mixture, probability } = this.exploration;
      rest = { view, mixture, probability };
      const likeliestFirst = (this.exploration.mixture ?? []).toSorted((a, b) => b.share - a.share);
      centres = likeliestFirst.map(({ direction, centre }) => scaled(direction, centre));
    }
    const strata = [rest, ...(this.boundaries?.strata ?? [])];
    yield* this.until(budget - FINISHING, this.sample(strata, budget - FINISHING));
    if (!origin.fails) yield* this.closeIn(centres);
  }

  /** Breaks off before more than `budget` evaluations are used in all. */
  private until(budget: number, stage: AskSamples<void>): AskSamples<void> {
    const fits = (points: NormalPoint[]): boolean => this.used + points.length <= budget;
    return relay(stage, function* (points): AskSamples<Sample[] | undefined> {
      return fits(points) ? yield points : undefined;
    });
  }

  /** In batches, until the precision is reached or `budget` evaluations are used in all. */
  private *sample(strata: Stratum[], budget: number): AskSamples<void> {
    const { tally, state } = this;
    const { key, precision } = this.settings;
    const sampler = new StratifiedSampler(strata, key, state.dimensions);
    const start = this.used;
    const largest = Math.min(1024, Math.ceil(MOST_BATCH_CELLS / state.dimensions / REPLICATES));
    while (!(tally.relativeError <= precision && tally.effectiveSize >= 10 * LEAST_EFFECTIVE_SIZE)) {
      const done = tally.count / REPLICATES;
      // A sample in a curved window takes several evaluations.
      const cost = strata.length > 1 ? 1.5 * (done > 0 ? (this.used - start) / tally.count : 8) : 1;
      const count = Math.min(
        largest,
        Math.max(256, done),
        Math.floor((budget - this.used) / REPLICATES / cost),
      );
      if (count < (strata.length > 1 ? 2 * strata.length : 1) && (done > 0 || count <= 0)) return;
      const { samples, weightOf } = yield* sampler.draw(count);
      tally.add(samples, weightOf);
      this.settings.onSamples?.(samples, weightOf);
    }
  }

  /** The centres of the regions are free of the noise that any sample has. From the best, halves the way to the origin. */
  private *closeIn(centres: NormalPoint[]): AskSamples<void> {
    yield centres.slice(0, FINISHING - HALVINGS).map((centre) => scaled(centre, 1.02));
    if (this.likeliest) yield* edgesBefore([this.likeliest], HALVINGS);
  }

  get result(): FailureEstimate {
    const { tally, likeliest, pilot } = this;
    const sampled = { tally, likeliest, ...this.sampled };
    const { failure } = sampled;
    const unexplored = this.boundaries?.unexplored ?? 0;
    if (unexplored <= SLIGHT * failure.high) return sampled;
    const counted = wilsonInterval(failingPoints(pilot).length, pilot.length);
    const high = Math.max(failure.high, Math.min(failure.high + unexplored, counted.high));
    return { ...sampled, failure: { ...failure, high }, doubt: "missed-regions" };
  }

  private get sampled(): Pick<FailureEstimate, "failure" | "doubt"> {
    const { tally, exploration, likeliest, pilot } = this;
    if (tally.count === 0) {
      const failing = failingPoints(pilot).length;
      const unknown = { value: Number.NaN, low: 0, high: 1 };
      return { failure: pilot.length > 0 ? wilsonInterval(failing, pilot.length) : unknown };
    }
    const failure = tally.estimate;
    if (!exploration) return { failure };
    const { subset, missedShare, mixture } = exploration;
    const subsetHigh = subset.probability * Math.exp(2 * subset.logError);
    if (tally.failingCount === 0) {
      // Samples that were drawn elsewhere say nothing of the share of plain ones.
      const plainHigh = mixture ? wilsonInterval(0, pilot.length).high : failure.high;
      const isUnexplained = likeliest !== undefined;
      const high = isUnexplained ? plainHigh : Math.min(plainHigh, subsetHigh);
      return { failure: { ...failure, high }, doubt: isUnexplained ? "missed-regions" : undefined };
    }
    if (!mixture && !this.boundaries?.strata.length) return { failure };
    const subsetLow = subset.failing.length > 0 ? subset.probability * Math.exp(-4 * subset.logError) : 0;
    const isUneven = tally.effectiveSize < LEAST_EFFECTIVE_SIZE;
    const isMissing = missedShare > 0 || subsetLow > failure.high;
    if (!isUneven && !isMissing) return { failure };
    const widened = (failure.high * (isUneven ? 3 : 1)) / (1 - missedShare) ** 2;
    const trustsSubset =
      subset.failing.length > 0 && (isUneven || subsetLow > failure.high || missedShare > 0.5);
    const high = Math.min(1, Math.max(widened, trustsSubset ? subsetHigh : 0));
    return { failure: { ...failure, high }, doubt: isMissing ? "missed-regions" : "uneven-weights" };
  }
}
