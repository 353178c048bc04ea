import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";

/** What relaxing one binding constraint would gain. */
const price = z.object({
  /** Its index in the problem. */
  constraint: z.int(),
  /** The objective's gain for each unit by which the limit gives way, both in SI. It is never negative. */
  rate: anyNumber,
  /** The value of the limit that binds. */
  limit: anyNumber,
});
export type ShadowPrice = z.infer<typeof price>;

/** The Lagrange multipliers at a search's best design. */
export const storedShadowPrices = z.object({ kind: z.literal("shadow-prices"), prices: z.array(price) });
export type ShadowPricesFinding = z.infer<typeof storedShadowPrices>;
