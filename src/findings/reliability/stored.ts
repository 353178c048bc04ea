import * as z from "zod";
import { storing } from "../../problem/schema.js";
import { storedEstimate, storedQuantityEstimate, storedRows } from "../show/stored-parts.js";
import type { ReliabilityFinding } from "./finding.js";

export const storedReliability = storing<ReliabilityFinding>()(
  z.object({
    kind: z.literal("reliability"),
    failure: storedEstimate,
    rates: z.array(storedEstimate.extend({ constraint: z.int() })),
    invalid: storedEstimate,
    median: storedRows.optional(),
    likeliest: storedRows.optional(),
    importance: z.array(storedQuantityEstimate),
    unused: z.array(z.int()),
  }),
);
