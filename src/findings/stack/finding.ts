import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";
import { storedLimits, storedRows } from "../show/stored-parts.js";

const span = z.object({ low: anyNumber, high: anyNumber });
export type Span = z.infer<typeof span>;

/** `nominal` has every input in the middle of its range, and `drawing` every tolerance at its nominal size. */
const outputStack = z.object({
  slot: z.int(),
  nominal: anyNumber,
  drawing: anyNumber.optional(),
  worst: span,
  rss: span,
});
export type OutputStack = z.infer<typeof outputStack>;

/** The part with the least margin in a constraint, of all that were tried. */
const worstPart = z.object({
  /** Its index. */
  constraint: z.int(),
  row: storedRows,
  /** Where the search has not settled: the least margin that any part is taken to have. −Infinity if it was thin. */
  leastMargin: anyNumber.optional(),
});
export type WorstPart = z.infer<typeof worstPart>;

/** How far the outputs move within the limits of the inputs. */
export const storedStack = z.object({
  kind: z.literal("stack"),
  /** One row: the design with its statistics, and the uncertain inputs at their medians. */
  design: storedRows,
  outputs: z.array(outputStack),
  limits: z.array(storedLimits),
  /** For each constraint that scatters. */
  worstParts: z.array(worstPart),
  /** The `maxEvaluations` that would give the full search. */
  fullBudget: z.int().optional(),
  /** A part within the limits that is invalid, if one was found. */
  invalidPart: storedRows.optional(),
});
export type StackFinding = z.infer<typeof storedStack>;
