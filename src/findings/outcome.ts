import type { NoteCounts } from "../engine/notes.js";
import type { Columns, Rows } from "../engine/rows.js";
import type { Estimate } from "../numeric/statistics/interval.js";
import type { Slot } from "../problem/problem.js";
import type { Revision } from "../problem/revision.js";
import { type Finding, type FindingOf, type KindName, kindOf } from "./index.js";
import type { ChosenDesign, StepFacts } from "./kind.js";
import type { Passage } from "./show/passage.js";
import type { Verdict } from "./verdict/grade.js";
import type { Warning } from "./warning.js";

/** What some work shows of one statistic of a design. */
export interface Sighting extends Estimate {
  slot: Slot;
  /** How many plain samples it takes the place of. */
  samples: number;
  /** Its samples were aimed at a tail, or it comes from a search for an extreme. */
  isAimed?: boolean;
  /** Why its interval is wider than usual, as sentences. */
  doubt?: string;
}

/** Many designs that must all meet the constraints, such as the rows of a table. */
export interface Conditions {
  inputs: Columns;
  /** Such as "in the row cold start". */
  placeOf(row: number): string;
}

/** What a step hands to its assessment, or to the later steps. It is not stored. */
export interface Leads {
  revision?: Revision;
  sightings?: Sighting[];
  conditions?: Conditions;
  /** Some of the parts that it has drawn, with their places in the distributions. */
  parts?: Rows;
}

/** What a driver gives back. */
export interface Outcome extends Leads {
  notes: NoteCounts;
  warnings: Warning[];
  /** Why the step has no answer, beyond every row being invalid. */
  failure?: string;
  findings: Finding[];
}

export interface StepRecord extends StepFacts, Omit<Outcome, keyof Leads> {}

export function findingOf<Name extends KindName>(
  { findings }: Outcome,
  kind: Name,
): FindingOf<Name> | undefined {
  return findings.find((finding) => finding.kind === kind) as FindingOf<Name> | undefined;
}

export function chosenDesign(step: StepRecord): ChosenDesign | undefined {
  return step.findings.map((finding) => kindOf(finding).chosen?.(finding, step)).find(Boolean);
}

/** A passage that is only a list is left out where that is empty. */
export function passagesOf(step: StepRecord, verdict: Verdict): Passage[] {
  if (step.status === "failed") return [];
  return step.findings
    .flatMap((finding) => kindOf(finding).passages(finding, step, verdict))
    .filter(({ entries, headline, lines }) => entries?.length !== 0 || headline || lines);
}
