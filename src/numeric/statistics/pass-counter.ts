import { once } from "../once.js";
import { GREATEST_ALLOWANCE, ROUNDING } from "../rounding.js";
import { SLICES } from "../sampling/slices.js";
import { type ColumnLoop, columnLoop } from "../simd/column-loop.js";
import { allocateColumn } from "../simd/heap.js";

type LoopArgument = "lesser" | "greater" | "magnitude" | "before" | "after" | "counts";

/** A turn takes one row of each slice. */
function passingLoop(isStrict: boolean, hasMagnitude: boolean): ColumnLoop<LoopArgument> {
  return columnLoop(SLICES / 2, (body) => {
    const [lesser, greater] = [body.column("lesser"), body.column("greater")];
    // The same allowance as in settledDifference.
    const sides = lesser.abs().plus(greater.abs());
    const size = hasMagnitude ? sides.plus(body.column("magnitude")) : sides;
    const allowance = size.times(ROUNDING).least(GREATEST_ALLOWANCE);
    const holds = isStrict ? greater.minus(allowance).above(lesser) : greater.plus(allowance).atLeast(lesser);
    const kept = body.column("before").and(holds);
    const count = body.state("counts", 0);
    body.store("after", kept);
    body.carry(count, count.plus(kept));
  });
}

const LOOPS = {
  strict: { plain: passingLoop(true, false), withMagnitude: passingLoop(true, true) },
  loose: { plain: passingLoop(false, false), withMagnitude: passingLoop(false, true) },
};
const countColumn = once(allocateColumn);

export interface Comparison {
  lesser: Float64Array;
  greater: Float64Array;
  strict: boolean;
  magnitude?: Float64Array;
}

/**
 * Counts the rows of a block that pass a comparison: `lesser <= greater`, or `<` if strict. A row passes if it is 1 in
 * `before` and the comparison holds. It is then 1 in `after`, which may be the same array, and any other row is 0.
 * Until the next call, the first `SLICES` numbers that it gives are the counts, by a row's place modulo `SLICES`.
 */
export function countPassing(
  { lesser, greater, strict, magnitude }: Comparison,
  before: Float64Array,
  after: Float64Array,
): Float64Array {
  const counts = countColumn().fill(0, 0, SLICES);
  const loop = LOOPS[strict ? "strict" : "loose"][magnitude ? "withMagnitude" : "plain"];
  loop(lesser.length, { lesser, greater, magnitude: magnitude ?? 0, before, after, counts });
  return counts;
}
