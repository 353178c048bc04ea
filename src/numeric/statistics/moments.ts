import { once } from "../once.js";
import { columnLoop } from "../simd/column-loop.js";
import { allocateColumn, LOOP_ROWS } from "../simd/heap.js";
import { sumOf } from "../sums.js";

/** Count, mean and spread of a sample, in a form that merges. Infinite values are counted apart. */
export interface Moments {
  finiteCount: number;
  finiteMean: number;
  /** Sum of squared deviations from the mean, over the finite values. */
  squares: number;
  infiniteCount: number;
  min: number;
  max: number;
}

export function emptyMoments(): Moments {
  return { finiteCount: 0, finiteMean: 0, squares: 0, infiniteCount: 0, min: Infinity, max: -Infinity };
}

const runningSums = once(allocateColumn);

const sumLoop = columnLoop<"values" | "origin" | "sums">(1, (body) => {
  const value = body.column("values", "origin");
  const deviation = value.minus(body.number("origin"));
  const [sum, squares, min, max] = [0, 1, 2, 3].map((index) => body.state("sums", index));
  body.carry(sum, sum.plus(deviation));
  body.carry(squares, squares.plus(deviation.times(deviation)));
  body.carry(min, min.least(value));
  body.carry(max, max.greatest(value));
});

const SQUARE_WAYS = 4;

const squaresLoop = columnLoop<"values" | "padding" | "sums">(SQUARE_WAYS, (body) => {
  const [value, sum] = [body.column("values", "padding"), body.state("sums", 0)];
  body.carry(sum, sum.plus(value.times(value)));
});

/** Of up to a block of values. */
export function sumOfSquares(values: Float64Array): number {
  const sums = runningSums().fill(0, 0, 2 * SQUARE_WAYS);
  squaresLoop(values.length, { values, padding: 0, sums });
  return sumOf(sums.subarray(0, 2 * SQUARE_WAYS));
}

/** Sums a block at a time about its first value, so that a spread of 1 round a mean of 1e9 keeps its digits. */
export function momentsOf(values: Float64Array): Moments {
  const count = values.length;
  if (count === 0) return emptyMoments();
  if (count > LOOP_ROWS) {
    const half = Math.ceil(count / 2 / LOOP_ROWS) * LOOP_ROWS;
    return mergeMoments(momentsOf(values.subarray(0, half)), momentsOf(values.subarray(half)));
  }
  const origin = values[0];
  const sums = runningSums().fill(0, 0, 4).fill(origin, 4, 8);
  sumLoop(count, { values, origin, sums });
  // Even and odd rows are summed apart.
  const [sum, squares] = [sums[0] + sums[1], sums[2] + sums[3]];
  const [min, max] = [Math.min(sums[4], sums[5]), Math.max(sums[6], sums[7])];
  if (min === -Infinity || max === Infinity) {
    const finite = values.filter(Number.isFinite);
    return { ...momentsOf(finite), infiniteCount: count - finite.length, min, max };
  }
  const shift = sum / count;
  const centred = squares === Infinity ? Infinity : Math.max(0, squares - shift * sum);
  return { finiteCount: count, finiteMean: origin + shift, squares: centred, infiniteCount: 0, min, max };
}

/** Chan, Golub and LeVeque (1979). */
export function mergeMoments(a: Moments, b: Moments): Moments {
  const finiteCount = a.finiteCount + b.finiteCount;
  const share = finiteCount === 0 ? 0 : b.finiteCount / finiteCount;
  const gap = b.finiteMean - a.finiteMean;
  return {
    finiteCount,
    finiteMean: a.finiteMean + gap * share,
    squares: a.squares + b.squares + gap * (gap * a.finiteCount * share),
    infiniteCount: a.infiniteCount + b.infiniteCount,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
  };
}

/** Infinite if any value is; NaN for no values, or for infinities of both signs. */
export function meanOf(moments: Moments): number {
  if (moments.infiniteCount > 0) return moments.min + moments.max;
  return moments.finiteCount > 0 ? moments.finiteMean : Number.NaN;
}

/** The sample standard deviation. NaN for fewer than two values, or if any is infinite. */
export function sdOf(moments: Moments): number {
  if (moments.infiniteCount > 0 || moments.finiteCount < 2) return Number.NaN;
  return Math.sqrt(moments.squares / (moments.finiteCount - 1));
}

/** Whether the values differ by more than rounding noise. */
export function varies({ min, max }: Pick<Moments, "min" | "max">): boolean {
  if (!(min < max)) return false;
  const range = max - min;
  return range === Infinity || range > 64 * Number.EPSILON * Math.max(Math.abs(min), Math.abs(max));
}
