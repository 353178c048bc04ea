import type { NoteCounts } from "../engine/notes.js";
import type { Rows } from "../engine/rows.js";
import type { Problem, Slot } from "../problem/problem.js";
import type { Column } from "./show/columns.js";
import type { Passage, SheetBlock } from "./show/passage.js";
import type { Evidence, Verdict } from "./verdict/grade.js";
import type { Warning } from "./warning.js";

export type Status = "complete" | "infeasible" | "interrupted" | "failed";

/** Only a finished run's results may replace those of another finished run. */
export function isFinished(status: unknown): boolean {
  return status === "complete" || status === "infeasible";
}

/** What is known of any step, whatever it found. */
export interface StepFacts {
  driver: string;
  isSearch: boolean;
  /** The study's problem as this step saw it: after a search, held or started at the best design. */
  problem: Problem;
  evaluations: number;
  /** Of an interrupted step: how many it was to make, at most. */
  planned?: number;
  /** Of a failed step whose model has refused the design: what is wrong with it, as a sentence. */
  fault?: string;
  /** The fitted constants that it draws from their uncertainty. */
  drawnFit?: Slot[];
  status: Status;
  notes: NoteCounts;
}

/** One row, and the quantities in it that were chosen and not computed. */
export interface ChosenDesign {
  row: Rows;
  inputs: Slot[];
}

/**
 * All that tribopt does with one kind of finding. A finding is plain data, in SI and by slot, with NaN for a value
 * that is undefined. `Sections` is what it adds to summary.json. Of a step that failed, only `tables` is called.
 */
export interface FindingKind<Finding, Sections> {
  sections(finding: Finding, step: StepFacts): Sections;
  /** The CSV files, by name without ".csv". */
  tables?(finding: Finding, step: StepFacts): Record<string, Column[] | undefined>;
  /** The one wording, which the terminal and the report each set in their own way. */
  passages(finding: Finding, step: StepFacts, verdict: Verdict): Passage[];
  /** Blocks for the workbook's first sheet, from the sections of the whole run. */
  sheetBlocks?(sections: Sections, named: (name: string) => string): SheetBlock[];
  /** What it says for or against the constraints. */
  evidence?(finding: Finding, step: StepFacts): Evidence;
  /** The design that it points to. After a search, the later steps run there. */
  chosen?(finding: Finding, step: StepFacts): ChosenDesign | undefined;
  /** Quantities that it names beside those that every row records. The summary gives their units. */
  namedSlots?(finding: Finding): Slot[];
  /** What is to be said about its files. */
  warnings?(finding: Finding, step: StepFacts): Warning[];
}
