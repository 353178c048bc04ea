import { once } from "../once.js";
import { columnLoop } from "../simd/column-loop.js";
import { allocateColumn, ColumnLease, onesColumn } from "../simd/heap.js";
import { ROUNDER } from "../simd/lanes.js";
import type { WindowEdges } from "./quantile-window.js";
import { binOf } from "./rank-bins.js";

/** Room for the bins. The last takes the values that the guide leaves to a search, and the rows beyond a block's end. */
export const MOST_BINS = 256;
const NO_BIN = MOST_BINS - 1;

/** For each cell: the edge that lies in it, if any, and the bin from that edge on. */
const GUIDE = { records: 2048, width: 2 };
const SUMS = { records: MOST_BINS, width: 8 };

const place = columnLoop<"values" | "start" | "scale" | "guide" | "bins">(4, (body) => {
  const value = body.column("values");
  const position = value.minus(body.number("start")).times(body.number("scale"));
  const cell = position.greatest(0).least(GUIDE.records - 1);
  const [edge, upperBin] = body.lookUp("guide", GUIDE, cell.plus(ROUNDER));
  // As an integer, a set mask is −1.
  body.store("bins", upperBin.addBits(value.below(edge)));
  body.flagUnless(upperBin.below(NO_BIN + ROUNDER));
});

const TERM_NAMES = Array.from({ length: SUMS.width }, (_, field) => `term${field}`);

/** By the number of columns, less one. */
const addLoops = TERM_NAMES.map((_, last) =>
  columnLoop(1, (body) => {
    const terms = TERM_NAMES.slice(0, last + 1).map((name) => body.column(name));
    body.addTo("sums", SUMS, body.column("bins", "noBin"), terms);
  }),
);

/** Each row's bin, plus ROUNDER. */
const binColumn = once(allocateColumn);

/**
 * Sorts blocks of values into bins as `binOf` would, and sums other columns by those bins. A guide table of equal
 * cells (Chen and Asau, 1974) leaves most values one comparison. All binners share one block: finish with it first.
 */
export class Binner {
  private readonly lease = new ColumnLease();
  private readonly guide = this.lease.column(GUIDE.records * GUIDE.width);
  /** A table for each group of columns. The first column is of ones, and so counts the rows. */
  private readonly tables: Float64Array[] = [];
  private readonly start: number;
  private readonly scale: number;
  private rowCount = 0;

  /** The edges are a power of two, of which fewer than `MOST_BINS` are used. */
  constructor(
    private readonly edges: Float64Array,
    watched: WindowEdges[] = [],
  ) {
    const finite = edges.filter(Number.isFinite);
    this.start = finite.at(0) ?? 0;
    const width = (finite.at(-1) ?? 0) - this.start;
    const lastCell = GUIDE.records - 1;
    this.scale = width > 0 && Number.isFinite(width + lastCell / width) ? lastCell / width : 1;
    this.fillGuide();
    for (const { low, high } of watched)
      for (let cell = this.cellOf(low); cell <= this.cellOf(high); cell++)
        this.guide[2 * cell + 1] = NO_BIN + ROUNDER;
  }

  /** Takes the next block. It gives some of its rows, among them all whose values lie in a watched range. */
  sort(values: Float64Array): Int32Array {
    const { start, scale, guide, edges } = this;
    const bins = binColumn();
    this.rowCount = values.length;
    const searched = place(values.length, { values, start, scale, guide, bins });
    for (let index = 0; index < searched.length; index++)
      bins[searched[index]] = binOf(edges, values[searched[index]]) + ROUNDER;
    return searched;
  }

  /** Adds the block's rows to the counts, and the same rows of each column to its sums. */
  addByBin(columns: Float64Array[]): void {
    const terms = [onesColumn(), ...columns];
    for (let first = 0; first < terms.length; first += SUMS.width) {
      const group = terms.slice(first, first + SUMS.width);
      this.tables[first / SUMS.width] ??= this.lease.column(SUMS.records * SUMS.width);
      const sums = this.tables[first / SUMS.width];
      const args: Record<string, Float64Array | number> = {
        sums,
        bins: binColumn(),
        noBin: NO_BIN + ROUNDER,
      };
      for (let field = 0; field < group.length; field++) args[TERM_NAMES[field]] = group[field];
      addLoops[group.length - 1](this.rowCount, args);
    }
  }

  /** By bin. */
  counts(): Float64Array {
    return this.sums(-1);
  }

  /** By bin, of one of the columns given to `addByBin`. */
  sums(column: number): Float64Array {
    const table = this.tables[Math.floor((column + 1) / SUMS.width)];
    const field = (column + 1) % SUMS.width;
    const byBin = new Float64Array(NO_BIN);
    for (let bin = 0; table && bin < NO_BIN; bin++) byBin[bin] = table[bin * SUMS.width + field];
    return byBin;
  }

  /** For each row of the block, its bin's entry in `table`. */
  lookUp(table: Float64Array): Float64Array {
    const bins = binColumn();
    const entries = new Float64Array(this.rowCount);
    for (let row = 0; row < entries.length; row++) entries[row] = table[(bins[row] - ROUNDER) | 0];
    return entries;
  }

  /** Gives its tables back at once. It cannot be used afterwards. */
  close(): void {
    this.lease.end();
  }

  private fillGuide(): void {
    const { edges, guide } = this;
    let nextEdgeCell = this.cellOf(edges[1]);
    for (let cell = 0, bin = 0; cell < GUIDE.records; cell++) {
      const firstBin = bin;
      while (nextEdgeCell <= cell) nextEdgeCell = this.cellOf(edges[++bin + 1]);
      const isCrowded = bin > firstBin + 1;
      guide[2 * cell] = bin > firstBin ? edges[bin] : -Infinity;
      guide[2 * cell + 1] = (isCrowded ? NO_BIN : bin) + ROUNDER;
    }
  }

  /** Rounds as the loop does, and never falls as the value rises, so that values and edges keep their order. */
  private cellOf(value: number): number {
    return Math.min(Math.max((value - this.start) * this.scale, 0), GUIDE.records - 1) + ROUNDER - ROUNDER;
  }
}
