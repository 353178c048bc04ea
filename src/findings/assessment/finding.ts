import type { Rows } from "../../engine/rows.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { QuantityEstimate } from "../show/figures.js";
import type { Grade } from "../verdict/grade.js";

/** A constraint's margin in SI, with the interval that all doubts together leave it. */
export interface AssessedMargin extends Estimate {
  constraint: number;
  /** The index of the design or part in `rows`. */
  row: number;
  /** Where that stands in a table. */
  place?: string;
  grade: Grade;
  /** Where it is not confirmed: why, and what would settle it. */
  doubt?: string;
  /** Measurements or a fit lie behind it, whose error no count of parts shows. */
  restsOnData?: boolean;
  /** It reads a model with inputs that scatter, and is yet the same for all parts. */
  isSteady?: boolean;
  /** It is of the part that decides, among many that the assessment has drawn. */
  isDrawn?: boolean;
}

/** How sure the margins of a step's design are. */
export interface AssessmentFinding {
  kind: "assessment";
  /** One row each, with every statistic at its best value. */
  rows: Rows[];
  margins: AssessedMargin[];
  /** Otherwise the rows are those of a table, or of several designs, that come nearest to each limit. */
  isOfOneDesign: boolean;
  /** Where the step lists no design: those of its results that are estimates, with their intervals. */
  estimates?: QuantityEstimate[];
}
