// No slope and no sample leads to a narrow window in a formula's condition. This goes to each boundary, and looks behind it.

import { sum } from "simple-statistics";
import { relay } from "../ask-tell.js";
import { normalCdf } from "../probability/normal.js";
import type { RandomStream } from "../sampling/random.js";
import { dot, norm, squaredDistance } from "../sums.js";
import {
  type Band,
  type Crossing,
  densityAt,
  levelOf,
  partOf,
  plainView,
  slide,
  slidTo,
  type View,
  viewInto,
  viewOfOnly,
} from "./band.js";
import { findDesignPoints, hlrf, liesBeyond, startsAtOrigin } from "./design-points.js";
import { CrossEntropy, withTruncatedWeights } from "./explore.js";
import {
  type AskSamples,
  type LimitState,
  type NormalPoint,
  normalPoint,
  type Sample,
  scaled,
} from "./limit-state.js";
import { scaledSigmaSampling } from "./scaled-sigma.js";
import type { Stratum } from "./strata.js";

/** The widths, in scores, of what counts as a window. An ordinary component samples a wider one well. */
const WIDTHS = { least: 1e-9, most: 0.25 };
const HALVINGS = 9;
/** A band is at most so many times as wide as its window, and so wide in scores. */
const WIDEST_BAND = { spread: 16, width: 1 };
/** Failures beyond a boundary are sought in a band of this width. */
const FAR_SIDE = 0.06;
/** The edges of a window have normals with at least this cosine. */
const PARALLEL = 0.9;
/** Exaggerated parts, which show where a boundary has further branches. */
const PROBES = { count: 60, sd: 5, farthest: 8 };
const MOST_STARTS = 7;
const SAME_PLACE = 1;
/** What is this much rarer than the failures that are known needs no look. */
const NEGLIGIBLE = 1e-3;
/** An estimate that rests on fewer failing samples than this can be a thousand times too high. */
const LEAST_WORTH = 3;
const SCALED_SIGMA = 60;
const ROUND = 100;

/** The whole space, or a window in it. */
interface Subdomain {
  state: LimitState;
  view: View;
  /** About the share of all parts that lie in it. */
  mass: number;
  holds(sample: Sample): boolean;
}

/** The likeliest point of a boundary, or of one of its branches. */
interface Anchor extends Crossing {
  sample: Sample;
  /** Those of the same boundary, itself included. */
  branches: Anchor[];
}

/** From the origin, and then from probes beyond the boundary that no branch explains: a square has two, a ring more. */
function* anchorsOf(
  boundaries: number[][],
  boundary: number,
  [origin, ...probes]: Sample[],
): AskSamples<Anchor[]> {
  const levels: View = function* (points) {
    return (yield points).map((sample) => ({ ...sample, margins: sample.levels ?? [] }));
  };
  const beyond = probes
    .filter((probe) => levelOf(probe, boundary) * levelOf(origin, boundary) < 0)
    .map(({ point }) =>
      point.map((score, dimension) => (boundaries[boundary].includes(dimension) ? score : 0)),
    )
    .map((point) => scaled(point, Math.min(1, PROBES.farthest / norm(point))));
  // Most boundaries do not pass through a given window.
  if (origin.outer && beyond.length === 0) return [];
  let starts = [origin.point, ...beyond.sort((a, b) => dot(a, a) - dot(b, b))];
  const branches: Anchor[] = [];
  for (let tries = 0; tries < MOST_STARTS && starts.length > 0; tries++) {
    const [start] = starts.splice(0, 1);
    const [found] = yield* relay(hlrf(boundaries, [{ point: start, mode: boundary }], Infinity), levels);
    if (!found) continue;
    starts = starts.filter((point) => !liesBeyond(point, scaled(found.point, 0.6)));
    if (branches.some(({ sample }) => squaredDistance(sample.point, found.point) < SAME_PLACE ** 2)) continue;
    const slope = norm(found.slope);
    const normal = scaled(found.slope, 1 / slope);
    const rough = { boundary, normal, slope, place: dot(found.point, normal), middle: 0 };
    const [{ sample, place }] = yield* slide(rough, [found.point], [0], (slope * WIDTHS.least) / 10);
    branches.push({ ...rough, place, sample, branches });
  }
  return branches;
}

/** The likeliest first. */
function* anchorsIn({ dimensions, boundaries = [] }: LimitState, stream: RandomStream): AskSamples<Anchor[]> {
  const points = Array.from({ length: PROBES.count }, () => normalPoint(stream, dimensions, PROBES.sd));
  const probes = yield [new Float64Array(dimensions), ...points];
  const anchors: Anchor[] = [];
  for (const boundary of boundaries.keys()) anchors.push(...(yield* anchorsOf(boundaries, boundary, probes)));
  return anchors.sort((a, b) => massBeyond(b) - massBeyond(a));
}

