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

/** Two passes about the first value, so that a spread of 1 round a mean of 1e9 keeps its digits. */
export function momentsOf(values: Float64Array): Moments {
  const count = values.length;
  if (count === 0) return emptyMoments();
  const origin = values[0];
  let sum = 0;
  let min = origin;
  let max = origin;
  for (let row = 0; row < count; row++) {
    const value = values[row];
    sum += value - origin;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  if (min === -Infinity || max === Infinity) {
    const finite = values.filter(Number.isFinite);
    return { ...momentsOf(finite), infiniteCount: count - finite.length, min, max };
  }
  const finiteMean = origin + sum / count;
  let squares = 0;
  for (let row = 0; row < count; row++) {
    const deviation = values[row] - finiteMean;
    squares += deviation * deviation;
  }
  return { finiteCount: count, finiteMean, squares, infiniteCount: 0, min, max };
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
