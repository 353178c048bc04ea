import type { Rows } from "../../engine/rows.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { designSlots } from "../../problem/queries.js";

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

/** The share of the best design's parts that fails a constraint, where that is too small for samples to count. */
export interface CheckedTail extends Estimate {
  constraint: number;
}

/** Designs that were evaluated, and perhaps ranked. */
export interface DesignFinding extends ListedDesigns {
  kind: "design";
  feasibleCount?: number;
  front?: Rows;
  history?: History;
  /**
   * One row: the best design again, with its statistics taken on `samples` fresh samples. Where that breaks a
   * constraint, `errors` has the half-width of each margin's 95 % interval.
   */
  recheck?: { samples: number; row: Rows; errors?: number[]; tails?: CheckedTail[] };
  tableRows?: TableRows;
}

export function inputsOf({ designInputs }: ListedDesigns, problem: Problem): Slot[] {
  return designInputs ?? designSlots(problem);
}
