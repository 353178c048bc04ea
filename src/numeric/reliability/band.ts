// A window may be a millionth of the scatter wide, and curved. Seen through a band, it fills the whole space of scores:
// each point slides along one direction until it lies in the band, as in line sampling (Koutsourelakis et al., 2004).

import { normalCdf } from "../probability/normal.js";
import { dot } from "../sums.js";
import type { AskSamples, NormalPoint, Sample } from "./limit-state.js";

const MOST_STEPS = 12;
const LONGEST_STEP = 2;
/** A point has arrived once it misses its level by less than this share of the window's half width. */
const ARRIVED = 0.004;

/** Tries points in a way of its own. */
export type View = (points: NormalPoint[]) => AskSamples<Sample[]>;

/** A boundary as one line meets it: at `place` along `normal`, where its level is `middle` and rises by `slope`. */
export interface Crossing {
  boundary: number;
  normal: NormalPoint;
  place: number;
  middle: number;
  slope: number;
}

/** A window is where the level is within `half` of `middle`. Its band is `spread` times as wide, as it may be on other lines. */
export interface Band extends Crossing {
  half: number;
  spread: number;
}

export function* plainView(points: NormalPoint[]): AskSamples<Sample[]> {
  return yield points;
}

/** The sample that a view's sample stands for. */
export function partOf(sample: Sample): Sample {
  return sample.outer ? partOf(sample.outer) : sample;
}

function uncounted(sample: Sample): Sample {
  return { ...sample, fails: false, margins: sample.margins.map(() => Number.NaN), weight: 0 };
}

export function viewOfOnly(counts: (sample: Sample) => boolean, view: View): View {
  return function* (points) {
    return (yield* view(points)).map((sample) => (counts(sample) ? sample : uncounted(sample)));
  };
}

export function levelOf({ levels }: Sample, boundary: number): number {
  return levels?.[boundary] ?? Number.NaN;
}

export function slidTo(point: NormalPoint, normal: NormalPoint, place: number): NormalPoint {
  const shift = place - dot(point, normal);
  return point.map((score, index) => score + shift * normal[index]);
}

export function densityAt(score: number): number {
  return Math.exp(-(score ** 2) / 2) / Math.sqrt(2 * Math.PI);
}

interface Slid {
  sample: Sample;
  place: number;
  slope: number;
  miss: number;
}

/** Each point to its target level, by the secant method. Where the boundary is a plane, the first step is the last. */
export function* slide(
  line: Crossing,
  points: NormalPoint[],
  targets: number[],
  tolerance: number,
): AskSamples<Slid[]> {
  const { boundary, normal, middle, slope } = line;
  const ends: Slid[] = [];
  const places = targets.map((target) => line.place + (target - middle) / slope);
  let open = [...points.keys()];
  for (let step = 0; step < MOST_STEPS && open.length > 0; step++) {
    const samples = yield open.map((index) => slidTo(points[index], normal, places[index]));
    for (const [row, index] of open.entries()) {
      const [last, place] = [ends[index], places[index]];
      const miss = levelOf(samples[row], boundary) - targets[index];
      const secant = last ? (miss - last.miss) / (place - last.place) || last.slope : slope;
      ends[index] = { sample: samples[row], place, slope: secant, miss };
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
      const weight = (end.sample.weight ?? 1) * densityAt(end.place) * stretch;
      const sample = { ...end.sample, point: points[index], outer: end.sample, weight };
      return Math.abs(end.miss) < half && weight > 0 ? sample : uncounted(sample);
    });
  };
}