function massBeyond({ sample }: Anchor): number {
  return normalCdf(-norm(sample.point));
}

function* triedAt({ sample, normal, place }: Anchor, offsets: number[]): AskSamples<Sample[]> {
  return yield offsets.map((offset) => slidTo(sample.point, normal, place + offset));
}

/** How far to one side of the anchor the last edge lies: a parallel boundary, or the end of a failure. 0 if there is none. */
function* reachOf(anchor: Anchor, all: Anchor[], side: number): AskSamples<number> {
  const parallel = all.filter(
    ({ boundary, normal }) => boundary !== anchor.boundary && Math.abs(dot(normal, anchor.normal)) > PARALLEL,
  );
  const sidesOf = (sample: Sample): string =>
    [sample.fails, ...parallel.map(({ boundary }) => levelOf(sample, boundary) > 0)].join();
  let [near, far] = [WIDTHS.least, WIDTHS.most];
  const [inside, outside] = (yield* triedAt(anchor, [side * near, side * far])).map(sidesOf);
  if (inside === outside) return 0;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = Math.sqrt(near * far);
    const [sample] = yield* triedAt(anchor, [side * middle]);
    if (sidesOf(sample) === outside) far = middle;
    else near = middle;
  }
  return far;
}

function* bandBetween(anchor: Anchor, from: number, to: number, spread: number): AskSamples<Band> {
  const [low, high] = (yield* triedAt(anchor, [from, to])).map((sample) => levelOf(sample, anchor.boundary));
  const [place, slope] = [anchor.place + (from + to) / 2, (high - low) / (to - from)];
  return { ...anchor, place, slope, middle: (low + high) / 2, half: (high - low) / 2, spread };
}

/** The window at an anchor, if there is one, and a strip beyond. Undefined where the level only touches 0. */
function* bandsAt(anchor: Anchor, all: Anchor[]): AskSamples<{ window?: Band; farSide: Band } | undefined> {
  // A level in steps, as of a listed input, crosses further off.
  const samples = yield* triedAt(anchor, [-FAR_SIDE, FAR_SIDE, -SAME_PLACE, SAME_PLACE]);
  const [low, high, farLow, farHigh] = samples.map((sample) => levelOf(sample, anchor.boundary));
  if (!((low < 0 && high > 0) || (farLow <= 0 && farHigh >= 0))) return undefined;
  const [before, after] = [yield* reachOf(anchor, all, -1), yield* reachOf(anchor, all, 1)];
  const from = anchor.place > 0 ? after : -before - FAR_SIDE;
  const farSide = yield* bandBetween(anchor, from, from + FAR_SIDE, 1);
  if (before + after === 0) return { farSide };
  const spread = Math.min(WIDEST_BAND.spread, WIDEST_BAND.width / (before + after));
  return { farSide, window: yield* bandBetween(anchor, -before, after, spread) };
}

/** In a band, whatever reads one of the boundary's inputs is moved by all of them. */
function stateWithin({ dimensions, modes, boundaries = [] }: LimitState, boundary: number): LimitState {
  const tied = boundaries[boundary];
  const widened = (own: number[]): number[] =>
    own.some((each) => tied.includes(each)) ? [...new Set([...own, ...tied])] : own;
  return { dimensions, modes: modes.map(widened), boundaries: boundaries.map(widened) };
}

/** The origin if it fails, or else the design points. */
function* likeliestFailures(state: LimitState): AskSamples<NormalPoint[]> {
  const [origin] = yield [new Float64Array(state.dimensions)];
  if (origin.fails || origin.margins.includes(0)) return [origin.point];
  return yield* findDesignPoints(state, startsAtOrigin(state, origin), Infinity);
}

function subdomainIn(domain: Subdomain, anchor: Anchor, band: Band): Subdomain {
  const { boundary, middle, half, spread, slope } = band;
  const distanceTo = ({ sample }: Anchor, other: Sample): number =>
    squaredDistance(partOf(sample).point, partOf(other).point);
  return {
    state: stateWithin(domain.state, boundary),
    view: (points) => relay(viewInto(band)(points), domain.view),
    mass: (domain.mass * densityAt(norm(anchor.sample.point)) * 2 * half) / slope,
    holds: (sample) =>
      domain.holds(sample) &&
      Math.abs(levelOf(sample, boundary) - middle) < spread * half &&
      anchor.branches.every((other) => distanceTo(anchor, sample) <= distanceTo(other, sample)),
  };
}

