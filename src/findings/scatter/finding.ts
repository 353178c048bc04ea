import type { DrawPlan } from "../../engine/draws.js";
import type { Rows } from "../../engine/rows.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Slot } from "../../problem/problem.js";
import type { SpecLimits } from "../../problem/requirements/bounds.js";

export const QUANTILE_LEVELS: readonly number[] = [0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999];

export interface OutputStatistics {
  slot: Slot;
  mean: number;
  sd: number;
  min: number;
  max: number;
  /** At `QUANTILE_LEVELS`. */
  quantiles: number[];
  /** For charts: quantiles at equal steps from level 0 to 1, of the first `sampleCount` valid samples. */
  curve: { sampleCount: number; quantiles: number[] };
}

/** What one constraint allows a quantity, beside that quantity's scatter. */
export interface Capability extends SpecLimits {
  constraint: number;
  mean: number;
  sd: number;
  /** Where it is clearly not normal. */
  shape?: "skewed" | "long-tailed" | "short-tailed";
}

/** What samples show of the outputs' spread, and of the share of parts that pass. */
export interface ScatterFinding {
  kind: "scatter";
  samples: Rows;
  /** How they were drawn. A record of format 1 does not say. */
  sampling?: DrawPlan["sampling"];
  statistics?: OutputStatistics[];
  yield?: Estimate;
  /** One for each of the problem's constraints. */
  passRates?: Estimate[];
  capabilities?: Capability[];
}
