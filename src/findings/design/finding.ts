import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";
import { storedQuantityEstimate, storedRows } from "../show/stored-parts.js";

/** How a search progressed: its best feasible objective value, or its front's hypervolume. */
const history = z.object({
  measure: z.enum(["objective", "hypervolume"]),
  points: z.array(z.object({ evaluations: z.int(), value: anyNumber })),
});
export type History = z.infer<typeof history>;

/** A column of a user's table that no quantity takes, passed through to the results. */
const extraColumn = z.object({ header: z.string(), cells: z.array(z.string()) });
export type ExtraColumn = z.infer<typeof extraColumn>;

/** How the rows of a user's table fared. A row is known by its line in the file. */
const tableRows = z.object({
  /** The rows are conditions that one design must stand, and not candidates to choose from. */
  isCheck: z.boolean(),
  /** The first of those that are invalid or break a constraint. */
  failingLines: z.array(z.int()),
  /** What the table calls them, if it has a column of names. */
  failingNames: z.array(z.string()).optional(),
  /** For each constraint, by its index: the row with the least margin, and where that stands. */
  hardest: z.array(z.object({ constraint: z.int(), row: storedRows, place: z.string() })).optional(),
  /** By constraint: how many valid rows break it. */
  breaches: z.array(z.int()),
  /** `otherCells` are pairs of a header and a cell. */
  best: z.object({ line: z.int(), otherCells: z.array(z.tuple([z.string(), z.string()])) }).optional(),
});
export type TableRows = z.infer<typeof tableRows>;

/** The content of designs.csv, and the one design that stands out. */
export const storedListedDesigns = z.object({
  /** One row: the best design, a front's knee, or the nearest to feasible. */
  best: storedRows.optional(),
  designs: storedRows.optional(),
  /** The quantities to list before the outputs, if not the variables. */
  designInputs: z.array(z.int()).optional(),
  extraColumns: z.array(extraColumn).optional(),
});
export type ListedDesigns = z.infer<typeof storedListedDesigns>;

/** Designs that were evaluated, and perhaps ranked. */
export const storedDesign = storedListedDesigns.extend({
  kind: z.literal("design"),
  feasibleCount: z.int().optional(),
  front: storedRows.optional(),
  history: history.optional(),
  /** One row: the best design again, with its statistics as the assessment has them, from `samples` fresh samples. */
  recheck: z.object({ samples: z.int(), row: storedRows }).optional(),
  /** Those results of the best design that are estimates, with their intervals. */
  estimates: z.array(storedQuantityEstimate).optional(),
  tableRows: tableRows.optional(),
});
export type DesignFinding = z.infer<typeof storedDesign>;
