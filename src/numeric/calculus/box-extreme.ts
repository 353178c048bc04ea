// The search for a worst case: the highest value of a function over the unit box. For the lowest, negate the values.

import { indexesTo } from "../indexes.js";
import { squaredDistance } from "../reliability/limit-state.js";
import { sobolSampler } from "../sampling/sobol-sequence.js";
import {
  type BoxPoint,
  type BoxSearch,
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
import { followRidge, SAME_PEAK } from "./follow-ridge.js";

/** What is known of a function before the search. */
export interface Box {
  /** Its values at one or more points, such as `scoutsOf`: NaN where it has none. Of equals, the last counts as the best. */
  seen: ArrayLike<number>;
  pointAt(index: number): BoxPoint;
  hasAllCorners: boolean;
  /** Guesses at the highest corner. */
  guesses: BoxPoint[];
}

export interface Effort {
  /** The most rounds of one climb. */
  rounds: number;
  /** It ends at once if the first climb ends in a corner. */
  trustsCorners: boolean;
  /** Further climbs come in batches of this many, for as long as they keep finding new peaks. */
  climbs: number;
  batches: number;
  /** How many of the climbs that stall are followed further, and in how many runs each. */
  ridges: number;
  ridgeRuns: number;
  /** The most points on each line through the highest peak. */
  linePoints: number;
}

export const EFFORTS = {
  /** For a slow model. */
  thin: { rounds: 6, trustsCorners: true, climbs: 0, batches: 0, ridges: 0, ridgeRuns: 0, linePoints: 0 },
  /** For each of many designs. */
  quick: { rounds: 20, trustsCorners: true, climbs: 3, batches: 1, ridges: 1, ridgeRuns: 1, linePoints: 0 },
  /** For one branch of a formula, beside the full search. */
  branch: { rounds: 40, trustsCorners: true, climbs: 2, batches: 1, ridges: 1, ridgeRuns: 6, linePoints: 0 },
  full: {
    rounds: 40,
    trustsCorners: false,
    climbs: 12,
    batches: 4,
    ridges: 3,
    ridgeRuns: 6,
    linePoints: 512,
  },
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
/** A ridge gets this many generations an axis for each round of a climb. */
const RIDGE_ROUNDS = 5;
const LAST_ROUNDS = 3;
/** The lines of this many axes get all their points, and more axes share as many. */
const FULL_LINES = 8;
/** Finding no more peaks than this is no sign of others. */
const FEW_PEAKS = 4;
const LINE_PEAKS = 4;
const LINE_PASSES = 4;

/** `count` points spread through the box, and then its corners: all if they are at most `mostCorners`. */
export function scoutsOf(axisCount: number, count: number, mostCorners: number, key: string): BoxPoint[] {
  const sampler = sobolSampler(key, axisCount);
  const columns = indexesTo(axisCount).map((axis) => {
    const column = new Float64Array(count);
    sampler.fill(axis, 0, count, column);
    return column;
  });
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

function isSamePeak(a: Found, b: Found, tolerance: number): boolean {
  return !(Math.abs(a.value - b.value) > SAME_PEAK * tolerance);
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
  const candidates: (Found & { place: Float64Array; isolation: number })[] = [];
  for (const index of ranked) {
    if (candidates.length === CANDIDATES * count) break;
    const point = pointAt(index);
    if (point.every(isEnd)) continue;
    const place = Float64Array.from(point);
    let isolation = Infinity;
    for (const better of candidates) isolation = Math.min(isolation, squaredDistance(place, better.place));
    candidates.push({ point, value: seen[index], place, isolation });
  }
  return candidates.sort((a, b) => b.isolation - a.isolation).slice(0, count);
}

/** Up the nearest peak, and on from there if the other end of some axis is higher still. */
function* climb(start: Found, settings: ClimbSettings, firstStep: number = FIRST_STEP): BoxSearch<Peak> {
  const peak = yield* climbInside(start, settings, firstStep);
  const { top } = yield* climbByEnds(peak, [...peak.point.keys()], settings.rounds);
  return top.value > peak.value ? yield* climbInside(top, settings, firstStep) : peak;
}

/**
 * Climbs from the humps on the lines through a point, along each axis. A narrow resonance shows there even if the
 * other axes have kept every scout on its flanks low.
 */
function* climbFromLines({ point }: Found, linePoints: number, settings: ClimbSettings): BoxSearch<Peak[]> {
  const count = Math.ceil(linePoints * Math.min(1, FULL_LINES / point.length));
  const humps: Found[] = [];
  for (const axis of point.keys()) {
    const line = yield* visit(indexesTo(count + 1).map((step) => point.with(axis, step / count)));
    const isHump = ({ value }: Found, step: number): boolean =>
      Math.abs(step - count * point[axis]) >= 1 &&
      value - (line[step - 1]?.value ?? -Infinity) > settings.tolerance &&
      value >= (line[step + 1]?.value ?? -Infinity);
    // The far end of an axis has been tried by the climb.
    humps.push(...line.filter((found, step) => step > 0 && step < count && isHump(found, step)));
  }
  const peaks: Peak[] = [];
  for (const hump of highestFirst(humps).slice(0, LINE_PEAKS))
    peaks.push(yield* climb(hump, settings, 0.5 / count));
  return peaks;
}

/**
 * How far a peak that no climb has reached may lie above the highest. The share of the climbs that ended on a peak of
 * their own estimates the chance that the next finds a new one (Good, 1953). While that is high, the peaks are taken
 * to reach as far above those found as these lie apart.
 */
function unseenRise(peaks: Found[], tolerance: number): number {
  const finite = highestFirst(peaks.filter(({ value }) => Number.isFinite(value)));
  const alone = finite.filter((peak) =>
    finite.every((other) => other === peak || !isSamePeak(peak, other, tolerance)),
  );
  const keepsFinding = alone.length > Math.max(FEW_PEAKS, finite.length / 4) && alone[0] === finite[0];
  return keepsFinding ? finite[0].value - finite[finite.length - 1].value : 0;
}

/** It first goes for the corner that the function leans to, and climbs from there. The rest is as `effort` allows. */
export function* highestInBox(box: Box, effort: Effort): BoxSearch<BoxExtreme> {
  const { best, tolerance } = survey(box);
  const settings = { rounds: effort.rounds, tolerance };
  const isBestCorner = box.hasAllCorners && isCorner(best);
  const start = isBestCorner
    ? best
    : yield* highestByEnds([best, ...(yield* visit(box.guesses))], effort.rounds);
  const first = yield* climbInside(start, settings);
  if (effort.climbs === 0) return { ...first, bound: Infinity };
  if (first.value === Infinity || (effort.trustsCorners && isCorner(first)))
    return { ...first, bound: first.value };

  let top: Found = first;
  let bound = first.value;
  /** Follows the highest of the climbs that stalled, and gives the peaks that are then known. */
  function* finish(climbed: Peak[]): BoxSearch<Found[]> {
    const peaks: Found[] = climbed.filter(({ isLevel }) => isLevel);
    for (const stalled of highestFirst(climbed.filter(({ isLevel }) => !isLevel)).slice(0, effort.ridges)) {
      const ascent = yield* followRidge(
        stalled,
        { rounds: RIDGE_ROUNDS * effort.rounds, tolerance },
        effort.ridgeRuns,
      );
      if (ascent.bound - ascent.value > SAME_PEAK * tolerance) bound = Math.max(bound, ascent.bound);
      // A ridge often ends on a face, which this reaches exactly.
      const peak = yield* climb(ascent, { ...settings, rounds: LAST_ROUNDS });
      if (ascent.isSettled) peaks.push(peak);
      top = highestOf([top, peak]);
    }
    top = highestOf([top, ...peaks]);
    return peaks;
  }

  const starts = startsAmong(box, effort.climbs * effort.batches);
  const peaks: Found[] = [];
  for (let batch = 0; batch < effort.batches; batch++) {
    const climbed = batch === 0 ? [first] : [];
    for (const each of starts.splice(0, effort.climbs)) climbed.push(yield* climb(each, settings));
    // Where all corners have been seen, none is still to be found.
    const reached = (yield* finish(climbed)).filter((peak) => !(box.hasAllCorners && isCorner(peak)));
    const known = batch === 0 ? [top] : peaks;
    const hasNews = reached.some((peak) => !known.some((other) => isSamePeak(peak, other, tolerance)));
    peaks.push(...reached);
    if (!hasNews) break;
  }
  for (let pass = 0; pass < LINE_PASSES && effort.linePoints > 0; pass++) {
    const before = top;
    yield* finish(yield* climbFromLines(before, effort.linePoints, settings));
    if (!(top.value - before.value > SAME_PEAK * tolerance)) break;
  }
  // A single axis has been seen from end to end.
  const unseen = top.point.length > 1 ? unseenRise(peaks, tolerance) : 0;
  return { point: top.point, value: top.value, bound: Math.max(bound, top.value + unseen) };
}

/** Runs the search to its end, and gives its bound. */
export async function boundBy(
  box: Box,
  effort: Effort,
  valuesAt: (points: BoxPoint[]) => Promise<number[]>,
): Promise<number> {
  const search = highestInBox(box, effort);
  let next = search.next();
  while (!next.done) next = search.next(await valuesAt(next.value));
  return next.value.bound;
}
