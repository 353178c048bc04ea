// The search for a worst case: the highest value of a function over the unit box. For the lowest, negate the values.

import { indexesTo } from "../indexes.js";
import { sobolSampler } from "../sampling/sobol-sequence.js";
import { drawColumns } from "../sampling/unit-sampler.js";
import { squaredDistance } from "../sums.js";
import {
  type AskValues,
  type BoxPoint,
  type ClimbSettings,
  climbByEnds,
  climbInside,
  type Found,
  highestByEnds,
  highestOf,
  isEnd,
  type Peak,
  visit,
} from "./box-climb.js";
import { followRidge } from "./follow-ridge.js";

/** What is known of a function before the search. */
export interface Box {
  /** Its values at one or more points, such as `screeningPoints`: NaN where it has none. Of equals, the last counts as the best. */
  seen: ArrayLike<number>;
  pointAt(index: number): BoxPoint;
  hasAllCorners: boolean;
  /** Guesses at the highest corner. */
  guesses: BoxPoint[];
}

export interface Effort {
  /** The most rounds of one climb. */
  rounds: number;
  /** Further climbs come in batches of this many. */
  climbs: number;
  /** The most runs of `followRidge` from a climb that stalls. */
  ridgeRuns: number;
  /** It goes on from a corner that is a peak, makes further batches while they find new peaks, and scans lines. */
  isThorough: boolean;
}

export const EFFORTS = {
  /** For a slow model. */
  thin: { rounds: 6, climbs: 0, ridgeRuns: 0, isThorough: false },
  /** For each of many designs. */
  quick: { rounds: 20, climbs: 3, ridgeRuns: 1, isThorough: false },
  /** For one branch of a formula, beside the full search. */
  branch: { rounds: 40, climbs: 2, ridgeRuns: 6, isThorough: false },
  full: { rounds: 40, climbs: 12, ridgeRuns: 6, isThorough: true },
} satisfies Record<string, Effort>;

export interface BoxExtreme extends Found {
  /** No point is taken to be higher. It is `value` where the climbs have settled, and infinite after a thin search. */
  bound: number;
}

/** As a share of how far the best point seen lies above the mean. */
const TOLERANCE = 1e-10;
/** The starts of the climbs are chosen from this many times as many of the best points seen. */
const CANDIDATES = 12;
/** Short, so that a climb stays on the peak where it starts. */
const FIRST_STEP = 0.01;
/** Values within this many tolerances of each other belong to one peak. */
const SAME_PEAK = 1e3;
const LAST_ROUNDS = 3;
/** Of climbs, and of lines. */
const MOST_BATCHES = 4;
const LINE_POINTS = 512;
/** The lines of this many axes get all their points, and more axes share as many. */
const FULL_LINES = 8;
/** Finding no more peaks than this is no sign of others. */
const FEW_PEAKS = 4;
const LINE_PEAKS = 4;

/** `count` points spread through the box, and then its corners: all if they are at most `mostCorners`. */
export function screeningPoints(
  axisCount: number,
  count: number,
  mostCorners: number,
  key: string,
): BoxPoint[] {
  const columns = drawColumns(sobolSampler(key, axisCount), axisCount, count);
  const inside = indexesTo(count).map((row) => columns.map((column) => column[row]));
  const corners =
    2 ** axisCount <= mostCorners
      ? indexesTo(2 ** axisCount).map((corner) => columns.map((_, axis) => (corner >> axis) & 1))
      : inside.map((point) => point.map(Math.round));
  return [...inside, ...corners];
}

function isCorner({ point }: Found): boolean {
  return point.every(isEnd);
}

function highestFirst<Each extends Found>(candidates: Each[]): Each[] {
  return candidates.toSorted((a, b) => b.value - a.value || 0);
}

/** The best point seen, a corner if one ties, and the least difference of values that matters. */
function survey({ seen, pointAt }: Box): { best: Found; tolerance: number } {
  let [best, value, sum, count] = [0, -Infinity, 0, 0];
  for (let index = 0; index < seen.length; index++) {
    if (seen[index] >= value) {
      best = index;
      value = seen[index];
    }
    if (!Number.isFinite(seen[index])) continue;
    sum += seen[index];
    count++;
  }
  const tolerance = TOLERANCE * Math.abs(value - sum / count) + 8 * Number.EPSILON * Math.abs(value);
  return { best: { point: pointAt(best), value }, tolerance: Number.isFinite(tolerance) ? tolerance : 0 };
}

/**
 * The good points seen that lie furthest from any better one, and so are likely to be on peaks of their own:
 * nearest-better clustering (Preuss, 2010). Corners lie far from everything, and are left to the climbs by ends.
 */
function startsAmong({ seen, pointAt }: Box, count: number): Found[] {
  const ranked = indexesTo(seen.length)
    .filter((index) => !Number.isNaN(seen[index]))
    .sort((a, b) => seen[b] - seen[a] || 0);
  const candidates: (Found & { isolation: number })[] = [];
  for (const index of ranked) {
    if (candidates.length === CANDIDATES * count) break;
    const point = pointAt(index);
    if (point.every(isEnd)) continue;
    let isolation = Infinity;
    for (const better of candidates) isolation = Math.min(isolation, squaredDistance(point, better.point));
    candidates.push({ point, value: seen[index], isolation });
  }
  return candidates.sort((a, b) => b.isolation - a.isolation).slice(0, count);
}

