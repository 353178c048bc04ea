import * as z from "zod";
import { anyNumber, storing } from "../../problem/schema.js";
import { storedEstimate, storedLimits, storedRows } from "../show/stored-parts.js";
import type { ScatterFinding } from "./finding.js";

const statistics = z.object({
  slot: z.int(),
  mean: anyNumber,
  sd: anyNumber,
  min: anyNumber,
  max: anyNumber,
  quantiles: z.array(anyNumber),
  curve: z.object({ sampleCount: z.int(), quantiles: z.array(anyNumber) }),
});

const capability = storedLimits.extend({
  constraint: z.int(),
  mean: anyNumber,
  sd: anyNumber,
  shape: z.enum(["skewed", "long-tailed", "short-tailed"]).optional(),
});

export const storedScatter = storing<ScatterFinding>()(
  z.object({
    kind: z.literal("scatter"),
    samples: storedRows,
    sampling: z.enum(["random", "latin-hypercube", "sobol"]).optional(),
    statistics: z.array(statistics).optional(),
    yield: storedEstimate.optional(),
    passRates: z.array(storedEstimate).optional(),
    capabilities: z.array(capability).optional(),
  }),
);
