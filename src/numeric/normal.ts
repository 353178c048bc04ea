import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { columnCell, columnLoop, FEWEST_LOOP_ROWS, LOOP_ROWS, once, scalarCell } from "./simd/column-loop.js";
import { polynomial } from "./simd/elementary.js";
import { allocate } from "./simd/heap.js";
import { ROUNDER } from "./simd/lanes.js";

/** The two-sided 95 % point of the standard normal distribution. */
export const Z_95 = 1.959963984540054;

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

/** Exact to rounding, also in the far tails. */
export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

const CELLS = 1024;
const TERMS = 6;
/** This many cells at an end are too curved for the series. Theirs is NaN. */
const CURVED_CELLS = 12;
/** The lower tail has a second table, this much finer. */
const TAIL_ZOOM = 64;

/** Taylor coefficients of the quantile about each multiple of the cell width, in powers of the offset in cells. */
function tabulate(cellWidth: number, end: number): Float64Array {
  const table = new Float64Array(CELLS * TERMS).fill(Number.NaN);
  for (let cell = CURVED_CELLS; cell < end; cell++) {
    const z = normalQuantile(cell * cellWidth);
    const z2 = z * z;
    const slope = Math.sqrt(2 * Math.PI) * Math.exp(z2 / 2) * cellWidth;
    // The n-th derivative is Pₙ(z)/φ(z)ⁿ, with P₁ = 1 and Pₙ₊₁ = Pₙ' + n·z·Pₙ.
    const scaledDerivatives = [
      z,
      1,
      z / 2,
      (1 + 2 * z2) / 6,
      (z * (7 + 6 * z2)) / 24,
      (7 + z2 * (46 + 24 * z2)) / 120,
    ];
    for (let term = 0, power = 1; term < TERMS; term++, power *= slope) {
      table[cell * TERMS + term] = scaledDerivatives[term] * power;
    }
  }
  return table;
}

const centreTable = once(() => tabulate(1 / CELLS, CELLS - CURVED_CELLS + 1));
const tailTable = once(() => tabulate(1 / CELLS / TAIL_ZOOM, CURVED_CELLS * TAIL_ZOOM + 1));

/** `position` counts cells. This rounds exactly as the column loop below does. */
function sumSeries(table: Float64Array, position: number): number {
  const cell = position + ROUNDER - ROUNDER;
  const offset = position - cell;
  const first = (cell & (CELLS - 1)) * TERMS;
  let sum = table[first + TERMS - 1];
  for (let term = TERMS - 2; term >= 0; term--) sum = sum * offset + table[first + term];
  return sum;
}

/** For drawing samples: within 1e-9 of the exact quantile, which it calls in the far tails, and much faster. */
export function fastNormalQuantile(probability: number): number {
  const tail = Math.min(probability, 1 - probability) * CELLS;
  if (tail > CURVED_CELLS - 0.5) return sumSeries(centreTable(), probability * CELLS);
  if (!(tail * TAIL_ZOOM >= CURVED_CELLS)) return normalQuantile(probability);
  const z = sumSeries(tailTable(), tail * TAIL_ZOOM);
  return probability < 0.5 ? z : -z;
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

const centreLoop = once(() => {
  const table = allocate(CELLS * TERMS);
  table.set(centreTable());
  const column = columnCell();
  const cells = Array.from({ length: 6 }, scalarCell);
  const run = columnLoop((body) => {
    const [mean, sd, start, width, low, high] = cells.map((cell) => body.load(cell));
    const position = body.load(column).times(width).plus(start).times(CELLS);
    const rounded = position.plus(ROUNDER);
    const z = polynomial(position.minus(rounded.minus(ROUNDER)), rounded.lookUp(table, TERMS));
    const value = z.times(sd).plus(mean);
    body.store(column, value);
    body.flag(value.above(low).and(value.below(high)).not());
  });
  return { column, cells, run };
});

/** Writes the quantiles of `probabilities[from…to)` into `values`. */
export function fillCutNormal(
  normal: CutNormal,
  probabilities: Float64Array,
  values: Float64Array,
  from: number,
  to: number,
): void {
  const { mean, sd, start, width, min, max } = normal;
  let first = from;
  for (; to - first >= FEWEST_LOOP_ROWS; first += LOOP_ROWS) {
    const { column, cells, run } = centreLoop();
    const count = Math.min(LOOP_ROWS, to - first);
    // The loop flags the tails, and what lies so near a cut that rounding may matter.
    const slack = 1e-6 * Math.abs(sd);
    for (const [index, value] of [mean, sd, start, width, min + slack, max - slack].entries())
      cells[index].fill(value);
    column.set(probabilities.subarray(first, first + count));
    const flagged = run(count);
    for (let index = 0; index < flagged.length; index++) {
      column[flagged[index]] = cutNormalQuantile(normal, probabilities[first + flagged[index]]);
    }
    values.set(column.subarray(0, count), first);
  }
  for (let row = first; row < to; row++) values[row] = cutNormalQuantile(normal, probabilities[row]);
}
