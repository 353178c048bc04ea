import { columnCell, columnLoop, LOOP_ROWS, once, scalarCell } from "./simd/column-loop.js";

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

/** Sums of the deviations from an origin, and of their squares. */
interface Sums {
  sum: number;
  squares: number;
  min: number;
  max: number;
}

const sumLoop = once(() => {
  const column = columnCell();
  const [origin, sum, squares, min, max] = Array.from({ length: 5 }, scalarCell);
  const run = columnLoop((body) => {
    const value = body.load(column);
    const deviation = value.minus(body.load(origin));
    body.reduce(sum, (sofar) => sofar.plus(deviation));
    body.reduce(squares, (sofar) => sofar.plus(deviation.times(deviation)));
    body.reduce(min, (sofar) => sofar.least(value));
    body.reduce(max, (sofar) => sofar.greatest(value));
  });
  return (values: Float64Array): Sums => {
    column.set(values);
    // With an odd count the loop reads one more, and this one changes nothing.
    column.fill(values[0], values.length, values.length + 1);
    for (const cell of [origin, min, max]) cell.fill(values[0]);
    for (const cell of [sum, squares]) cell.fill(0);
    run(values.length);
    return {
      sum: sum[0] + sum[1],
      squares: squares[0] + squares[1],
      min: Math.min(min[0], min[1]),
      max: Math.max(max[0], max[1]),
    };
  };
});

/** Sums a block at a time about its first value, so that a spread of 1 round a mean of 1e9 keeps its digits. */
export function momentsOf(values: Float64Array): Moments {
  const count = values.length;
  if (count === 0) return emptyMoments();
  if (count > LOOP_ROWS) {
    const half = Math.ceil(count / 2 / LOOP_ROWS) * LOOP_ROWS;
    return mergeMoments(momentsOf(values.subarray(0, half)), momentsOf(values.subarray(half)));
  }
  const { sum, squares, min, max } = sumLoop()(values);
  if (min === -Infinity || max === Infinity) {
    const finite = values.filter(Number.isFinite);
    return { ...momentsOf(finite), infiniteCount: count - finite.length, min, max };
  }
  const shift = sum / count;
  const centred = squares === Infinity ? Infinity : Math.max(0, squares - shift * sum);
  return { finiteCount: count, finiteMean: values[0] + shift, squares: centred, infiniteCount: 0, min, max };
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
