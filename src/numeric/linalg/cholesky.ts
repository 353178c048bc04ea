/** The lower-triangular L with L·Lᵀ = matrix, or undefined where the matrix is not positive semidefinite. */
export function cholesky(matrix: number[][]): number[][] | undefined {
  const lower = matrix.map((row) => row.map(() => 0));
  for (let column = 0; column < matrix.length; column++) {
    for (let row = column; row < matrix.length; row++) {
      let rest = matrix[row][column];
      for (let k = 0; k < column; k++) rest -= lower[row][k] * lower[column][k];
      const noise = 1e-12 * Math.sqrt(matrix[row][row] * matrix[column][column]);
      if (row === column) {
        if (!(rest >= -noise)) return undefined;
        lower[row][column] = rest > noise ? Math.sqrt(rest) : 0;
      } else if (lower[column][column] > 0) {
        lower[row][column] = rest / lower[column][column];
      } else if (Math.abs(rest) > noise) {
        return undefined;
      }
    }
  }
  return lower;
}

// What follows is for large matrices. Each is one Float64Array of `size` × `size`, row after row.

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

/** Writes the factor of matrix + jitter·I to `lower`. False if that is not positive definite. */
function factorInto(lower: Float64Array, matrix: Float64Array, size: number, jitter: number): boolean {
  for (let row = 0; row < size; row++) {
    const start = row * size;
    for (let column = 0; column < row; column++) {
      const rest = matrix[start + column] - dotAt(lower, start, lower, column * size, column);
      lower[start + column] = rest / lower[column * size + column];
    }
    const diagonal = matrix[start + row] + jitter;
    const rest = diagonal - dotAt(lower, start, lower, start, row);
    if (!(rest > 64 * Number.EPSILON * diagonal)) return false;
    lower[start + row] = Math.sqrt(rest);
  }
  return true;
}

const JITTERS = [0, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4];

/**
 * The lower-triangular L with L·Lᵀ = matrix + jitter·I, for the least jitter that rounding allows, up to 1e-4 of the
 * largest diagonal entry. Undefined where none does. Only the lower triangle of `matrix` is read.
 */
export function choleskyWithJitter(
  matrix: Float64Array,
  size: number,
): { lower: Float64Array; jitter: number } | undefined {
  let scale = 0;
  for (let row = 0; row < size; row++) scale = Math.max(scale, matrix[row * size + row]);
  const lower = new Float64Array(size * size);
  for (const share of JITTERS) {
    if (factorInto(lower, matrix, size, share * scale)) return { lower, jitter: share * scale };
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
