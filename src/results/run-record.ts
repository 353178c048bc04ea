import type { Status } from "../findings/kind.js";
import type { StepRecord } from "../findings/outcome.js";
import type { Problem } from "../problem/problem.js";
import type { LoadedModel } from "../study/study-files.js";
import type { ChosenStep } from "./chosen-steps.js";

/** A study as it was run. */
export interface StudyRecord {
  name: string;
  description?: string;
  /** The study file, as typed. */
  text: string;
  /** The values that `--set` fixed, as typed. */
  overrides: [name: string, value: string][];
  problem: Problem;
  models: LoadedModel[];
  /** From reading it. */
  warnings: string[];
  chosenSteps?: ChosenStep[];
}

/** All that a run found, in SI. Every file and every answer is made from this alone. */
export interface RunRecord {
  study: StudyRecord;
  status: Status;
  steps: StepRecord[];
}
