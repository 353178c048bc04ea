// A rod that has sunk into a bore. A `depth` is how far it has sunk, δ, over the radial clearance, ε.
// The rod then touches over the half-angle α, with cos α = 1/(1 + depth).
import { Interpolant } from "../../numeric/calculus/interpolant.js";

export function halfAngleAt(depth: number): number {
  return Math.atan(Math.sqrt(depth * (2 + depth)));
}

const SERIES = Float64Array.from({ length: 12 }, (_, index) => 1 / (5 + 2 * index));

/** (atan T − T + T³/3)/T⁵, by its series. The closed forms below cancel to this remainder at small angles. */
function arctangentRemainder(square: number): number {
  const fourth = square * square;
  let sum = 0;
  for (let index = SERIES.length - 2; index >= 0; index -= 2) {
    sum = SERIES[index] - square * SERIES[index + 1] + fourth * sum;
  }
  return sum;
}

/** In tan α. */
const NARROW = 0.25;

/** The arc at one depth. Its figures share a root and an arctangent, and one object is reused to spare the garbage. */
class Arc {
  halfAngle = Number.NaN;
  /** G = α/cos α − sin α: the overlap of rod and bore, weighed by the cosine over the arc, in units of R·ε. */
  overlap = Number.NaN;
  /** ∫G over the depth: (1 + 1/(2·cos²α))·α − 1.5·tan α. */
  overlapIntegral = Number.NaN;
  /** The derivative of G by the depth: α + sin α·cos α. */
  slope = Number.NaN;
  sine = Number.NaN;
  /** ∫sin α over the depth: tan α − α. */
  sineIntegral = Number.NaN;

  moveTo(depth: number): this {
    const square = depth * (2 + depth);
    const tangent = Math.sqrt(square);
    const cosine = 1 / (1 + depth);
    this.sine = tangent * cosine;
    if (tangent > NARROW) {
      this.halfAngle = Math.atan(tangent);
      this.overlap = this.halfAngle * (1 + depth) - this.sine;
      this.overlapIntegral = (1.5 + square / 2) * this.halfAngle - 1.5 * tangent;
      this.sineIntegral = tangent - this.halfAngle;
    } else {
      const remainder = depth > 0 ? arctangentRemainder(square) : 0;
      this.sineIntegral = tangent * square * (1 / 3 - square * remainder);
      this.halfAngle = tangent - this.sineIntegral;
      this.overlap = this.sine * square * (2 / 3 + square * (remainder * (1 + square) - 1 / 3));
      this.overlapIntegral = tangent * square * square * (remainder * (1.5 + square / 2) - 1 / 6);
    }
    this.slope = this.halfAngle + this.sine * cosine;
    return this;
  }
}

/** As a share of the depth. */
const SLIGHT_DROP = 0.01;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/** Means along a bush in which the depth falls by `drop` from the loaded edge. Where it is below 0, nothing touches. */
class Means {
  overlap = Number.NaN;
  slope = Number.NaN;
  /** The second derivative of G. It only steers a search, so a slight drop is ignored in it. */
  curvature = Number.NaN;
  sine = Number.NaN;
  private readonly near = new Arc();
  private readonly far = new Arc();

  moveTo(depth: number, drop: number): this {
    if (drop > SLIGHT_DROP * depth) {
      const near = this.near.moveTo(depth);
      const far = this.far.moveTo(Math.max(0, depth - drop));
      const perDrop = 1 / drop;
      this.overlap = (near.overlapIntegral - far.overlapIntegral) * perDrop;
      this.slope = (near.overlap - far.overlap) * perDrop;
      this.curvature = (near.slope - far.slope) * perDrop;
      this.sine = (near.sineIntegral - far.sineIntegral) * perDrop;
      return this;
    }
    // Those differences cancel as the tilt goes to 0, where two Gauss points are good to 1e-11.
    const near = this.near.moveTo(depth - drop * (0.5 - GAUSS_OFFSET));
    const far = drop === 0 ? near : this.far.moveTo(depth - drop * (0.5 + GAUSS_OFFSET));
    this.overlap = (near.overlap + far.overlap) / 2;
    this.slope = (near.slope + far.slope) / 2;
    this.sine = (near.sine + far.sine) / 2;
    const secant = 1 + depth - drop / 2;
    this.curvature = 2 / (secant * secant * secant * secant * this.sine);
    return this;
  }
}

