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
    else if (value === last && Number.isFinite(value)) edges[used++] = justAbove(value);
  }
  return edges;
}

function justAbove(value: number): number {
  return value + Math.max(Math.abs(value) * Number.EPSILON, Number.MIN_VALUE);
}

/** A binary search without branches, which random values would make the processor mispredict. */
export function findBins(edges: Float64Array, values: Float64Array, bins: Uint8Array): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let bin = +(value >= edges[64]) << 6;
    bin += +(value >= edges[bin + 32]) << 5;
    bin += +(value >= edges[bin + 16]) << 4;
    bin += +(value >= edges[bin + 8]) << 3;
    bin += +(value >= edges[bin + 4]) << 2;
    bin += +(value >= edges[bin + 2]) << 1;
    bins[row] = bin + +(value >= edges[bin + 1]);
  }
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
