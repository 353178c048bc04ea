// Climbs in the unit box by moves along its axes: from end to end, and in ever shorter steps.

import type { AskTell } from "../ask-tell.js";

/** A coordinate from 0 to 1 for each axis. */
export type BoxPoint = number[];

export interface Found {
  point: BoxPoint;
  /** −Infinity where the function has no value. */
  value: number;
}

/** It is told the function's values: NaN where there is none. */
export type AskValues<Result = Found> = AskTell<BoxPoint, number, Result>;

export interface Peak extends Found {
  /** No step along an axis changes the value. Otherwise the climb may have stalled on a kink or a ridge. */
  isLevel: boolean;
}

export interface ClimbSettings {
  /** A round takes up to two points an axis, and three more. */
  rounds: number;
  /** Values that differ by no more than this count as equal. */
  tolerance: number;
}

const LONGEST_STEP = 0.25;
const SHORTEST_STEP = 1e-10;
/** The step inwards from an end: short, so as not to pass over a peak that lies near it. */
const NUDGE = 1e-3;

export function* visit(points: BoxPoint[]): AskValues<Found[]> {
  if (points.length === 0) return [];
  const values = yield points;
  return points.map((point, index) => ({
    point,
    value: Number.isNaN(values[index]) ? -Infinity : values[index],
  }));
}

/** Of equals, the first. */
export function highestOf<Each extends Found>(candidates: Each[]): Each {
  return candidates.reduce((best, each) => (each.value > best.value ? each : best));
}

export function isEnd(coordinate: number): boolean {
  return coordinate === 0 || coordinate === 1;
}

/** By axis: what is found where that coordinate alone takes each of its `places`. */
function* probe(
  { point }: Found,
  places: (coordinate: number, axis: number) => number[],
): AskValues<Found[][]> {
  const byAxis = point.map((coordinate, axis) =>
    places(coordinate, axis)
      .filter((place) => place !== coordinate)
      .map((place) => point.with(axis, place)),
  );
  const found = yield* visit(byAxis.flat());
  return byAxis.map((points) => found.splice(0, points.length));
}

/** An end that only ties is still the way to go if the other end is worse, as with all but the least term of `min`. */
function betterEnd(current: Found, ends: Found[], axis: number): number {
  if (ends.length === 0) return current.point[axis];
  const best = highestOf(ends);
  const showsTheWay = best.value === current.value && ends.some(({ value }) => value < best.value);
  return (best.value > current.value || showsTheWay ? best : current).point[axis];
}

interface Climb {
  top: Found;
  /** The axes whose ends made no difference anywhere on the way. */
  idle: number[];
}

/** Tries the ends of each of `axes`, and moves all at once to their better ends, until none has one. */
export function* climbByEnds(start: Found, axes: number[], rounds: number): AskValues<Climb> {
  const isFree = new Set(axes);
  let top = start;
  let idle = axes;
  for (let round = 0; round < rounds; round++) {
    const current = top;
    const ends = yield* probe(current, (_, axis) => (isFree.has(axis) ? [0, 1] : []));
    idle = idle.filter((axis) => ends[axis].every(({ value }) => value === current.value));
    const target = ends.map((found, axis) => betterEnd(current, found, axis));
    if (target.every((coordinate, axis) => coordinate === current.point[axis])) break;
    top = highestOf([...(yield* visit([target])), current, ...ends.flat()]);
    if (top === current) break;
  }
  return { top, idle };
}

/**
 * In `max(a, b)`, the axes of b are idle as long as a is the greater. So the axes that have shown their way are
 * turned to their worse ends, and the idle ones are tried there.
 */
