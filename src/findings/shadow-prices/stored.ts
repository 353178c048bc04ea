import * as z from "zod";
import { anyNumber, storing } from "../../problem/schema.js";
import type { ShadowPricesFinding } from "./finding.js";

export const storedShadowPrices = storing<ShadowPricesFinding>()(
  z.object({
    kind: z.literal("shadow-prices"),
    prices: z.array(z.object({ constraint: z.int(), rate: anyNumber, limit: anyNumber })),
  }),
);
