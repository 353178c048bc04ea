// Importance sampling with the same few numbers for every design. The samples move with the centres, so that the
// estimate changes smoothly where a count of fixed samples would jump.

import { fastNormalQuantile } from "../probability/normal.js";
import { slicedSobolSampler } from "../sampling/sliced-designs.js";
import { drawColumns } from "../sampling/unit-sampler.js";
import { addInto, dot, norm, sumOf } from "../sums.js";
import type { NormalPoint } from "./limit-state.js";

/** Points as columns, one for each dimension. */
export type PointColumns = Float64Array[];

/** A centre whose density is this far below the standard one, in logarithms, adds nothing to the mixture. */
const NO_SHARE = -15;

export class ShiftedSamples {
  /** The first is the place along the way to a centre, which Sobol points stratify best. */
  private readonly normals: PointColumns;

  constructor(
    key: string,
    dimensions: number,
    readonly count: number,
  ) {
    const sampler = slicedSobolSampler(key, dimensions + 1, count);
    this.normals = drawColumns(sampler, dimensions + 1, count).map((column) =>
      column.map(fastNormalQuantile),
    );
  }

  /** Standard normal points around each centre in turn. */
  around(centres: NormalPoint[]): PointColumns {
    const { count } = this;
    const [places, ...others] = this.normals;
    const columns = others.map(() => new Float64Array(count * centres.length));
    for (const [index, centre] of centres.entries()) {
      const distance = norm(centre);
      const shifts = new Float64Array(count).fill(distance);
      addInto(shifts, places);
      for (const [dimension, column] of others.entries())
        addInto(shifts, column, -centre[dimension] / distance);
      for (const [dimension, column] of columns.entries()) {
        const part = column.subarray(index * count, (index + 1) * count);
        part.set(others[dimension]);
        addInto(part, shifts, centre[dimension] / distance);
      }
    }
    return columns;
  }

  /** `columns` are those from `around`. Each is weighed against all centres, so that overlapping regions count once. */
  weightsOf(centres: NormalPoint[], columns: PointColumns, fails: Uint8Array): Float64Array {
    const weights = new Float64Array(fails.length);
    const logRatios = new Float64Array(fails.length);
    for (const centre of centres) {
      logRatios.fill(-dot(centre, centre) / 2);
      for (const [dimension, column] of columns.entries()) addInto(logRatios, column, centre[dimension]);
      for (let row = 0; row < fails.length; row++) {
        if (fails[row] && logRatios[row] > NO_SHARE) weights[row] += Math.exp(logRatios[row]);
      }
    }
    for (let row = 0; row < fails.length; row++) {
      if (weights[row] > 0) weights[row] = 1 / (weights[row] * this.count);
    }
    return weights;
  }
}

/** The weighted mean of rows `from…to`. Undefined where none of them fails. */
export function meanOfRows(
  columns: PointColumns,
  weights: Float64Array,
  from: number,
  to: number,
): NormalPoint | undefined {
  const own = weights.subarray(from, to);
  const total = sumOf(own);
  return total > 0
    ? Float64Array.from(columns, (column) => dot(column.subarray(from, to), own) / total)
    : undefined;
}
