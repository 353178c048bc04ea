import type { Rows } from "../../engine/rows.js";
import { normalQuantile } from "../../numeric/probability/normal.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Slot } from "../../problem/problem.js";

export interface Importance extends Estimate {
  slot: Slot;
}

/** How often parts fail, however rarely, and why. */
export interface ReliabilityFinding {
  kind: "reliability";
  /** The share of the parts that is invalid or breaks any constraint. */
  failure: Estimate;
  /** The same for each stated constraint, by its index. NaN where some part fails it, but too few to count. */
  rates: (Estimate & { constraint: number })[];
  invalid: Estimate;
  /** One row: the part with every input at its median. */
  median?: Rows;
  /** One row: the likeliest of the parts that were seen to fail. */
  likeliest?: Rows;
  /** For each input; empty where the failing parts are like all others. */
  importance: Importance[];
  /** The inputs that no constraint depends on. */
  unused: Slot[];
}

/** The generalised reliability index β: as many standard deviations as leave the same tail. */
export function reliabilityIndex(failure: number): number {
  if (failure <= 0) return Infinity;
  return failure >= 1 ? -Infinity : -normalQuantile(failure);
}
