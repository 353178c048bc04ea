import { GrowingQr } from "../../../numeric/linalg/growing-qr.js";
import { norm } from "../../../numeric/sums.js";
import { type AskScores, type Candidate, type Point, scored } from "../score.js";
import type { Coordinates } from "./coordinates.js";
import { type Differencing, isUsable, type Linearised, measuresOf } from "./differences.js";

/** What a short line of designs shows of each measure. */
export interface Noise {
  /** Where it was measured. */
  point: Point;
  /** The standard deviation about a smooth curve, as from a solver's rounding or its mesh. */
  sizes: number[];
  /** The change for each unit of the line's length. At an optimum this comes from the curvature. */
  slopes: number[];
}

/** Uneven, or the rounding errors of a straight line would line up too. The centre is left out, as it may lie on a kink. */
const STATIONS = [0.11, 0.19, 0.34, 0.46, 0.53, 0.67, 0.79, 0.87, 1];
const DEGREE = 5;
/** The longer line is for outputs that are rounded so coarsely that they stay the same along the shorter. */
const LINE_LENGTHS = [0.01, 0.15];
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export const FINEST: Differencing = { step: 2e-8, isCentral: false };
const WIDEST_STEP = 0.1;

/** The standard deviation about the polynomial that fits best. */
function scatterOf(stations: number[], values: number[]): number {
  const powers = Array.from({ length: DEGREE + 1 }, (_, power) =>
    Float64Array.from(stations, (at) => at ** power),
  );
  const { residual } = new GrowingQr(powers).solve(Float64Array.from(values, (value) => value - values[0]));
  return norm(residual) / Math.sqrt(stations.length - DEGREE - 1);
}

/** Values that repeat are rounded to their least gap, which leaves an error of that gap over √12. */
function roundingOf(values: number[]): number {
  const levels = [...new Set(values)].sort((a, b) => a - b);
  if (levels.length === values.length || levels.length < 2) return 0;
  return Math.min(...levels.slice(1).map((level, index) => level - levels[index])) / Math.sqrt(12);
}

/** Estimates the noise from designs on a line, after Moré and Wild (2011). `matters` tells the measures that count. */
export function* measureNoise(
  centre: Candidate,
  coordinates: Coordinates,
  matters: boolean[],
): AskScores<Noise> {
  const sizes = matters.map(() => 0);
  const slopes = matters.map(() => 0);
  // Unequal parts, so that a ratio of two variables changes too.
  const direction = coordinates.room(centre.point, Infinity).map(([down, up], axis) => {
    if (coordinates.each[axis].spacing > 0) return 0;
    return (up >= -down ? 1 : -1) * (1 - 0.7 * ((axis * GOLDEN_RATIO) % 1));
  });

  function* lineOf(length: number): AskScores<Candidate[]> {
    const steps = STATIONS.map((at) => direction.map((part) => part * at * length));
    return yield* scored(steps.map((step) => coordinates.moved(centre.point, step)));
  }

  const isEnough = (line: Candidate[]): boolean => line.filter(isUsable).length > DEGREE + 1;
  for (const length of LINE_LENGTHS) {
    let line = yield* lineOf(length);
    if (!isEnough(line)) line = yield* lineOf(-length);
    if (!isEnough(line)) break;
    const stations = STATIONS.filter((_, index) => isUsable(line[index]));
    for (const [which, own] of measuresOf(centre).entries()) {
      const values = line.filter(isUsable).map((each) => measuresOf(each)[which]);
      if (slopes[which] > 0 || ![own, ...values].every(Number.isFinite)) continue;
      slopes[which] = Math.max(...values.map((value) => Math.abs(value - own))) / length;
      const isRounded = new Set(values).size < values.length;
      if (isRounded) sizes[which] = roundingOf([own, ...values]);
      // Along the longer line, a curve's own shape would pass for noise.
      else if (length === LINE_LENGTHS[0]) sizes[which] = scatterOf(stations, values);
    }
    if (slopes.every((slope, which) => slope > 0 || !matters[which])) break;
  }
  return { point: centre.point, sizes, slopes };
}

/** How fast a measure changes about a design. Unlike its gradient, this is not 0 at an optimum. */
export function typicalSlope(at: Linearised, noise: Noise, which: number): number {
  return Math.max(norm(at.slopes[which]), noise.slopes[which]);
}

/** The longest step whose effect on a measure that matters is lost in its noise. */
export function blurOf(at: Linearised, noise: Noise, matters: boolean[]): number {
  // A gradient whose step straddles a jump of the rounding is far too steep, so it counts only for fine noise.
  const slopeOf = (which: number): number =>
    Math.min(typicalSlope(at, noise, which), 5 * noise.slopes[which]);
  return Math.max(
    0,
    ...noise.sizes.map((size, which) => (matters[which] && size > 0 ? size / slopeOf(which) : 0)),
  );
}

/** The step at which the errors from noise and from curvature are about equal (Gill, Murray and Wright, 1981). */
export function differencingFor(blur: number, isCentral: boolean): Differencing {
  const step = isCentral ? Math.max(1e-5, Math.cbrt(blur)) : Math.max(FINEST.step, 1.5 * Math.sqrt(blur));
  return { step: Math.min(WIDEST_STEP, step), isCentral };
}
