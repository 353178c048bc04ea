import * as z from "zod";
import { storedEstimate, storedQuantityEstimate, storedRows } from "../show/stored-parts.js";

/** How often parts fail, however rarely, and why. */
export const storedReliability = z.object({
  kind: z.literal("reliability"),
  /** The share of the parts that is invalid or breaks any constraint. */
  failure: storedEstimate,
  /** The same for each stated constraint, by its index. NaN where some part fails it, but too few to count. */
  rates: z.array(storedEstimate.extend({ constraint: z.int() })),
  invalid: storedEstimate,
  /** One row: the part with every input at its median. */
  median: storedRows.optional(),
  /** One row: the likeliest of the parts that were seen to fail. */
  likeliest: storedRows.optional(),
  /** For each input; empty where the failing parts are like all others. */
  importance: z.array(storedQuantityEstimate),
  /** The inputs that no constraint depends on. */
  unused: z.array(z.int()),
});
export type ReliabilityFinding = z.infer<typeof storedReliability>;
