import { GrowingQr, type Matrix } from "./growing-qr.js";

/** With no more than this share of its square outside the earlier columns, a column is their sum but for rounding. */
const ROUNDING = 1e-30;

export function padded(column: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(column);
  return longer;
}

/** R of the QR decomposition: a square matrix whose columns have the same lengths and angles as these. */
export function triangularise(columns: Matrix): Matrix {
  const qr = new GrowingQr();
  return columns.map((column) => {
    const upper = qr.add(column, ROUNDING) ? qr.upper[qr.upper.length - 1] : qr.project(column).along;
    return padded(upper, columns.length);
  });
}

/** The x with the least |A·x − b|² + damping·|x|². The damping must be above 0. */
export function solveDamped(matrix: Matrix, target: Float64Array, damping: number): Float64Array {
  const height = target.length + matrix.length;
  const stacked = matrix.map((column, index) => {
    const longer = padded(column, height);
    longer[target.length + index] = Math.sqrt(damping);
    return longer;
  });
  return new GrowingQr(stacked).solve(padded(target, height)).coefficients;
}

export interface SingularPair {
  value: number;
  /** The right singular vector. */
  direction: number[];
}

/** One for each column, the greatest first. The library is large, so it loads only when it is needed. */
export async function singularPairs(matrix: Matrix): Promise<SingularPair[]> {
  if (matrix.length === 0) return [];
  const { SingularValueDecomposition } = await import("ml-matrix");
  // It takes rows, so it sees the transpose, whose left vectors are the right ones here.
  const { diagonal, leftSingularVectors } = new SingularValueDecomposition(triangularise(matrix));
  return diagonal.map((value, index) => ({ value, direction: leftSingularVectors.getColumn(index) }));
}
