/** Points in the unit cube, row after row. */
export interface Inputs {
  dimensions: number;
  points: Float64Array;
  /** For each input, whether its values are labels: two labels lie 0 apart if they are equal, and otherwise 1. */
  isUnordered: boolean[];
}

export function orderedInputs(points: ArrayLike<number>, dimensions: number): Inputs {
  return { dimensions, points: Float64Array.from(points), isUnordered: Array(dimensions).fill(false) };
}

/** The Matérn 5/2 correlation with a length for each input (Rasmussen and Williams, 2006, equations 4.17 and 5.2). */
export interface Kernel extends Inputs {
  lengths: Float64Array;
}

export function pointAt({ points, dimensions }: Inputs, row: number): Float64Array {
  return points.subarray(row * dimensions, (row + 1) * dimensions);
}

/**
 * Writes the correlation of `point` with each of the first `correlations.length` points. `decays` gets −2 ∂k/∂r²,
 * where r is the distance in lengths: the derivatives by the point and by the lengths all follow from it.
 */
export function correlate(
  { points, dimensions, isUnordered, lengths }: Kernel,
  point: ArrayLike<number>,
  correlations: Float64Array,
  decays?: Float64Array,
): void {
  const count = correlations.length;
  const squares = correlations.fill(0);
  for (let input = 0; input < dimensions; input++) {
    const value = point[input];
    const weight = 1 / (lengths[input] * lengths[input]);
    if (isUnordered[input]) {
      for (let row = 0; row < count; row++)
        if (points[row * dimensions + input] !== value) squares[row] += weight;
      continue;
    }
    for (let row = 0; row < count; row++) {
      const gap = value - points[row * dimensions + input];
      squares[row] += weight * gap * gap;
    }
  }
  for (let row = 0; row < count; row++) {
    const distance = Math.sqrt(5 * squares[row]);
    const fading = Math.exp(-distance);
    correlations[row] = (1 + distance + (distance * distance) / 3) * fading;
    if (decays) decays[row] = (5 / 3) * (1 + distance) * fading;
  }
}
