import * as z from "zod";
import { FAMILY_NAMES } from "../../numeric/probability/families.js";
import { anyNumber, storedCensored } from "../../problem/problem.js";
import { storedEstimate } from "../show/stored-parts.js";

const fittedInput = z.object({
  slot: z.int(),
  family: z.enum(FAMILY_NAMES),
  /** The exact ones, in ascending order. */
  measurements: z.array(anyNumber),
  censored: storedCensored.optional(),
  location: anyNumber,
  scale: anyNumber,
  /** The value that 10 % lie below. */
  b10: storedEstimate,
  andersonDarling: anyNumber,
  isPoor: z.boolean(),
});
export type FittedInput = z.infer<typeof fittedInput>;

/** The distributions that the study fits to measurements. */
export const storedDistribution = z.object({ kind: z.literal("distribution"), inputs: z.array(fittedInput) });
export type DistributionFinding = z.infer<typeof storedDistribution>;
