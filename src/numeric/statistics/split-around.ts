import { once } from "../once.js";
import { columnLoop } from "../simd/column-loop.js";
import { allocateColumn, LOOP_ROWS } from "../simd/heap.js";
import { isBetween } from "../simd/select.js";
import { concatenate, gather } from "../sums.js";

export interface Split {
  below: number;
  atLow: number;
  /** None, if the two edges are equal. */
  atHigh: number;
  /** The values strictly between the edges, in their order. */
  inside: Float64Array;
}

const splitLoop = columnLoop<"values" | "low" | "high" | "counts">(1, (body) => {
  const [value, low, high] = [body.column("values"), body.number("low"), body.number("high")];
  const isAtHigh = value.above(low).and(value.atLeast(high)).and(high.atLeast(value));
  for (const [index, mask] of [value.below(low), low.atLeast(value), isAtHigh].entries()) {
    const count = body.state("counts", index);
    body.carry(count, count.plus(mask.and(1)));
  }
  body.flagUnless(isBetween(value, low, high).not());
});

const countColumn = once(allocateColumn);

export function splitAround(all: Float64Array, low: number, high: number): Split {
  // Even and odd rows are counted apart.
  const counts = countColumn().fill(0, 0, 6);
  const parts: Float64Array[] = [];
  for (let first = 0; first < all.length; first += LOOP_ROWS) {
    const values = all.subarray(first, first + LOOP_ROWS);
    parts.push(gather(values, splitLoop(values.length, { values, low, high, counts })));
  }
  const below = counts[0] + counts[1];
  const inside = parts.length === 1 ? parts[0] : concatenate(parts);
  return { below, atLow: counts[2] + counts[3] - below, atHigh: counts[4] + counts[5], inside };
}
