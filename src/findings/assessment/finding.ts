import * as z from "zod";
import { storedEstimate, storedQuantityEstimate, storedRows } from "../show/stored-parts.js";

/** A constraint's margin in SI, with the interval that all doubts together leave it. */
const margin = storedEstimate.extend({
  constraint: z.int(),
  /** The index of the design or part in `rows`. */
  row: z.int(),
  /** Where that stands in a table. */
  place: z.string().optional(),
  grade: z.enum(["met", "unconfirmed", "failed"]),
  /** Where it is not confirmed: why, and what would settle it. */
  doubt: z.string().optional(),
  /** Measurements or a fit lie behind it, whose error no count of parts shows. */
  restsOnData: z.boolean().optional(),
  /** It reads a model with inputs that scatter, and is yet the same for all parts. */
  isSteady: z.boolean().optional(),
  /** It is of the part that decides, among many that the assessment has drawn. */
  isDrawn: z.boolean().optional(),
});
export type AssessedMargin = z.infer<typeof margin>;

/** How sure the margins of a step's design are. */
export const storedAssessment = z.object({
  kind: z.literal("assessment"),
  /** One row each, with every statistic at its best value. */
  rows: z.array(storedRows),
  margins: z.array(margin),
  /** Otherwise the rows are those of a table, or of several designs, that come nearest to each limit. */
  isOfOneDesign: z.boolean(),
  /** Where the step lists no design: those of its results that are estimates, with their intervals. */
  estimates: z.array(storedQuantityEstimate).optional(),
});
export type AssessmentFinding = z.infer<typeof storedAssessment>;
