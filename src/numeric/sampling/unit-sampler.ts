import { fillTwoUniform, fillUniform, streamKey } from "./uniform-block.js";

/** Rows in a block. Stored results depend on it, because each block has its own random stream. */
export const BLOCK_ROWS = 4096;

/** A design of points in the open unit cube. Any rows can be had without those before them. */
export interface UnitSampler {
  /** Writes rows `firstRow…firstRow + count` of one dimension to the start of `target`. */
  fill(dimension: number, firstRow: number, count: number, target: Float64Array): void;
}

const blockDraws = new Float64Array(BLOCK_ROWS);

/** Independent draws. A dimension's draws depend on its name, and not on which other dimensions exist. */
export function randomSampler(key: string, names: string[]): UnitSampler {
  const keys: Int32Array[] = [];
  return {
    fill(dimension, firstRow, count, target) {
      keys[dimension] ??= streamKey(key, names[dimension]);
      for (let done = 0; done < count; ) {
        const skipped = (firstRow + done) % BLOCK_ROWS;
        const takesTwo = skipped === 0 && count - done >= 2 * BLOCK_ROWS;
        const taken = takesTwo ? 2 * BLOCK_ROWS : Math.min(count - done, BLOCK_ROWS - skipped);
        const block = Math.floor((firstRow + done) / BLOCK_ROWS);
        if (takesTwo) {
          fillTwoUniform(keys[dimension], block, BLOCK_ROWS, target.subarray(done));
        } else if (skipped === 0) {
          fillUniform(keys[dimension], block, taken, target.subarray(done));
        } else {
          fillUniform(keys[dimension], block, skipped + taken, blockDraws);
          target.set(blockDraws.subarray(skipped, skipped + taken), done);
        }
        done += taken;
      }
    },
  };
}

/** Rows `firstRow…firstRow + count` of a design, as a new column for each of its first `dimensions`. */
export function drawColumns(
  sampler: UnitSampler,
  dimensions: number,
  count: number,
  firstRow = 0,
): Float64Array[] {
  return Array.from({ length: dimensions }, (_, dimension) => {
    const column = new Float64Array(count);
    sampler.fill(dimension, firstRow, count, column);
    return column;
  });
}
