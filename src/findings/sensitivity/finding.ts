import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";
import { storedEstimate } from "../show/stored-parts.js";

const MEASURES = [
  "first",
  "total",
  "second",
  "muStar",
  "sigma",
  "spearman",
  "elasticity",
  "swing",
  "importance",
  "worstShare",
  "rssShare",
] as const;
export type Measure = (typeof MEASURES)[number];

const sensitivity = storedEstimate.extend({
  output: z.int(),
  /** Two for a second-order index. */
  inputs: z.array(z.int()),
  measure: z.enum(MEASURES),
});
export type Sensitivity = z.infer<typeof sensitivity>;

/** For a tornado chart: an output with one input at each end of its range, and all else nominal. */
const swing = z.object({
  output: z.int(),
  input: z.int(),
  nominal: anyNumber,
  inputLow: anyNumber,
  inputHigh: anyNumber,
  atLow: anyNumber,
  atHigh: anyNumber,
});
export type Swing = z.infer<typeof swing>;

/** How much each input matters to each output. */
export const storedSensitivity = z.object({
  kind: z.literal("sensitivity"),
  rows: z.array(sensitivity),
  swings: z.array(swing).optional(),
});
export type SensitivityFinding = z.infer<typeof storedSensitivity>;
