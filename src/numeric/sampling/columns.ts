import { indexesTo } from "../indexes.js";
import type { UnitSampler } from "./unit-sampler.js";

/** Some points of a design, as a column for each of its first dimensions. */
export function sampleColumns(
  sampler: UnitSampler,
  dimensions: number,
  count: number,
  firstRow = 0,
): Float64Array[] {
  return indexesTo(dimensions).map((dimension) => {
    const column = new Float64Array(count);
    sampler.fill(dimension, firstRow, count, column);
    return column;
  });
}
