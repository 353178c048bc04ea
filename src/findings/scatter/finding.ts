import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";
import { storedEstimate, storedLimits, storedRows } from "../show/stored-parts.js";

const statistics = z.object({
  slot: z.int(),
  mean: anyNumber,
  sd: anyNumber,
  min: anyNumber,
  max: anyNumber,
  /** At `QUANTILE_LEVELS`. */
  quantiles: z.array(anyNumber),
  /** For charts: quantiles at equal steps from level 0 to 1, of the first `sampleCount` valid samples. */
  curve: z.object({ sampleCount: z.int(), quantiles: z.array(anyNumber) }),
});
export type OutputStatistics = z.infer<typeof statistics>;

/** What one constraint allows a quantity, beside that quantity's scatter. */
const capability = storedLimits.extend({
  constraint: z.int(),
  mean: anyNumber,
  sd: anyNumber,
  /** Where it is clearly not normal. */
  shape: z.enum(["skewed", "long-tailed", "short-tailed"]).optional(),
});
export type Capability = z.infer<typeof capability>;

/** What samples show of the outputs' spread, and of the share of parts that pass. */
export const storedScatter = z.object({
  kind: z.literal("scatter"),
  samples: storedRows,
  /** How they were drawn. A record of format 1 does not say. */
  sampling: z.enum(["random", "latin-hypercube", "sobol"]).optional(),
  statistics: z.array(statistics).optional(),
  yield: storedEstimate.optional(),
  /** One for each of the problem's constraints. */
  passRates: z.array(storedEstimate).optional(),
  capabilities: z.array(capability).optional(),
});
export type ScatterFinding = z.infer<typeof storedScatter>;
