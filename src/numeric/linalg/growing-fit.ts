import { addInto, dot } from "../sums.js";
import { GrowingQr } from "./growing-qr.js";

/** A column with less than this share of its square outside the others adds only rounding. */
export const LEAST_NEW_SHARE = 1e-10;

/** A least-squares fit to which columns are added one at a time. */
export class GrowingFit {
  readonly qr = new GrowingQr();
  readonly residual: Float64Array;
  readonly coefficients: number[] = [];
  /** The diagonal of (AᵀA)⁻¹: each coefficient's variance, over that of the noise. */
  readonly inflations: number[] = [];
  private readonly leverages: Float64Array;

  constructor(target: Float64Array) {
    this.residual = target.slice();
    this.leverages = new Float64Array(target.length);
  }

  /** False, and nothing is added, where the column is a combination of the earlier ones. */
  add(column: Float64Array): boolean {
    const { qr, residual } = this;
    if (!qr.add(column, LEAST_NEW_SHARE)) return false;
    const last = qr.basis.length - 1;
    const direction = qr.basis[last];
    for (let row = 0; row < direction.length; row++) this.leverages[row] += direction[row] ** 2;
    const projection = dot(direction, residual);
    addInto(residual, direction, -projection);
    // The new column of R⁻¹.
    const inverse = qr.backSubstitute(new Float64Array(last + 1).fill(1, last));
    for (let index = 0; index <= last; index++) {
      this.coefficients[index] = (this.coefficients[index] ?? 0) + projection * inverse[index];
      this.inflations[index] = (this.inflations[index] ?? 0) + inverse[index] ** 2;
    }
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
