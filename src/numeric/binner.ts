import { BIN_COUNT, binOf } from "./rank-bins.js";
import { columnCell, columnLoop, once, scalarCell } from "./simd/column-loop.js";
import { allocate } from "./simd/heap.js";
import { ROUNDER } from "./simd/lanes.js";

const GUIDE_CELLS = 2048;
/** One more bin, for the row beyond an odd count, and for the values that the guide cannot place. */
const NO_BIN = BIN_COUNT;
/** Room for all the bins and that one, in a power of two. */
const RECORDS = 2 * BIN_COUNT;

const loops = once(() => {
  const [values, bins, first, second] = Array.from({ length: 4 }, columnCell);
  const [start, scale] = [scalarCell(), scalarCell()];
  const [guide, marks, sums] = [allocate(2 * GUIDE_CELLS), allocate(RECORDS), allocate(2 * RECORDS)];
  const place = columnLoop((body) => {
    const value = body.load(values);
    const position = value.minus(body.load(start)).times(body.load(scale));
    const cell = position.greatest(0).least(GUIDE_CELLS - 1);
    const [firstBin, nextEdge] = cell.plus(ROUNDER).lookUp(guide, 2);
    body.store(bins, firstBin.plus(value.atLeast(nextEdge).and(1)).plus(ROUNDER));
    body.flag(firstBin.atLeast(NO_BIN));
  });
  const count = columnLoop((body) => {
    const bin = body.load(bins);
    body.addTo(sums, bin, body.lanes(1), body.lanes(0));
    body.flag(bin.lookUp(marks, 1)[0].above(0));
  });
  const add = columnLoop((body) => body.addTo(sums, body.load(bins), body.load(first), body.load(second)));
  return { values, bins, first, second, start, scale, guide, marks, sums, place, count, add };
});

/**
 * Sorts a block of values into bins as `binOf` would, and sums other columns by those bins. A guide table of equal
 * cells (Chen and Asau, 1974) leaves most values one comparison. All binners share one block: finish with it first.
 */
export class Binner {
  private readonly start: number;
  private readonly scale: number;
  /** For each cell: the last bin that begins in an earlier cell, and the edge that ends that bin. */
  private readonly guide = new Float64Array(2 * GUIDE_CELLS);
  private rowCount = 0;

  constructor(
    private readonly edges: Float64Array,
    private readonly isMarked: Uint8Array = new Uint8Array(BIN_COUNT),
  ) {
    const finite = edges.filter(Number.isFinite);
    this.start = finite.at(0) ?? 0;
    const width = (finite.at(-1) ?? 0) - this.start;
    this.scale = width > 0 && Number.isFinite(width + GUIDE_CELLS / width) ? (GUIDE_CELLS - 1) / width : 1;
    for (let cell = 0, bin = 0; cell < GUIDE_CELLS; cell++) {
      const firstBin = bin;
      while (this.cellOf(edges[bin + 1]) <= cell) bin++;
      const isCrowded = bin > firstBin + 1;
      this.guide[2 * cell] = isCrowded ? NO_BIN : firstBin;
      this.guide[2 * cell + 1] = bin === firstBin + 1 ? edges[bin] : Number.NaN;
    }
  }

  /** Rounds as the loop does, and never falls as the value rises, so that values and edges keep their order. */
  private cellOf(value: number): number {
    return Math.min(Math.max((value - this.start) * this.scale, 0), GUIDE_CELLS - 1) + ROUNDER - ROUNDER;
  }

  /** Takes the next block, sets `counts` to its number in each bin, and gives its rows in the marked bins. */
  sort(values: Float64Array, counts?: Float64Array): Int32Array {
    const cells = loops();
    this.rowCount = values.length;
    cells.values.set(values);
    cells.guide.set(this.guide);
    cells.marks.set(this.isMarked);
    cells.start.fill(this.start);
    cells.scale.fill(this.scale);
    for (const row of cells.place(values.length)) cells.bins[row] = binOf(this.edges, values[row]) + ROUNDER;
    // Even no rows take the loop one turn.
    cells.bins.fill(NO_BIN + ROUNDER, values.length, values.length + 2);
    cells.sums.fill(0);
    const marked = cells.count(values.length);
    for (let bin = 0; counts && bin < BIN_COUNT; bin++) counts[bin] = cells.sums[2 * bin];
    return marked;
  }

  /** Adds each row of each column to its bin's entry in that column's sums. */
  addByBin(allSums: Float64Array[], columns: Float64Array[]): void {
    const { first, second, sums, add } = loops();
    for (let pair = 0; pair < columns.length; pair += 2) {
      first.set(columns[pair]);
      second.set(columns[pair + 1] ?? columns[pair]);
      sums.fill(0);
      add(this.rowCount);
      for (const [field, target] of allSums.slice(pair, pair + 2).entries()) {
        for (let bin = 0; bin < BIN_COUNT; bin++) target[bin] += sums[2 * bin + field];
      }
    }
  }

  /** For each row, its bin's entry in `table`. */
  lookUp(table: Float64Array): Float64Array {
    const { bins } = loops();
    const entries = new Float64Array(this.rowCount);
    for (let row = 0; row < entries.length; row++) entries[row] = table[(bins[row] - ROUNDER) | 0];
    return entries;
  }
}
