import { addInto, dot, sumOf } from "../sums.js";

/** A matrix as its columns. */
export type Matrix = Float64Array[];

/** The QR decomposition of a matrix to which columns are added one at a time, by Gram-Schmidt's method. */
export class GrowingQr {
  /** Q. */
  readonly basis: Matrix = [];
  /** R. Each column ends at the diagonal. */
  readonly upper: Matrix = [];

  constructor(columns: Matrix = []) {
    for (const column of columns) this.add(column);
  }

  /** The least-squares fit of `vector` by the columns. */
  solve(vector: Float64Array): { coefficients: Float64Array; residual: Float64Array } {
    const { along, rest } = this.project(vector);
    return { coefficients: this.backSubstitute(along), residual: rest };
  }

  /** Overwrites `vector` with R⁻¹·vector, and returns it. */
  backSubstitute(vector: Float64Array): Float64Array {
    for (let column = vector.length - 1; column >= 0; column--) {
      const upper = this.upper[column];
      vector[column] /= upper[column];
      for (let row = 0; row < column; row++) vector[row] -= upper[row] * vector[column];
    }
    return vector;
  }

  /** False, and nothing is added, where no more than `leastShare` of the column's square lies outside the others. */
  add(column: Float64Array, leastShare = 0): boolean {
    const { along, rest } = this.project(column);
    const square = dot(rest, rest);
    if (!(square > leastShare * dot(column, column))) return false;
    const length = Math.sqrt(square);
    for (let row = 0; row < rest.length; row++) rest[row] /= length;
    this.basis.push(rest);
    this.upper.push(Float64Array.of(...along, length));
    return true;
  }

  /** Keeps the first `count` columns. */
  truncate(count: number): void {
    this.basis.length = count;
    this.upper.length = count;
  }

  /**
   * Qᵀ·vector, and the part of it that lies outside Q. The second pass removes what rounding has left of the first,
   * which keeps nearly parallel columns apart.
   */
  project(vector: Float64Array): { along: Float64Array; rest: Float64Array } {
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

  /** The hat matrix's diagonal: how far a row's own value decides its fitted one. */
  leverageOf(row: number): number {
    return sumOf(this.basis.map((unit) => unit[row] ** 2));
  }
}