/** Up the nearest peak, and on from there if the other end of some axis is higher still. */
function* climb(start: Found, settings: ClimbSettings, firstStep: number): AskValues<Peak> {
  const peak = yield* climbInside(start, settings, firstStep);
  const { top } = yield* climbByEnds(peak, [...peak.point.keys()], settings.rounds);
  return top.value > peak.value ? yield* climbInside(top, settings, firstStep) : peak;
}

/**
 * Climbs from the humps on the lines through a point, along each axis. A narrow resonance shows there even if the
 * other axes have kept every screening point on its flanks low.
 */
function* climbFromLines({ point }: Found, settings: ClimbSettings): AskValues<Peak[]> {
  const count = Math.ceil(LINE_POINTS * Math.min(1, FULL_LINES / point.length));
  const humps: Found[] = [];
  for (const axis of point.keys()) {
    const line = yield* visit(indexesTo(count + 1).map((step) => point.with(axis, step / count)));
    // The climb has tried the ends.
    for (let step = 1; step < count; step++) {
      const [before, here, after] = line.slice(step - 1, step + 2);
      const isHump = here.value - before.value > settings.tolerance && here.value >= after.value;
      if (isHump && Math.abs(step - count * point[axis]) >= 1) humps.push(here);
    }
  }
  const peaks: Peak[] = [];
  for (const hump of highestFirst(humps).slice(0, LINE_PEAKS))
    peaks.push(yield* climb(hump, settings, 0.5 / count));
  return peaks;
}

/** A run can shrink to a halt beside a jump, so they go on until one gains nothing. What the last gained may be left. */
function* finish(stalled: Found, settings: ClimbSettings, runs: number): AskValues<BoxExtreme> {
  let top = stalled;
  let gain = 0;
  for (let run = 0; run < runs; run++) {
    const crest = yield* followRidge(top, settings, run);
    // A ridge often ends on a face, which this reaches exactly.
    const peak = yield* climb(crest, { ...settings, rounds: LAST_ROUNDS }, FIRST_STEP);
    gain = peak.value - top.value;
    top = peak;
    if (!(gain > SAME_PEAK * settings.tolerance)) return { ...top, bound: top.value };
  }
  return { ...top, bound: top.value + gain };
}

/** The peaks that these climbs lead to. Of those that stalled, the highest quarter is followed further. */
function* peaksFrom(climbed: Peak[], settings: ClimbSettings, effort: Effort): AskValues<BoxExtreme[]> {
  const peaks: BoxExtreme[] = climbed.flatMap((peak) => (peak.isLevel ? { ...peak, bound: peak.value } : []));
  const stalled = highestFirst(climbed.filter(({ isLevel }) => !isLevel));
  for (const each of stalled.slice(0, Math.ceil(effort.climbs / 4)))
    peaks.push(yield* finish(each, settings, effort.ridgeRuns));
  return peaks;
}

/** Those that only one climb has reached. Their share estimates the chance that the next finds a new one (Good, 1953). */
function lonePeaks(peaks: Found[], tolerance: number): Found[] {
  const isApart = (a: Found, b: Found): boolean => Math.abs(a.value - b.value) > SAME_PEAK * tolerance;
  return peaks.filter((peak) => peaks.every((other) => other === peak || isApart(peak, other)));
}

/** It first goes for the corner that the function leans to, and climbs from there. The rest is as `effort` allows. */
export function* highestInBox(box: Box, effort: Effort): AskValues<BoxExtreme> {
  const { best, tolerance } = survey(box);
  const settings = { rounds: effort.rounds, tolerance };
  const isBestCorner = box.hasAllCorners && isCorner(best);
  const start = isBestCorner
    ? best
    : yield* highestByEnds([best, ...(yield* visit(box.guesses))], effort.rounds);
  const first = yield* climbInside(start, settings);
  if (effort.climbs === 0) return { ...first, bound: Infinity };
  if (first.value === Infinity || (isCorner(first) && !effort.isThorough))
    return { ...first, bound: first.value };

  const starts = startsAmong(box, effort.climbs * (effort.isThorough ? MOST_BATCHES : 1));
  const peaks: BoxExtreme[] = [];
  let lone: Found[] = [];
  for (let hasNews = true; hasNews; ) {
    const climbed = peaks.length === 0 ? [first] : [];
    for (const each of starts.splice(0, effort.climbs))
      climbed.push(yield* climb(each, settings, FIRST_STEP));
    const reached = yield* peaksFrom(climbed, settings, effort);
    peaks.push(...reached);
    // Where all corners have been seen, none is still to be found.
    lone = lonePeaks(peaks, tolerance).filter((peak) => !(box.hasAllCorners && isCorner(peak)));
    hasNews = starts.length > 0 && reached.some((peak) => lone.includes(peak));
  }

  // While new peaks keep turning up, others are taken to reach as far above them as they lie apart.
  const heights = peaks.map(({ value }) => value).filter(Number.isFinite);
  const keepsFinding = lone.length > Math.max(FEW_PEAKS, peaks.length / 4) && lone.includes(highestOf(peaks));
  // A single axis is seen from end to end.
  const unseen = keepsFinding && first.point.length > 1 ? Math.max(...heights) - Math.min(...heights) : 0;

  let top = highestOf(peaks);
  for (let pass = 0; pass < MOST_BATCHES && effort.isThorough; pass++) {
    const before = top;
    peaks.push(...(yield* peaksFrom(yield* climbFromLines(before, settings), settings, effort)));
    top = highestOf(peaks);
    if (!(top.value - before.value > SAME_PEAK * tolerance)) break;
  }
  return { ...top, bound: Math.max(top.value + unseen, ...peaks.map(({ bound }) => bound)) };
}
