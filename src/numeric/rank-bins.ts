export const BIN_COUNT = 128;

/**
 * Bins that each hold about the same share of a sample, whatever its shape. Bin b holds the values from
 * `edges[b]` up to, but without, `edges[b + 1]`. Unused edges are NaN, which no value reaches.
 */
export function equalShareEdges(sorted: Float64Array): Float64Array {
  const edges = new Float64Array(BIN_COUNT).fill(Number.NaN);
  edges[0] = -Infinity;
  let used = 1;
  for (let bin = 1; bin < BIN_COUNT && sorted.length > 0; bin++) {
    const value = sorted[Math.floor((bin * sorted.length) / BIN_COUNT)];
    const last = edges[used - 1];
    if (value > last) edges[used++] = value;
    // A value that fills a whole bin is a tie in rank, and gets a bin to itself.
    else if (value === last && value < Infinity) edges[used++] = justAbove(value);
  }
  return edges;
}

function justAbove(value: number): number {
  if (value === -Infinity) return -Number.MAX_VALUE;
  return value + Math.max(Math.abs(value) * Number.EPSILON, Number.MIN_VALUE);
}

/** A binary search without branches, which random values would make the processor mispredict. */
export function binOf(edges: Float64Array, value: number): number {
  let bin = 0;
  for (let step = BIN_COUNT / 2; step > 0; step >>= 1) bin += +(value >= edges[bin + step]) * step;
  return bin;
}

const GUIDE_CELLS = 2048;
/** Marks a cell that holds more than one edge. */
const CROWDED = 255;

/** Writes the bin of each value. */
export type BinFinder = (values: Float64Array, bins: Uint8Array) => void;

interface Guide {
  edges: Float64Array;
  start: number;
  scale: number;
  /** For each cell of equal width: the last bin that begins in an earlier cell. */
  firstBins: Uint8Array;
}

/** Never falls as the value rises, rounding included, so that values and edges keep their order. */
function cellOf(value: number, start: number, scale: number): number {
  const position = (value - start) * scale;
  if (position >= GUIDE_CELLS) return GUIDE_CELLS - 1;
  return position > 0 ? position | 0 : 0;
}

function findBins({ edges, start, scale, firstBins }: Guide, values: Float64Array, bins: Uint8Array): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const first = firstBins[cellOf(value, start, scale)];
    bins[row] = first === CROWDED ? binOf(edges, value) : first + +(value >= edges[first + 1]);
  }
}

/** The same as `binOf`, but a guide table (Chen and Asau, 1974) leaves most values one comparison. */
export function binFinder(edges: Float64Array): BinFinder {
  const finite = edges.filter(Number.isFinite);
  const start = finite.at(0) ?? 0;
  const width = (finite.at(-1) ?? 0) - start;
  const scale = width > 0 && Number.isFinite(width + GUIDE_CELLS / width) ? (GUIDE_CELLS - 1) / width : 1;
  const edgesInCell = new Uint8Array(GUIDE_CELLS);
  for (const edge of edges.subarray(1)) if (!Number.isNaN(edge)) edgesInCell[cellOf(edge, start, scale)]++;
  const firstBins = new Uint8Array(GUIDE_CELLS);
  for (let cell = 0, bin = 0; cell < GUIDE_CELLS; bin += edgesInCell[cell++])
    firstBins[cell] = edgesInCell[cell] > 1 ? CROWDED : bin;
  const guide = { edges: Float64Array.of(...edges, Number.NaN), start, scale, firstBins };
  return (values, bins) => findBins(guide, values, bins);
}

/** For each bin, the share of the sample below its middle. */
export function middleRanks(counts: Float64Array): Float64Array {
  const total = counts.reduce((sum, count) => sum + count, 0);
  let below = 0;
  return counts.map((count) => {
    below += count;
    return (below - count / 2) / total;
  });
}
