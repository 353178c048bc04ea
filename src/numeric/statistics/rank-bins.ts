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

/** Among a power of two of edges. A binary search without branches, which random values would make the processor mispredict. */
export function binOf(edges: Float64Array, value: number): number {
  let bin = 0;
  for (let step = edges.length >> 1; step > 0; step >>= 1) bin += +(value >= edges[bin + step]) * step;
  return bin;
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
