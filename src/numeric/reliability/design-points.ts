// The failing point nearest to the origin, by the iteration of Hasofer, Lind, Rackwitz and Fiessler.

import { slopeThrough, stencil } from "../calculus/finite-difference.js";
import { dot, norm } from "../sums.js";
import { type AskSamples, type LimitState, type NormalPoint, type Sample, scaled } from "./limit-state.js";

/** Wide enough to see a slope through small steps, such as those of measured values. */
const DIFFERENCE = 0.1;
const LONGEST_STEP = 5;
const SETTLED_STEP = 0.03;
const MOST_STEPS = 14;
/** A search that ends further than this from its limit has found none. */
const NEAR_LIMIT = 0.3;
/** Beyond this the probability is below 1e-32. */
const FARTHEST = 12;
/** A way of failing whose first estimate lies this much beyond a known one is followed no further. */
const HOPELESS_FACTOR = 3;

export interface Start {
  mode: number;
  point: NormalPoint;
}

interface HlrfState extends Start {
  lastStep?: NormalPoint;
  slope: NormalPoint;
  /** The share of each step that is taken. It falls where the steps swing to and fro. */
  damping: number;
  /** How far the point is from the limit, by the slope there. */
  gap: number;
  isOver: boolean;
}

function probesAround(point: NormalPoint, dimensions: number[]): NormalPoint[] {
  const probesAlong = (dimension: number): NormalPoint[] =>
    stencil(point[dimension], DIFFERENCE).map((offset) => point.with(dimension, point[dimension] + offset));
  return [point, ...dimensions.flatMap(probesAlong)];
}

/** Moves to the nearest point of the plane that touches the margin. `samples` are those at `probesAround`. */
function advance(search: HlrfState, dimensions: number[], samples: Sample[]): void {
  const margins = samples.map((sample) => sample.margins[search.mode]);
  const { point, lastStep } = search;
  const slope = new Float64Array(point.length);
  // From probe to probe, so that a symmetric margin has a slope of exactly 0, and one that ends nearby has none.
  for (const [index, dimension] of dimensions.entries())
    slope[dimension] = slopeThrough([
      { run: 2 * DIFFERENCE, rise: margins[2 * index + 2] - margins[2 * index + 1] },
    ]);
  const steepness = norm(slope);
  search.slope = slope;
  search.gap = Math.abs(margins[0]) / steepness;
  if (!Number.isFinite(search.gap) || !Number.isFinite(steepness)) {
    // The margin is flat or undefined here, so the last step went too far.
    search.gap = Infinity;
    search.isOver = !lastStep;
    search.lastStep = lastStep && scaled(lastStep, 0.5);
    search.point = point.map((score, index) => score - (search.lastStep?.[index] ?? 0));
    return;
  }
  const factor = (dot(slope, point) - margins[0]) / steepness ** 2;
  const whole = slope.map((each, index) => factor * each - point[index]);
  const length = norm(whole);
  if (lastStep && dot(whole, lastStep) < -0.5 * dot(lastStep, lastStep)) search.damping /= 2;
  const step = scaled(whole, Math.min(search.damping, LONGEST_STEP / length));
  search.lastStep = step;
  search.point = point.map((score, index) => score + step[index]);
  search.isOver = length < SETTLED_STEP || norm(search.point) > FARTHEST;
}

function hasArrived({ gap, point }: HlrfState): boolean {
  return gap < NEAR_LIMIT && norm(point) <= FARTHEST;
}

/** The searches that reach their limits, the nearest first. All step together, within `budget` evaluations. */
export function* hlrf(modes: number[][], starts: Start[], budget: number): AskSamples<HlrfState[]> {
  const searches = starts.map(
    (start): HlrfState => ({ ...start, slope: start.point, damping: 1, gap: Infinity, isOver: false }),
  );
  const reachOf = ({ point, gap }: HlrfState): number => norm(point) + Math.max(0, gap - LONGEST_STEP);
  let left = budget;
  for (let step = 0; step < MOST_STEPS; step++) {
    const nearest = Math.min(...searches.filter(hasArrived).map(({ point }) => norm(point)));
    const open = searches.filter(
      (search) =>
        !search.isOver && !(search.gap < Infinity && reachOf(search) > HOPELESS_FACTOR * nearest + 3),
    );
    if (step > 0) open.sort((a, b) => reachOf(a) - reachOf(b) || 0);
    const afforded = open.filter(({ mode }) => {
      const cost = 2 * modes[mode].length + 1;
      if (cost > left) return false;
      left -= cost;
      return true;
    });
    if (afforded.length === 0) break;
    const samples: Sample[] = yield afforded.flatMap(({ point, mode }) => probesAround(point, modes[mode]));
    let first = 0;
    for (const search of afforded) {
      const dimensions = modes[search.mode];
      const own = samples.slice(first, first + 2 * dimensions.length + 1);
      first += own.length;
      advance(search, dimensions, own);
    }
  }
  return searches.filter(hasArrived).sort((a, b) => dot(a.point, a.point) - dot(b.point, b.point));
}

export function* findDesignPoints(
  { modes }: LimitState,
  starts: Start[],
  budget: number,
): AskSamples<NormalPoint[]> {
  const searches = yield* hlrf(modes, starts, budget);
  return searches.map(({ point }) => point).filter((point) => norm(point) > 0);
}

/** One start at the origin for each way of failing that has not set in there. None if the origin fails. */
export function startsAtOrigin({ modes }: LimitState, origin: Sample): Start[] {
  return modes.flatMap((dimensions, mode) =>
    !origin.fails && dimensions.length > 0 && origin.margins[mode] > 0 ? [{ mode, point: origin.point }] : [],
  );
}

/** Whether a point lies beyond the plane through a design point, or nearly so. */
export function liesBeyond(point: NormalPoint, designPoint: NormalPoint): boolean {
  return dot(point, designPoint) >= 0.8 * dot(designPoint, designPoint);
}
