// A rod that has sunk into a bore. A `depth` is how far it has sunk, δ, over the radial clearance, ε.
// The rod then touches over the half-angle α, with cos α = 1/(1 + depth).

function tangentAt(depth: number): number {
  return Math.sqrt(depth * (2 + depth));
}

export function halfAngleAt(depth: number): number {
  return Math.atan(tangentAt(depth));
}

const SERIES = Float64Array.from({ length: 12 }, (_, index) => 1 / (5 + 2 * index));

/** (atan T − T + T³/3)/T⁵, by its series. The closed forms below cancel to this remainder at small angles. */
function arctangentRemainder(square: number): number {
  let sum = 0;
  for (let index = SERIES.length - 1; index >= 0; index--) sum = SERIES[index] - square * sum;
  return sum;
}

/** In tan α. */
const NARROW = 0.25;

/** G = α/cos α − sin α: the overlap of rod and bore, weighed by the cosine over the arc, in units of R·ε. */
export function overlap(depth: number, halfAngle = halfAngleAt(depth)): number {
  const tangent = tangentAt(depth);
  const secant = 1 + depth;
  if (tangent > NARROW) return halfAngle * secant - tangent / secant;
  const square = tangent * tangent;
  const higherTerms = square * (arctangentRemainder(square) * (1 + square) - 1 / 3);
  return (tangent * square * (2 / 3 + higherTerms)) / secant;
}

/** ∫G over the depth: (1 + 1/(2·cos²α))·α − 1.5·tan α. */
function overlapIntegral(depth: number, halfAngle = halfAngleAt(depth)): number {
  const tangent = tangentAt(depth);
  const square = tangent * tangent;
  if (tangent > NARROW) return (1.5 + square / 2) * halfAngle - 1.5 * tangent;
  return tangent * square * square * (arctangentRemainder(square) * (1.5 + square / 2) - 1 / 6);
}

/** The derivative of G by the depth: α + sin α·cos α. */
export function overlapSlope(depth: number, halfAngle = halfAngleAt(depth)): number {
  const tangent = tangentAt(depth);
  return halfAngle + tangent / (1 + tangent * tangent);
}

/** The power of the depth with which the half-angle grows. */
export function halfAnglePower(depth: number, halfAngle: number): number {
  return depth / (halfAngle * (1 + depth) * tangentAt(depth));
}

/** The second derivative of G by the depth: 2·cos³α/tan α. */
function overlapCurvature(depth: number): number {
  const secant = 1 + depth;
  return 2 / (secant * secant * secant * tangentAt(depth));
}

function sine(depth: number): number {
  return tangentAt(depth) / (1 + depth);
}

/** ∫sin α over the depth: tan α − α. */
function sineIntegral(depth: number): number {
  const tangent = tangentAt(depth);
  if (tangent > NARROW) return tangent - Math.atan(tangent);
  const square = tangent * tangent;
  return tangent * square * (1 / 3 - square * arctangentRemainder(square));
}

type OfDepth = (depth: number) => number;

/** As a share of the depth. */
const SLIGHT_DROP = 0.01;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/** The mean along a bush in which the depth falls by `drop` from the loaded edge. Where it is below 0, nothing touches. */
function meanAlong(value: OfDepth, integral: OfDepth, depth: number, drop: number): number {
  if (drop === 0) return value(depth);
  if (drop >= depth) return integral(depth) / drop;
  if (drop > SLIGHT_DROP * depth) return (integral(depth) - integral(depth - drop)) / drop;
  // That difference cancels as the tilt goes to 0, where two Gauss points are good to 1e-11.
  return (value(depth - drop * (0.5 - GAUSS_OFFSET)) + value(depth - drop * (0.5 + GAUSS_OFFSET))) / 2;
}

export function meanOverlap(depth: number, drop: number): number {
  return meanAlong(overlap, overlapIntegral, depth, drop);
}

export function meanOverlapSlope(depth: number, drop: number): number {
  return meanAlong(overlapSlope, overlap, depth, drop);
}

export function meanSine(depth: number, drop: number): number {
  return meanAlong(sine, sineIntegral, depth, drop);
}

/** The inverse of G to a tenth, from its limits for narrow and for wide arcs. */
export function roughDepth(wanted: number): number {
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

/** Halley's step towards the depth at which `meanOverlap` is `wanted`. Each edge's angle serves all three terms. */
function stepTowards(wanted: number, depth: number, drop: number): number {
  const angle = halfAngleAt(depth);
  let value: number;
  let slope: number;
  let curvature: number;
  if (drop > SLIGHT_DROP * depth) {
    const far = Math.max(0, depth - drop);
    const farAngle = halfAngleAt(far);
    value = (overlapIntegral(depth, angle) - overlapIntegral(far, farAngle)) / drop;
    slope = (overlap(depth, angle) - overlap(far, farAngle)) / drop;
    curvature = (overlapSlope(depth, angle) - overlapSlope(far, farAngle)) / drop;
  } else {
    value = drop === 0 ? overlap(depth, angle) : meanOverlap(depth, drop);
    slope = drop === 0 ? overlapSlope(depth, angle) : meanOverlapSlope(depth, drop);
    curvature = overlapCurvature(depth - drop / 2);
  }
  const newton = (wanted - value) / slope;
  return newton / Math.max(0.5, 1 + (0.5 * newton * curvature) / slope);
}

/** After a step of this share of the depth, the error that is left is about its cube. */
const LAST_STEP = 1e-4;

/** The inverse of `meanOverlap`. */
export function depthAt(wanted: number, drop: number, untilted = roughDepth(wanted)): number {
  let depth = roughTiltedDepth(untilted, drop);
  for (let step = 0; step < 50; step++) {
    const change = Math.max(stepTowards(wanted, depth, drop), -0.8 * depth);
    depth += change;
    if (!(Math.abs(change) > LAST_STEP * depth)) break;
  }
  return depth;
}

/** Below this share, a gain is taken from the slope at its middle, since a difference would lose its digits. */
const SMALL_GAIN = 1e-4;

/** Where the rod lies when new. */
export interface Seat {
  depth: number;
  drop: number;
  /** `meanOverlap` there. */
  overlap: number;
}

/** What `meanOverlap` gains as the rod sinks by `further`. */
export function overlapGained({ depth, drop, overlap: start }: Seat, further: number): number {
  if (further < SMALL_GAIN * depth) return further * meanOverlapSlope(depth + further / 2, drop);
  return meanOverlap(depth + further, drop) - start;
}

/** The inverse of `overlapGained`. */
export function depthGained({ depth, drop, overlap: start }: Seat, gain: number): number {
  if (gain < 2 * SMALL_GAIN * start) {
    const atFirstSlope = gain / meanOverlapSlope(depth, drop);
    return gain / meanOverlapSlope(depth + atFirstSlope / 2, drop);
  }
  if (gain === Infinity) return Infinity;
  return depthAt(start + gain, drop) - depth;
}
