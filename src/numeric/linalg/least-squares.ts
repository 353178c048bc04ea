import { dot, norm } from "../sums.js";

/** A matrix as its columns. */
export type Matrix = Float64Array[];

/**
 * R of the QR decomposition, by modified Gram-Schmidt; `columns` are overwritten. With the right-hand side as the
 * last column this solves least squares as stably as Householder's method (Björck 1967).
 */
export function triangularise(columns: Matrix): Matrix {
  const upper = columns.map(() => new Float64Array(columns.length));
  for (const [index, column] of columns.entries()) {
    const length = norm(column);
    upper[index][index] = length;
    if (length === 0) continue;
    for (let row = 0; row < column.length; row++) column[row] /= length;
    for (let later = index + 1; later < columns.length; later++) {
      const other = columns[later];
      const share = dot(column, other);
      upper[later][index] = share;
      for (let row = 0; row < column.length; row++) other[row] -= share * column[row];
    }
  }
  return upper;
}

/** The x with the least |A·x − b|² + damping·|x|². */
export function solveDamped(matrix: Matrix, target: Float64Array, damping: number): number[] {
  const size = matrix.length;
  const stacked = [...matrix, target].map((column, index) => {
    const longer = new Float64Array(target.length + size);
    longer.set(column);
    if (index < size) longer[target.length + index] = Math.sqrt(damping);
    return longer;
  });
  const upper = triangularise(stacked);
  const solution = matrix.map(() => 0);
  for (let row = size - 1; row >= 0; row--) {
    let rest = upper[size][row];
    for (let column = row + 1; column < size; column++) rest -= upper[column][row] * solution[column];
    solution[row] = rest / upper[row][row];
  }
  return solution;
}

export interface SingularPair {
  value: number;
  /** The right singular vector. */
  direction: Float64Array;
}

const MOST_SWEEPS = 60;

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let row = 0; row < a.length; row++) {
    [a[row], b[row]] = [cos * a[row] - sin * b[row], sin * a[row] + cos * b[row]];
  }
}

/** By one-sided Jacobi rotations (Hestenes 1958), which keep small singular values accurate. */
export function singularPairs(matrix: Matrix): SingularPair[] {
  const columns = matrix.map((column) => column.slice());
  const directions = matrix.map((_, index) => Float64Array.from(matrix, (_, row) => Number(row === index)));
  for (let sweep = 0, isOrthogonal = false; sweep < MOST_SWEEPS && !isOrthogonal; sweep++) {
    isOrthogonal = true;
    for (let first = 0; first < columns.length; first++) {
      for (let second = first + 1; second < columns.length; second++) {
        const [a, b] = [columns[first], columns[second]];
        const overlap = dot(a, b);
        if (Math.abs(overlap) <= 1e-15 * norm(a) * norm(b)) continue;
        isOrthogonal = false;
        const angle = Math.atan((2 * overlap) / (dot(b, b) - dot(a, a))) / 2;
        rotate(a, b, Math.cos(angle), Math.sin(angle));
        rotate(directions[first], directions[second], Math.cos(angle), Math.sin(angle));
      }
    }
  }
  return columns.map((column, index) => ({ value: norm(column), direction: directions[index] }));
}
