import * as z from "zod";
import { FAMILY_NAMES } from "../../numeric/probability/fit-distribution.js";
import { anyNumber, storing } from "../../problem/schema.js";
import { storedEstimate } from "../show/stored-parts.js";
import type { DistributionFinding } from "./finding.js";

const input = z.object({
  slot: z.int(),
  family: z.enum(FAMILY_NAMES),
  measurements: z.array(anyNumber),
  location: anyNumber,
  scale: anyNumber,
  b10: storedEstimate,
  andersonDarling: anyNumber,
  isPoor: z.boolean(),
});

export const storedDistribution = storing<DistributionFinding>()(
  z.object({ kind: z.literal("distribution"), inputs: z.array(input) }),
);
