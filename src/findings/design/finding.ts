import type { Rows } from "../../engine/rows.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { designSlots } from "../../problem/queries.js";
import type { QuantityEstimate } from "../show/figures.js";

/** How a search progressed: its best feasible objective value, or its front's hypervolume. */
export interface History {
  measure: "objective" | "hypervolume";
  points: { evaluations: number; value: number }[];
}

/** A column of a user's table that no quantity takes, passed through to the results. */
export interface ExtraColumn {
  header: string;
  cells: string[];
}

/** How the rows of a user's table fared. A row is known by its line in the file. */
export interface TableRows {
  /** The rows are conditions that one design must stand, and not candidates to choose from. */
  isCheck: boolean;
  /** The first of those that are invalid or break a constraint. */
  failingLines: number[];
  /** What the table calls them, if it has a column of names. */
  failingNames?: string[];
  /** For each constraint, by its index: the row with the least margin, and where that stands. */
  hardest?: { constraint: number; row: Rows; place: string }[];
  /** By constraint: how many valid rows break it. */
  breaches: number[];
  best?: { line: number; otherCells: [header: string, cell: string][] };
}

/** The content of designs.csv, and the one design that stands out. */
export interface ListedDesigns {
  /** One row: the best design, a front's knee, or the nearest to feasible. */
  best?: Rows;
  designs?: Rows;
  /** The quantities to list before the outputs, if not the variables. */
  designInputs?: Slot[];
  extraColumns?: ExtraColumn[];
}

/** Designs that were evaluated, and perhaps ranked. */
export interface DesignFinding extends ListedDesigns {
  kind: "design";
  feasibleCount?: number;
  front?: Rows;
  history?: History;
  /** One row: the best design again, with its statistics as the assessment has them, from `samples` fresh samples. */
  recheck?: { samples: number; row: Rows };
  /** Those results of the best design that are estimates, with their intervals. */
  estimates?: QuantityEstimate[];
  tableRows?: TableRows;
}

export function inputsOf({ designInputs }: ListedDesigns, problem: Problem): Slot[] {
  return designInputs ?? designSlots(problem);
}
