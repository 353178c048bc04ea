import { addInto, dot } from "../sums.js";

/** A column with less than this share of its square outside the others adds only rounding. */
export const LEAST_NEW_SHARE = 1e-10;

/** A least-squares fit to which columns are added one at a time, by Gram-Schmidt's QR decomposition. */
export class GrowingFit {
  /** The columns of Q. */
  readonly directions: Float64Array[] = [];
  readonly residual: Float64Array;
  readonly coefficients: number[] = [];
  /** The diagonal of (AᵀA)⁻¹: each coefficient's variance, over that of the noise. */
  readonly inflations: number[] = [];
  /** The columns of R⁻¹. */
  private readonly inverse: Float64Array[] = [];
  private readonly leverages: Float64Array;

  constructor(target: Float64Array) {
    this.residual = target.slice();
    this.leverages = new Float64Array(target.length);
  }

  /** The least-squares fit of any column by those added so far. */
  solve(column: Float64Array): { coefficients: Float64Array; residual: Float64Array } {
    const residual = column.slice();
    const coefficients = new Float64Array(this.directions.length);
    // The second pass removes what rounding has left of the first.
    for (let pass = 0; pass < 2; pass++) {
      for (const [index, direction] of this.directions.entries()) {
        const share = dot(direction, residual);
        addInto(residual, direction, -share);
        addInto(coefficients.subarray(0, index + 1), this.inverse[index], share);
      }
    }
    return { coefficients, residual };
  }

  /** False, and nothing is added, where the column is a combination of the earlier ones. */
  add(column: Float64Array): boolean {
    const { directions, inverse, residual } = this;
    const { coefficients, residual: rest } = this.solve(column);
    const inverseColumn = Float64Array.from([...coefficients.map((each) => -each), 1]);
    const square = dot(rest, rest);
    if (!(square > LEAST_NEW_SHARE * dot(column, column))) return false;
    const length = Math.sqrt(square);
    for (let row = 0; row < rest.length; row++) {
      rest[row] /= length;
      this.leverages[row] += rest[row] ** 2;
    }
    const projection = dot(rest, residual);
    addInto(residual, rest, -projection);
    for (let index = 0; index < inverseColumn.length; index++) {
      inverseColumn[index] /= length;
      this.coefficients[index] = (this.coefficients[index] ?? 0) + projection * inverseColumn[index];
      this.inflations[index] = (this.inflations[index] ?? 0) + inverseColumn[index] ** 2;
    }
    directions.push(rest);
    inverse.push(inverseColumn);
    return true;
  }

  /** The mean square error of each row's prediction from all the others, in closed form (Allen's PRESS). */
  leaveOneOutSquare(): number {
    const { residual, leverages } = this;
    let sum = 0;
    for (let row = 0; row < residual.length; row++) sum += (residual[row] / (1 - leverages[row])) ** 2;
    return sum / residual.length;
  }
}
