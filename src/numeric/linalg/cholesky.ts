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