/** What it has found holds whenever `run` is broken off. */
export class BoundarySearch {
  /** The likeliest failures behind boundaries that have no window. */
  corners: NormalPoint[] = [];
  /** A window comes before any that it lies in. One without a `stratum` adds no failures that matter. */
  private readonly windows: { domain: Subdomain; stratum?: Stratum }[] = [];
  /** The probability behind the boundaries that are still to come, and behind those that could not be crossed. */
  private waiting = 1;
  private uncrossed = 0;
  /** Roughly, the probability of the failures that are found without the boundaries. */
  private ordinary = 0;

  constructor(
    private readonly key: string,
    private readonly stream: RandomStream,
  ) {}

  /** The most that the failures which it could not look for may add. */
  get unexplored(): number {
    return this.waiting + this.uncrossed;
  }

  private get negligible(): number {
    return NEGLIGIBLE * (this.ordinary + sum(this.strata.map(({ probability }) => probability)));
  }

  get strata(): Stratum[] {
    return this.windows.flatMap(({ stratum }) => stratum ?? []);
  }

  /** A part counts only in the first window that holds it, and in the rest of the space (no `domain`) if none does. */
  ownView(domain?: Subdomain): View {
    const ownerOf = (sample: Sample): Subdomain | undefined =>
      this.windows.find((each) => each.stratum && each.domain.holds(sample))?.domain;
    return viewOfOnly((sample) => ownerOf(sample) === domain, domain?.view ?? plainView);
  }

  *run(state: LimitState): AskSamples<void> {
    const crossEntropy = yield* this.learn(state, yield* likeliestFailures(state));
    if (crossEntropy.yielded * ROUND >= LEAST_WORTH) this.ordinary = crossEntropy.probability;
    const whole: Subdomain = { state, view: plainView, mass: 1, holds: () => true };
    const anchors = yield* anchorsIn(state, this.stream);
    for (const [index, anchor] of anchors.entries()) {
      this.waiting = sum(anchors.slice(index).map(massBeyond));
      this.corners.push(...(yield* this.lookBehind(whole, anchor, anchors)));
    }
    this.waiting = 0;
  }

  /** Enters the window at an anchor, if there is one. Gives the likeliest failures beyond. */
  private *lookBehind(domain: Subdomain, anchor: Anchor, all: Anchor[]): AskSamples<NormalPoint[]> {
    const beyond = domain.mass * massBeyond(anchor);
    if (beyond <= this.negligible || this.windows.some((each) => each.domain.holds(anchor.sample))) return [];
    const bands = yield* relay(bandsAt(anchor, all), domain.view);
    if (!bands) {
      this.uncrossed += beyond;
      return [];
    }
    if (bands.window) yield* this.enter(subdomainIn(domain, anchor, bands.window));
    const { state, view } = subdomainIn(domain, anchor, bands.farSide);
    const failures = yield* view(yield* relay(likeliestFailures(state), view));
    return failures.flatMap(({ outer }) => outer?.point ?? []);
  }

  /** Other boundaries may pass through a window, with windows of their own. */
  private *enter(domain: Subdomain): AskSamples<void> {
    if (domain.mass <= this.negligible) return void this.windows.push({ domain });
    const known = yield* relay(likeliestFailures(domain.state), domain.view);
    const anchors = yield* relay(anchorsIn(domain.state, this.stream), domain.view);
    for (const anchor of anchors) known.push(...(yield* this.lookBehind(domain, anchor, anchors)));
    const view = viewOfOnly(domain.holds, domain.view);
    const crossEntropy = yield* relay(this.learn(domain.state, known), view);
    if (crossEntropy.probability <= this.negligible) return void this.windows.push({ domain });
    yield* relay(crossEntropy.round(), view);
    const { probability } = crossEntropy;
    this.windows.push({
      domain,
      stratum: { view: this.ownView(domain), mixture: crossEntropy.fit(), probability },
    });
  }

  private *learn({ dimensions }: LimitState, known: NormalPoint[]): AskSamples<CrossEntropy> {
    const crossEntropy = new CrossEntropy(known, ROUND, `${this.key}/window ${this.windows.length}`);
    const { points, weights } = yield* scaledSigmaSampling(dimensions, SCALED_SIGMA, this.stream);
    crossEntropy.sampled.push(...withTruncatedWeights(points, weights));
    if (crossEntropy.hasLead) yield* crossEntropy.round();
    return crossEntropy;
  }
}
