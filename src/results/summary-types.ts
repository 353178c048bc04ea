import type { Sections } from "../findings/index.js";
import type { Status } from "../findings/kind.js";
import type { Figure, Interval } from "../findings/show/figures.js";
import type { Grade } from "../findings/verdict/grade.js";
import type { ChosenStep } from "./chosen-steps.js";

export const SUMMARY_FORMAT = 1;

export interface StepSummary extends Sections {
  driver: string;
  evaluations: number;
  invalid: { reason: string; count: number }[];
  warnings: string[];
}

export interface GradedConstraint {
  text: string;
  name?: string;
  grade: Grade;
  case?: string;
  /** Where it rests on an estimate. */
  margin?: Interval;
}

export interface LimitSummary {
  name: string;
  model: string;
  grade: Grade | "waived";
  margin: Figure;
  unit: string;
}

/** Numbers are in the `units` given. The top level has the last step's sections of each kind. */
export interface Summary extends Sections, Omit<StepSummary, "driver"> {
  format: typeof SUMMARY_FORMAT;
  study: string;
  seed: number;
  status: Status;
  /** Left out where the study asks for no decision. `reasons` has the worst news first. */
  verdict?: { grade: Grade; reasons: string[]; constraints: GradedConstraint[] };
  /** The limits that the models declare. */
  limits?: LimitSummary[];
  /** Of a study without a driver. */
  chosenSteps?: ChosenStep[];
  units: Record<string, string>;
  steps: StepSummary[];
}
