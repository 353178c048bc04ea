import { selectRank } from "./statistics/quantile.js";

const LEAF_SIZE = 12;

/**
 * A k-d tree (Bentley 1975) over rows of costs. Each node knows the least cost of its rows in each objective, so a
 * search passes over every node whose rows are all too poor. The children of node n are 2n and 2n + 1.
 */
export class KdTree {
  private readonly width: number;
  /** The rows, so ordered that each node holds a stretch of them. */
  private readonly order: Int32Array;
  /** By place in `order`, and then by objective. */
  private readonly points: Float64Array;
  /** By node, and then by objective. */
  private readonly least: Float64Array;

  constructor(costs: Float64Array[], rows: ArrayLike<number>) {
    const width = costs.length;
    const depth = Math.max(0, Math.ceil(Math.log2(rows.length / LEAF_SIZE)));
    this.width = width;
    this.order = Int32Array.from(rows);
    this.points = new Float64Array(rows.length * width);
    this.least = new Float64Array(2 ** (depth + 1) * width).fill(Infinity);
    this.build(costs, new Float64Array(rows.length), 1, 0, rows.length, 0);
  }

  /** Whether some row other than `except` is at least as good as `point` in every objective. */
  covers(point: Float64Array, except = -1, node = 1, from = 0, to: number = this.order.length): boolean {
    if (!this.isWithin(this.least, node, point)) return false;
    if (to - from > LEAF_SIZE) {
      const middle = (from + to) >>> 1;
      return (
        this.covers(point, except, 2 * node, from, middle) ||
        this.covers(point, except, 2 * node + 1, middle, to)
      );
    }
    for (let place = from; place < to; place++) {
      if (this.isWithin(this.points, place, point) && this.order[place] !== except) return true;
    }
    return false;
  }

  /**
   * Of the rows that `counts` accepts, the one that falls least short of `point`: `distance` is the sum of squares
   * over the objectives in which it is worse. Without any, `row` is -1.
   */
  nearest(point: Float64Array, counts: (row: number) => boolean): { row: number; distance: number } {
    const found = { row: -1, distance: Infinity };
    const visit = (node: number, from: number, to: number): void => {
      if (this.shortfall(this.least, node, point) >= found.distance) return;
      if (to - from > LEAF_SIZE) {
        const middle = (from + to) >>> 1;
        const startsLeft =
          this.shortfall(this.least, 2 * node, point) < this.shortfall(this.least, 2 * node + 1, point);
        if (startsLeft) visit(2 * node, from, middle);
        visit(2 * node + 1, middle, to);
        if (!startsLeft) visit(2 * node, from, middle);
        return;
      }
      for (let place = from; place < to; place++) {
        const distance = this.shortfall(this.points, place, point);
        if (distance >= found.distance || !counts(this.order[place])) continue;
        found.row = this.order[place];
        found.distance = distance;
      }
    };
    visit(1, 0, this.order.length);
    return found;
  }

  private isWithin(table: Float64Array, entry: number, point: Float64Array): boolean {
    const { width } = this;
    for (let objective = 0; objective < width; objective++) {
      if (!(table[entry * width + objective] <= point[objective])) return false;
    }
    return true;
  }

  private shortfall(table: Float64Array, entry: number, point: Float64Array): number {
    const { width } = this;
    let sum = 0;
    for (let objective = 0; objective < width; objective++) {
      const gap = table[entry * width + objective] - point[objective];
      // Twice the gap where it is positive, without a branch that cannot be predicted.
      const doubled = gap + Math.abs(gap);
      sum += doubled * doubled;
    }
    return sum / 4;
  }

  private build(
    costs: Float64Array[],
    scratch: Float64Array,
    node: number,
    from: number,
    to: number,
    turn: number,
  ): void {
    const { width, least, order, points } = this;
    if (to - from <= LEAF_SIZE) {
      for (let place = from; place < to; place++) {
        for (let objective = 0; objective < width; objective++) {
          const cost = costs[objective][order[place]];
          points[place * width + objective] = cost;
          if (cost < least[node * width + objective]) least[node * width + objective] = cost;
        }
      }
      return;
    }
    // The objectives take turns, and one in which these rows all tie is passed over.
    let objective = turn;
    while (objective < turn + width && !this.halve(costs[objective % width], scratch, from, to)) objective++;
    const middle = (from + to) >>> 1;
    this.build(costs, scratch, 2 * node, from, middle, objective + 1);
    this.build(costs, scratch, 2 * node + 1, middle, to, objective + 1);
    for (let each = 0; each < width; each++)
      least[node * width + each] = Math.min(
        least[2 * node * width + each],
        least[(2 * node + 1) * width + each],
      );
  }

  /** Orders a stretch into the rows below its median, at it and above it. Gives false if they are all at it. */
  private halve(column: Float64Array, scratch: Float64Array, from: number, to: number): boolean {
    const { order } = this;
    for (let place = from; place < to; place++) scratch[place] = column[order[place]];
    const median = selectRank(scratch.subarray(from, to), (to - from) >>> 1);
    let below = from;
    let above = to;
    for (let place = from; place < above; ) {
      const row = order[place];
      if (column[row] < median) {
        order[place++] = order[below];
        order[below++] = row;
      } else if (column[row] > median) {
        order[place] = order[--above];
        order[above] = row;
      } else place++;
    }
    return above - below < to - from;
  }
}

/** Copies a row of `costs` into `point`, and gives that. */
export function readRow(costs: Float64Array[], row: number, point: Float64Array): Float64Array {
  for (let objective = 0; objective < costs.length; objective++) point[objective] = costs[objective][row];
  return point;
}