const MEANS = new Means();

/** The result holds until the next call of a function here. */
export function meansAt(depth: number, drop: number): Readonly<Means> {
  return MEANS.moveTo(depth, drop);
}

/** The inverse of G to a tenth, from its limits for narrow and for wide arcs. */
function roughDepth(wanted: number): number {
  const narrow = 0.5 * Math.cbrt(2.25 * wanted * wanted);
  const wide = (2 / Math.PI) * wanted;
  return wide + narrow / (1 + narrow / (4 / Math.PI - 1));
}

/** A small tilt adds about half its drop. Once the far edge lifts off, a narrow arc's mean grows as the depth to the power 2.5. */
function roughTiltedDepth(untilted: number, drop: number): number {
  const ratio = drop / untilted;
  if (ratio < 1.84) return untilted + drop * (0.5 - (0.02 * ratio) / (1 + untilted));
  return untilted * Math.exp(0.4 * Math.log(2.5 * ratio));
}

/** After a step of this share of the depth, the error that is left is about its cube. */
const LAST_STEP = 1e-4;

/** By Halley's steps. `untilted` is about the depth without a drop. */
function solveDepth(wanted: number, drop: number, untilted: number): number {
  if (wanted === 0 || wanted === Infinity) return wanted;
  let depth = roughTiltedDepth(untilted, drop);
  for (let step = 0; step < 50; step++) {
    const { overlap, slope, curvature } = meansAt(depth, drop);
    const newton = (wanted - overlap) / slope;
    const halley = newton / Math.max(0.5, 1 + (0.5 * newton * curvature) / slope);
    const change = Math.max(halley, -0.8 * depth);
    depth += change;
    if (!(Math.abs(change) > LAST_STEP * depth)) break;
  }
  return depth;
}

const UNTILTED_DEPTH = new Interpolant((overlap) => solveDepth(overlap, 0, roughDepth(overlap)));

/** The depth at which the mean overlap is `wanted`. */
export function depthAt(wanted: number, drop: number): number {
  const untilted = UNTILTED_DEPTH.at(wanted);
  return drop === 0 ? untilted : solveDepth(wanted, drop, untilted);
}

/** The α at which G has a value. */
export const HALF_ANGLE: Interpolant = new Interpolant((overlap) => halfAngleAt(depthAt(overlap, 0)));

/** The power of G with which α grows there: a third for a narrow arc, and 0 for half the bore. */
export const HALF_ANGLE_POWER: Interpolant = new Interpolant((overlap) => {
  const depth = depthAt(overlap, 0);
  const { slope, sine } = meansAt(depth, 0);
  return overlap / (halfAngleAt(depth) * slope * sine * (1 + depth) * (1 + depth));
});

/** Below this share, a gain is taken from the slope at its middle, since a difference would lose its digits. */
const SMALL_GAIN = 1e-4;

/** Where the rod lies when new. */
export interface Seat {
  depth: number;
  drop: number;
  /** The mean overlap there. */
  overlap: number;
}

/** What the mean overlap gains as the rod sinks by `further`. */
export function overlapGained({ depth, drop, overlap: start }: Seat, further: number): number {
  if (further < SMALL_GAIN * depth) return further * meansAt(depth + further / 2, drop).slope;
  return meansAt(depth + further, drop).overlap - start;
}

/** The inverse of `overlapGained`. */
export function depthGained({ depth, drop, overlap: start }: Seat, gain: number): number {
  if (gain < 2 * SMALL_GAIN * start) {
    const atFirstSlope = gain / meansAt(depth, drop).slope;
    return gain / meansAt(depth + atFirstSlope / 2, drop).slope;
  }
  return depthAt(start + gain, drop) - depth;
}
