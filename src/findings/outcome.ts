import type { NoteCounts } from "../engine/notes.js";
import { type Finding, type FindingOf, type KindName, kindOf } from "./index.js";
import type { ChosenDesign, StepFacts } from "./kind.js";
import type { Passage } from "./show/passage.js";
import type { Verdict } from "./verdict/grade.js";
import type { Warning } from "./warning.js";

/** What a driver gives back. */
export interface Outcome {
  notes: NoteCounts;
  warnings: Warning[];
  /** Why the step has no answer, beyond every row being invalid. */
  failure?: string;
  findings: Finding[];
}

export interface StepRecord extends StepFacts, Outcome {}

export function findingOf<Name extends KindName>(
  { findings }: Outcome,
  kind: Name,
): FindingOf<Name> | undefined {
  return findings.find((finding) => finding.kind === kind) as FindingOf<Name> | undefined;
}

export function chosenDesign(step: StepRecord): ChosenDesign | undefined {
  return step.findings.map((finding) => kindOf(finding).chosen?.(finding, step)).find(Boolean);
}

export function passagesOf(step: StepRecord, verdict: Verdict): Passage[] {
  if (step.status === "failed") return [];
  return step.findings.flatMap((finding) => kindOf(finding).passages(finding, step, verdict));
}
