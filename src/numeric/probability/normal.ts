import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { once } from "../once.js";
import { columnLoop, FEWEST_LOOP_ROWS } from "../simd/column-loop.js";
import { polynomial } from "../simd/elementary.js";
import { allocateColumn, LOOP_ROWS } from "../simd/heap.js";
import { isBetween, timesSignOf } from "../simd/select.js";

/** The two-sided 95 % point of the standard normal distribution. */
export const Z_95 = 1.959963984540054;

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

export function logNormalDensity(z: number): number {
  return -(z * z + Math.log(2 * Math.PI)) / 2;
}

/** Below this score the probability nears underflow. */
const FAR_TAIL = -35;

/** By the first terms of Laplace's continued fraction. */
function farHazard(z: number): number {
  return -z - 1 / (z + 2 / z);
}

/** Also where the probability itself underflows. */
export function logNormalCdf(z: number): number {
  if (z > 0) return Math.log1p(-normalCdf(-z));
  return z > FAR_TAIL ? Math.log(normalCdf(z)) : logNormalDensity(z) - Math.log(farHazard(z));
}

/** The density over the probability below `z`: the inverse of Mills's ratio. */
export function normalHazardBelow(z: number): number {
  return z > FAR_TAIL ? Math.exp(logNormalDensity(z) - logNormalCdf(z)) : farHazard(z);
}

/** Exact to rounding, also in the far tails. */
export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

// The quantile is tabulated at the probabilities with six bits after their leading one. These nodes crowd together
// towards the tail, as fast as the quantile bends there, and a node's own bits are its index.
const NODE_SHIFT = 46;
const NODES = 1024;
const TERMS = 4;
const FARTHEST_TAIL = 2 ** -16;
/** Veltkamp's constant for rounding to seven significant bits. */
const SPLITTER = 2 ** NODE_SHIFT + 1;

const nodeBits = new DataView(new ArrayBuffer(8));

function recordOf(node: number): number {
  nodeBits.setFloat64(0, node);
  return ((nodeBits.getInt32(0) >> (NODE_SHIFT - 32)) & (NODES - 1)) * TERMS;
}

/** The Taylor coefficients about each node. The n-th derivative is Pₙ(z)/φ(z)ⁿ, with P₁ = 1 and Pₙ₊₁ = Pₙ' + n·z·Pₙ. */
const seriesTable = once(() => {
  const table = new Float64Array(NODES * TERMS);
  for (let power = FARTHEST_TAIL; power <= 0.5; power *= 2) {
    for (let node = power; node < 2 * power && node <= 0.5; node += power / 64) {
      const z = normalQuantile(node);
      const slope = Math.sqrt(2 * Math.PI) * Math.exp((z * z) / 2);
      table.set(
        [z, slope, (z * slope * slope) / 2, ((1 + 2 * z * z) * slope * slope * slope) / 6],
        recordOf(node),
      );
    }
  }
  return table;
});

/**
 * For drawing samples: within 1e-9 of the exact quantile, which it calls in the far tails, and much faster.
 * It rounds exactly as the column loop below does.
 */
export function fastNormalQuantile(probability: number): number {
  const tail = Math.min(probability, 1 - probability);
  if (!(tail > FARTHEST_TAIL)) return normalQuantile(probability);
  const table = seriesTable();
  const split = tail * SPLITTER;
  const node = split - (split - tail);
  const offset = tail - node;
  const at = recordOf(node);
  const z = table[at] + offset * (table[at + 1] + offset * (table[at + 2] + offset * table[at + 3]));
  return probability > 0.5 ? -z : z;
}

/** A normal distribution cut off at `min` and `max`: value = mean + sd·Φ⁻¹(start + probability·width). */
export interface CutNormal {
  mean: number;
  sd: number;
  start: number;
  width: number;
  min: number;
  max: number;
}

function cutNormalQuantile({ mean, sd, start, width, min, max }: CutNormal, probability: number): number {
  if (probability === 0 || probability === 1) return probability === 0 ? min : max;
  return Math.min(max, Math.max(min, mean + sd * fastNormalQuantile(start + probability * width)));
}

const tableInHeap = once(() => {
  const table = allocateColumn();
  table.set(seriesTable());
  return table;
});

type QuantileArgument =
  "probabilities" | "values" | "table" | "mean" | "sd" | "start" | "width" | "low" | "high";

const quantileLoop = columnLoop<QuantileArgument>(2, (body) => {
  const probability = body.column("probabilities").times(body.number("width")).plus(body.number("start"));
  body.flagUnless(isBetween(probability, body.number("low"), body.number("high")));
  const tail = probability.least(probability.subtractedFrom(1));
  const split = tail.times(SPLITTER);
  const node = split.minus(split.minus(tail));
  const offset = tail.minus(node);
  const series = body.lookUp("table", { records: NODES, width: TERMS, firstBit: NODE_SHIFT }, node);
  const z = timesSignOf(polynomial(offset, series), probability.subtractedFrom(0.5));
  body.store("values", z.times(body.number("sd")).plus(body.number("mean")));
});

/** In probability. Closer than this to a cut, the table's error could carry a value beyond it. */
const NEAR_CUT = 1e-7;

/** Writes the quantiles of `probabilities[from…to)` into `values`. */
export function fillCutNormal(
  normal: CutNormal,
  probabilities: Float64Array,
  values: Float64Array,
  from: number,
  to: number,
): void {
  const { mean, sd, start, width } = normal;
  const low = Math.max(FARTHEST_TAIL, Math.min(start, start + width) + NEAR_CUT);
  const high = Math.min(1 - FARTHEST_TAIL, Math.max(start, start + width) - NEAR_CUT);
  let first = from;
  for (; to - first >= FEWEST_LOOP_ROWS; first += LOOP_ROWS) {
    const flagged = quantileLoop(Math.min(LOOP_ROWS, to - first), {
      probabilities: first === 0 ? probabilities : probabilities.subarray(first),
      values: first === 0 ? values : values.subarray(first),
      table: tableInHeap(),
      mean,
      sd,
      start,
      width,
      low,
      high,
    });
    for (let index = 0; index < flagged.length; index++) {
      const row = first + flagged[index];
      values[row] = cutNormalQuantile(normal, probabilities[row]);
    }
  }
  for (let row = first; row < to; row++) values[row] = cutNormalQuantile(normal, probabilities[row]);
}
