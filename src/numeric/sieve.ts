import { once } from "./once.js";
import { type ColumnLoop, columnLoop } from "./simd/column-loop.js";
import { allocateColumn } from "./simd/heap.js";
import { SLICES } from "./slices.js";

type SieveArgument = "lesser" | "greater" | "before" | "after" | "counts";

/** A turn takes one row of each slice. */
function sieveLoop(isStrict: boolean): ColumnLoop<SieveArgument> {
  return columnLoop(SLICES / 2, (body) => {
    const [lesser, greater] = [body.column("lesser"), body.column("greater")];
    const kept = body.column("before").and(isStrict ? greater.above(lesser) : greater.atLeast(lesser));
    const count = body.state("counts", 0);
    body.store("after", kept);
    body.carry(count, count.plus(kept));
  });
}

const [strictLoop, looseLoop] = [sieveLoop(true), sieveLoop(false)];
const countColumn = once(allocateColumn);

/**
 * Keeps the rows of a block in which `lesser <= greater`, or `<` if strict. A row that is kept is 1 in `before` and
 * `after`, which may be one array, and any other 0. Until the next call, the first `SLICES` numbers that it gives count
 * the rows kept, by their place in the block modulo `SLICES`.
 */
export function sieve(
  { lesser, greater, strict }: { lesser: Float64Array; greater: Float64Array; strict: boolean },
  before: Float64Array,
  after: Float64Array,
): Float64Array {
  const counts = countColumn().fill(0, 0, SLICES);
  (strict ? strictLoop : looseLoop)(lesser.length, { lesser, greater, before, after, counts });
  return counts;
}
