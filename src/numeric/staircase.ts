import { countBelow } from "./statistics/ranks.js";

/**
 * Points in a plane, of which only those count that no other is below and to the left of. A step is the rank of a
 * point's x among all that may come. A Fenwick tree over the steps answers in logarithmic time, in whatever order the
 * points arrive.
 */
export class Staircase {
  /** By step. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Each entry holds the lowest step of its stretch, or -1. */
  private readonly lowest: Int32Array;

  constructor(comingXs: Float64Array) {
    this.xs = comingXs.toSorted();
    this.ys = new Float64Array(comingXs.length);
    this.lowest = new Int32Array(comingXs.length).fill(-1);
  }

  stepOf(x: number): number {
    return countBelow(this.xs, x);
  }

  /** The lowest point up to and including `step`, and the leftmost of equal ones; or -1. */
  lowestUpTo(step: number): number {
    let found = -1;
    for (let entry = step; entry >= 0; entry = (entry & (entry + 1)) - 1) {
      const other = this.lowest[entry];
      if (other >= 0 && this.isLower(other, found)) found = other;
    }
    return found;
  }

  /** `y` must lie below all points up to `step`. */
  add(step: number, y: number): void {
    this.ys[step] = y;
    for (let entry = step; entry < this.lowest.length; entry |= entry + 1) {
      if (this.isLower(step, this.lowest[entry])) this.lowest[entry] = step;
    }
  }

  private isLower(step: number, other: number): boolean {
    const { ys } = this;
    return other < 0 || ys[step] < ys[other] || (ys[step] === ys[other] && step < other);
  }
}
