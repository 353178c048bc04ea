import type { Sections } from "../findings/index.js";
import type { Status } from "../findings/kind.js";
import type { Grade } from "../findings/verdict/grade.js";

export const SUMMARY_FORMAT = 1;

export interface StepSummary extends Sections {
  driver: string;
  evaluations: number;
  invalid: { reason: string; count: number }[];
  warnings: string[];
}

/** Numbers are in the `units` given. The top level has the last step's sections of each kind. */
export interface Summary extends Sections, Omit<StepSummary, "driver"> {
  format: typeof SUMMARY_FORMAT;
  study: string;
  seed: number;
  status: Status;
  /** Left out where the study asks for no decision. `reasons` has the worst news first. */
  verdict?: { grade: Grade; reasons: string[]; constraints: { text: string; grade: Grade; case?: string }[] };
  units: Record<string, string>;
  steps: StepSummary[];
}