function* wakeIdleAxes({ top, idle }: Climb, rounds: number): AskValues {
  let hidden = idle;
  let combined = top.point;
  while (hidden.length > 0 && hidden.length < combined.length) {
    const turned = combined.map((coordinate, axis) => (hidden.includes(axis) ? coordinate : 1 - coordinate));
    const [start] = yield* visit([turned]);
    const climb = yield* climbByEnds(start, hidden, rounds);
    if (climb.idle.length === hidden.length) break;
    combined = combined.map((coordinate, axis) =>
      hidden.includes(axis) ? climb.top.point[axis] : coordinate,
    );
    hidden = climb.idle;
  }
  if (combined === top.point) return top;
  const [start] = yield* visit([combined]);
  const climb = yield* climbByEnds(start, [...combined.keys()], rounds);
  return highestOf([top, climb.top]);
}

/**
 * The highest corner of a function that rises or falls with each axis, in a few points an axis, unless the effect of an
 * axis stays hidden in a flat. A start inside the box shows more than a corner does, where `min` or `max` often ties.
 */
export function* highestByEnds(starts: Found[], rounds: number): AskValues {
  const axes = [...starts[0].point.keys()];
  const tops: Found[] = [];
  for (const start of starts) tops.push(yield* wakeIdleAxes(yield* climbByEnds(start, axes, rounds), rounds));
  const top = highestOf(tops);
  // The size of a sum, as in `abs(gap)`, has a second peak in the opposite corner.
  const [opposite] = yield* visit([top.point.map((coordinate) => 1 - coordinate)]);
  return opposite.value > top.value ? (yield* climbByEnds(opposite, axes, rounds)).top : top;
}

/** The peak of the parabola through a point and its two neighbours along an axis; without one, the best of them. */
function peakAlong(current: Found, neighbours: Found[], axis: number): number {
  const best = highestOf([current, ...neighbours]).point[axis];
  if (neighbours.length < 2) return best;
  const [before, after] = neighbours.map(({ point }) => point[axis] - current.point[axis]);
  const slopeBefore = (neighbours[0].value - current.value) / before;
  const slopeAfter = (neighbours[1].value - current.value) / after;
  const bend = (slopeAfter - slopeBefore) / (after - before);
  if (!(bend < 0 && Number.isFinite(bend))) return best;
  return current.point[axis] + after / 2 - slopeAfter / (2 * bend);
}

function intoBox(coordinate: number): number {
  return Math.min(1, Math.max(0, coordinate));
}

/** Climbs to a peak inside the box or on a face. At a corner that is a peak, this takes one point an axis. */
export function* climbInside(
  start: Found,
  { rounds, tolerance }: ClimbSettings,
  firstStep: number = LONGEST_STEP,
): AskValues<Peak> {
  let top = start;
  let step = firstStep;
  for (let round = 0; round < rounds && step >= SHORTEST_STEP; round++) {
    if (!Number.isFinite(top.value)) return { ...top, isLevel: true };
    const current = top;
    const neighbours = yield* probe(current, (coordinate) => {
      const reach = isEnd(coordinate) ? NUDGE : step;
      return [intoBox(coordinate - reach), intoBox(coordinate + reach)];
    });
    const moves = neighbours.map((found, axis) => peakAlong(current, found, axis) - current.point[axis]);
    // Axes that act together make the moves overshoot, when all are taken at once.
    const shares = moves.some((move) => move !== 0) ? [1, 0.5, 0.2] : [];
    const targets = shares.map((share) =>
      moves.map((move, axis) => intoBox(current.point[axis] + share * move)),
    );
    top = highestOf([current, ...(yield* visit(targets)), ...neighbours.flat()]);

    const isLevel = (found: Found[], axis: number): boolean =>
      isEnd(current.point[axis]) || found.every(({ value }) => current.value - value <= tolerance);
    if (top.value - current.value <= tolerance && neighbours.every(isLevel)) return { ...top, isLevel: true };
    const longestMove = Math.max(
      ...top.point.map((coordinate, axis) => Math.abs(coordinate - current.point[axis])),
    );
    step = Math.min(LONGEST_STEP, Math.max(step / 8, 1.5 * longestMove));
  }
  return { ...top, isLevel: false };
}
