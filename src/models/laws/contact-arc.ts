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
function overlapIntegral(depth: number): number {
  const tangent = tangentAt(depth);
  const square = tangent * tangent;
  if (tangent > NARROW) return (1.5 + square / 2) * Math.atan(tangent) - 1.5 * tangent;
  return tangent * square * square * (arctangentRemainder(square) * (1.5 + square / 2) - 1 / 6);
}

/** The derivative of G by the depth: α + sin α·cos α. */
function overlapSlope(depth: number): number {
  const tangent = tangentAt(depth);
  return Math.atan(tangent) + tangent / (1 + tangent * tangent);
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

const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/** The mean along a bush in which the depth falls by `drop` from the loaded edge. Where it is below 0, nothing touches. */
function meanAlong(value: OfDepth, integral: OfDepth, depth: number, drop: number): number {
  if (drop === 0) return value(depth);
  if (drop >= depth) return integral(depth) / drop;
  if (drop > 0.01 * depth) return (integral(depth) - integral(depth - drop)) / drop;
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
  return Math.sqrt(narrow * narrow + wide * wide);
}

/** The inverse of `meanOverlap`. That is close to a power of the depth, so secant steps run on logarithms. */
export function depthAt(wanted: number, drop: number, untilted = roughDepth(wanted)): number {
  // A small tilt adds half its drop. Under a large one, the mean grows as the depth to the power 2.5.
  let depth = untilted * Math.exp(0.4 * Math.log(1 + (1.25 * drop) / untilted));
  const reached = meanOverlap(depth, drop);
  let power = (depth * meanOverlapSlope(depth, drop)) / reached;
  let shortfall = Math.log(wanted / reached);
  let lastChange = shortfall / power;
  for (let step = 0; step < 50; step++) {
    const change = shortfall / power;
    depth *= Math.exp(change);
    // The error that is left is about a tenth of the product of the last two steps.
    if (!(Math.abs(change * lastChange) > 2e-10 && Math.abs(change) > 1e-10)) break;
    const left = Math.log(wanted / meanOverlap(depth, drop));
    power = (shortfall - left) / change;
    shortfall = left;
    lastChange = change;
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
