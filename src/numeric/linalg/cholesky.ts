// A matrix here is one Float64Array of `size` × `size`, row after row, which a Gaussian process needs for speed.

import { indexesTo } from "../indexes.js";

/** The sum of a[aStart + k] · b[bStart + k] over k < count. Four separate sums let the processor overlap them. */
export function dotAt(
  a: Float64Array,
  aStart: number,
  b: Float64Array,
  bStart: number,
  count: number,
): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = aStart;
  let j = bStart;
  const end = aStart + count;
  for (; i + 3 < end; i += 4, j += 4) {
    first += a[i] * b[j];
    second += a[i + 1] * b[j + 1];
    third += a[i + 2] * b[j + 2];
    fourth += a[i + 3] * b[j + 3];
  }
  for (; i < end; i++, j++) first += a[i] * b[j];
  return first + second + (third + fourth);
}

/**
 * The lower-triangular L with L·Lᵀ = matrix + jitter·I, or undefined where that is not positive semidefinite. A pivot
 * within the share `noise` of its diagonal entry is 0. Only the lower triangle of `matrix` is read.
 */
function factorise(
  matrix: Float64Array,
  size: number,
  jitter: number,
  noise: number,
): Float64Array | undefined {
  const lower = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    const start = row * size;
    const diagonal = matrix[start + row] + jitter;
    for (let column = 0; column < row; column++) {
      const rest = matrix[start + column] - dotAt(lower, start, lower, column * size, column);
      const pivot = column * size + column;
      if (lower[pivot] > 0) lower[start + column] = rest / lower[pivot];
      else if (Math.abs(rest) > noise * Math.sqrt(diagonal * matrix[pivot])) return undefined;
    }
    const rest = diagonal - dotAt(lower, start, lower, start, row);
    if (!(rest >= -noise * diagonal)) return undefined;
    if (rest > noise * diagonal) lower[start + row] = Math.sqrt(rest);
  }
  return lower;
}

function ifDefinite(lower: Float64Array | undefined, size: number): Float64Array | undefined {
  return indexesTo(size).every((row) => lower?.[row * size + row]) ? lower : undefined;
}

const SMALL_MATRIX_NOISE = 1e-12;

/** The factor of a small matrix, both as rows. Undefined where the matrix is not positive semidefinite. */
export function cholesky(rows: number[][]): number[][] | undefined {
  const size = rows.length;
  const lower = factorise(Float64Array.from(rows.flat()), size, 0, SMALL_MATRIX_NOISE);
  return lower && rows.map((_, row) => [...lower.subarray(row * size, (row + 1) * size)]);
}

/** The factor of a small matrix, to solve with. Undefined where the matrix is not positive definite. */
export function definiteCholesky(rows: number[][]): Float64Array | undefined {
  return ifDefinite(
    factorise(Float64Array.from(rows.flat()), rows.length, 0, SMALL_MATRIX_NOISE),
    rows.length,
  );
}

const JITTERS = [0, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4];

/** The definite factor with the least jitter that rounding allows, up to 1e-4 of the largest diagonal entry, if any. */
export function choleskyWithJitter(
  matrix: Float64Array,
  size: number,
): { lower: Float64Array; jitter: number } | undefined {
  let scale = 0;
  for (let row = 0; row < size; row++) scale = Math.max(scale, matrix[row * size + row]);
  for (const share of JITTERS) {
    const lower = ifDefinite(factorise(matrix, size, share * scale, 64 * Number.EPSILON), size);
    if (lower) return { lower, jitter: share * scale };
  }
  return undefined;
}

/** Overwrites `vector` with L⁻¹·vector, and returns it. */
export function solveLower(lower: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let row = 0; row < size; row++)
    vector[row] = (vector[row] - dotAt(lower, row * size, vector, 0, row)) / lower[row * size + row];
  return vector;
}

/** Overwrites `vector` with L⁻ᵀ·vector, and returns it. */
export function solveTransposed(lower: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let row = size - 1; row >= 0; row--) {
    const start = row * size;
    const value = vector[row] / lower[start + row];
    vector[row] = value;
    for (let column = 0; column < row; column++) vector[column] -= lower[start + column] * value;
  }
  return vector;
}

/** The upper-triangular U = L⁻ᵀ. An entry of the inverse of L·Lᵀ is the product of two rows of U. */
export function invertTransposed(lower: Float64Array, size: number): Float64Array {
  const upper = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    const diagonal = row * size + row;
    upper[diagonal] = 1 / lower[diagonal];
    for (let column = row + 1; column < size; column++) {
      const sum = dotAt(lower, column * size + row, upper, diagonal, column - row);
      upper[row * size + column] = -sum / lower[column * size + column];
    }
  }
  return upper;
}
