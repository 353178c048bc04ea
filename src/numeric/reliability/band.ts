// A window may be a millionth of the scatter wide, and curved. Seen through a band, it fills the whole space of scores:
// each point slides along one direction until it lies in the band, as in line sampling (Koutsourelakis et al., 2004).

import { normalCdf } from "../probability/normal.js";
import { dot } from "../sums.js";
import type { Asking, Point, Trial } from "./limit-state.js";

const MOST_STEPS = 12;
const LONGEST_STEP = 2;
/** A point has arrived once it misses its level by less than this share of the window's half width. */
const ARRIVED = 0.004;

/** Tries points in a way of its own. */
export type View = (points: Point[]) => Asking<Trial[]>;

/** A boundary as one line meets it: at `place` along `normal`, where its level is `middle` and rises by `slope`. */
export interface Crossing {
  boundary: number;
  normal: Point;
  place: number;
  middle: number;
  slope: number;
}

/** A window is where the level is within `half` of `middle`. Its band is `spread` times as wide, as it may be on other lines. */
export interface Band extends Crossing {
  half: number;
  spread: number;
}

export function* through<Result>(view: View, asking: Asking<Result>): Asking<Result> {
  let next = asking.next();
  while (!next.done) next = asking.next(yield* view(next.value));
  return next.value;
}

export function* plainView(points: Point[]): Asking<Trial[]> {
  return yield points;
}

/** The trial that a view's trial stands for. */
export function partOf(trial: Trial): Trial {
  return trial.outer ? partOf(trial.outer) : trial;
}

function uncounted(trial: Trial): Trial {
  return { ...trial, fails: false, margins: trial.margins.map(() => Number.NaN), weight: 0 };
}

export function viewOfOnly(counts: (trial: Trial) => boolean, view: View): View {
  return function* (points) {
    return (yield* view(points)).map((trial) => (counts(trial) ? trial : uncounted(trial)));
  };
}

export function levelOf({ levels }: Trial, boundary: number): number {
  return levels?.[boundary] ?? Number.NaN;
}

export function slidTo(point: Point, normal: Point, place: number): Point {
  const shift = place - dot(point, normal);
  return point.map((score, index) => score + shift * normal[index]);
}

export function densityAt(score: number): number {
  return Math.exp(-(score ** 2) / 2) / Math.sqrt(2 * Math.PI);
}

interface Slid {
  trial: Trial;
  place: number;
  slope: number;
  miss: number;
}

/** Each point to its target level, by the secant method. Where the boundary is a plane, the first trial is the last. */
export function* slide(
  line: Crossing,
  points: Point[],
  targets: number[],
  tolerance: number,
): Asking<Slid[]> {
  const { boundary, normal, middle, slope } = line;
  const ends: Slid[] = [];
  const places = targets.map((target) => line.place + (target - middle) / slope);
  let open = [...points.keys()];
  for (let step = 0; step < MOST_STEPS && open.length > 0; step++) {
    const trials = yield open.map((index) => slidTo(points[index], normal, places[index]));
    for (const [row, index] of open.entries()) {
      const [last, place] = [ends[index], places[index]];
      const miss = levelOf(trials[row], boundary) - targets[index];
      const secant = last ? (miss - last.miss) / (place - last.place) || last.slope : slope;
      ends[index] = { trial: trials[row], place, slope: secant, miss };
      places[index] -= Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, miss / secant));
    }
    open = open.filter(
      (index) => Math.abs(ends[index].miss) > tolerance && Number.isFinite(ends[index].miss),
    );
  }
  return ends;
}

/**
 * A point's score along the normal chooses its level in the band, by a Cauchy distribution that puts half of all points
 * in the window. Its weight is the standard normal density on its line over that one.
 */
export function viewInto(band: Band): View {
  const { normal, middle, half, spread, slope } = band;
  const tolerance = ARRIVED * half;
  const angle = 2 * Math.atan(spread);
  return function* (points) {
    const rises = points.map((point) => Math.tan(angle * (normalCdf(dot(point, normal)) - 0.5)));
    const targets = rises.map((rise) => middle + half * rise);
    return (yield* slide(band, points, targets, tolerance)).map((end, index) => {
      // A level in steps, such as a program's rounded output, only comes near its target, and has no slope of its own.
      const steepness = Math.abs(Math.abs(end.miss) <= tolerance ? end.slope : slope);
      const stretch = (angle * half * (1 + rises[index] ** 2)) / steepness;
      const weight = (end.trial.weight ?? 1) * densityAt(end.place) * stretch;
      const trial = { ...end.trial, point: points[index], outer: end.trial, weight };
      return Math.abs(end.miss) < half && weight > 0 ? trial : uncounted(trial);
    });
  };
}
