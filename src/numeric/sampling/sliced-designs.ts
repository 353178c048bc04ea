import { indexesTo } from "../indexes.js";
import { mix, randomPermutation } from "./permutation.js";
import { randomStream } from "./random.js";
import { rowsInSlice, SLICES } from "./slices.js";
import { sobolSampler } from "./sobol-sequence.js";
import { randomSampler, type UnitSampler } from "./unit-sampler.js";

const BELOW_ONE = 1 - Number.EPSILON / 2;

/** The slices that meet in a stratum each take a different one of its `cellCount` cells. */
function cellWithin(stratum: number, slice: number, cellCount: number, salt: number): number {
  return ((mix(stratum ^ salt) >>> 8) + slice) % cellCount;
}

/** The first of the rows from `firstRow` on that is in a slice, counted from `firstRow`. */
function firstOfSlice(slice: number, firstRow: number): number {
  return (slice - (firstRow % SLICES) + SLICES) % SLICES;
}

/**
 * A sliced Latin hypercube (Qian, 2012) that takes no memory: each dimension has one point in each of `total` equal
 * cells, and each slice has one in every stratum of 8 cells.
 */
export function latinHypercubeSampler(key: string, names: string[], total: number): UnitSampler {
  const jitter = randomSampler(key, names);
  const dimensions = names.map((name) => {
    const stream = randomStream(key, name, "latin-hypercube");
    const orders = Array.from({ length: SLICES }, (_, slice) =>
      randomPermutation(rowsInSlice(slice, total), JSON.stringify([key, name, slice])),
    );
    // Only the first slices reach a short last stratum. Turning the axis keeps them from sharing a corner.
    return { orders, salt: stream.int32(), turn: Math.floor(stream.double() * total) };
  });
  return {
    fill(dimension, firstRow, count, target) {
      const { orders, salt, turn } = dimensions[dimension];
      jitter.fill(dimension, firstRow, count, target);
      for (const [slice, order] of orders.entries()) {
        let index = rowsInSlice(slice, firstRow);
        for (let row = firstOfSlice(slice, firstRow); row < count; row += SLICES) {
          const stratum = order(index++);
          const start = stratum * SLICES;
          const turned = turn + start + cellWithin(stratum, slice, Math.min(SLICES, total - start), salt);
          const cell = turned < total ? turned : turned - total;
          target[row] = Math.min((cell + target[row]) / total, BELOW_ONE);
        }
      }
    },
  };
}

/** One independently scrambled Sobol sequence for each slice. */
export function sobolSlices(key: string, dimensions: number): UnitSampler[] {
  return Array.from({ length: SLICES }, (_, slice) => sobolSampler(`${key}/${slice}`, dimensions));
}

/** Sobol slices whose last digits interlock, so that where `total` is a power of 2 the whole is a Latin hypercube too. */
export function slicedSobolSampler(key: string, dimensions: number, total: number): UnitSampler {
  const sequences = sobolSlices(key, dimensions);
  const jitter = randomSampler(key, indexesTo(dimensions).map(String));
  const stream = randomStream(key, "interlock");
  const salts = Int32Array.from({ length: dimensions }, () => stream.int32());
  const strata = 2 ** Math.ceil(Math.log2(rowsInSlice(0, total)));
  return {
    fill(dimension, firstRow, count, target) {
      jitter.fill(dimension, firstRow, count, target);
      const points = new Float64Array(rowsInSlice(0, count));
      for (const [slice, sequence] of sequences.entries()) {
        sequence.fill(dimension, rowsInSlice(slice, firstRow), points.length, points);
        let index = 0;
        for (let row = firstOfSlice(slice, firstRow); row < count; row += SLICES) {
          const stratum = Math.floor(points[index++] * strata);
          const cell = stratum * SLICES + cellWithin(stratum, slice, SLICES, salts[dimension]);
          target[row] = Math.min((cell + target[row]) / (strata * SLICES), BELOW_ONE);
        }
      }
    },
  };
}
