import { addInto, dot } from "../sums.js";

/** A matrix as its columns. */
export type Matrix = Float64Array[];

/** The QR decomposition of a matrix to which columns are added one at a time, by Gram-Schmidt's method. */
export class GrowingQr {
  /** Q. */
  readonly basis: Matrix = [];
  /** R. Each column ends at the diagonal. */
  readonly upper: Matrix = [];

  /** The least-squares fit of `vector` by the columns. */
  solve(vector: Float64Array): { coefficients: Float64Array; residual: Float64Array } {
    const { along: coefficients, rest: residual } = this.project(vector);
    for (let row = coefficients.length - 1; row >= 0; row--) {
      coefficients[row] /= this.upper[row][row];
      addInto(coefficients.subarray(0, row), this.upper[row], -coefficients[row]);
    }
    return { coefficients, residual };
  }

  /** False, and nothing is added, where no more than `leastShare` of the column's square lies outside the others. */
  add(column: Float64Array, leastShare = 0): boolean {
    const { along, rest } = this.project(column);
    const square = dot(rest, rest);
    if (!(square > leastShare * dot(column, column))) return false;
    const length = Math.sqrt(square);
    this.basis.push(rest.map((each) => each / length));
    this.upper.push(Float64Array.of(...along, length));
    return true;
  }

  /** Keeps the first `count` columns. */
  truncate(count: number): void {
    this.basis.length = count;
    this.upper.length = count;
  }

  /** The second pass removes what rounding has left of the first, which keeps nearly parallel columns apart. */
  private project(vector: Float64Array): { along: Float64Array; rest: Float64Array } {
    const rest = vector.slice();
    const along = new Float64Array(this.basis.length);
    for (let pass = 0; pass < 2; pass++) {
      for (const [index, unit] of this.basis.entries()) {
        const share = dot(unit, rest);
        along[index] += share;
        addInto(rest, unit, -share);
      }
    }
    return { along, rest };
  }
}
