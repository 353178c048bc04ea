import type { Outcome } from "../drivers/outcome.js";
import type { LoadedModel } from "../study/model-sources.js";
import type { Problem } from "../study/problem.js";

export type Status = "complete" | "infeasible" | "interrupted" | "failed";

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
}

export interface StepRecord {
  driver: string;
  isSearch: boolean;
  /** The study's problem as this step saw it: after a search, held or started at the best design. */
  problem: Problem;
  evaluations: number;
  status: Status;
  outcome: Outcome;
}

/** All that a run found, in SI. Every file and every answer is made from this alone. */
export interface RunRecord {
  study: StudyRecord;
  status: Status;
  steps: StepRecord[];
}
