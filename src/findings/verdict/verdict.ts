// The one place that decides what is met, failed or not confirmed. The terminal, the report and the workbook only show it.

import { kindOf } from "../index.js";
import type { Status } from "../kind.js";
import type { StepRecord } from "../outcome.js";
import { type Check, type Evidence, type Grade, isNews, type Verdict } from "./grade.js";

const WORST_FIRST: Grade[] = ["failed", "unconfirmed", "met"];

const STATUS_NEWS: Record<Status, Check[]> = {
  complete: [],
  failed: [{ grade: "failed", reason: "The run failed." }],
  infeasible: [
    { grade: "failed", reason: "No design meets all the constraints. Do not build the nearest one." },
  ],
  interrupted: [
    {
      grade: "unconfirmed",
      reason: "The run was interrupted. These are the results so far, and they may change.",
    },
  ],
};

/** The codes of the warnings beside which no answer can be called confirmed. */
const DOUBTS = ["crashed-rows", "unsure-tail"];

export function evidenceOf(step: StepRecord): Evidence[] {
  if (step.status === "failed") return [];
  return step.findings.flatMap((finding) => kindOf(finding).evidence?.(finding, step) ?? []);
}

/**
 * A failure stands, and so does a doubt. Else many parts settle the matter, and few of them take nothing from what the
 * design has shown.
 */
function combine(evidence: Evidence[], index: number): Check | undefined {
  const ofDesign = evidence.find(({ offered }) => offered)?.checks[index];
  const all = evidence.flatMap(({ checks }) => checks[index] ?? []);
  const failure = all.findLast(({ grade }) => grade === "failed");
  if (failure) return failure;
  const doubt = evidence.flatMap(({ doubts = [] }) => doubts).find(({ constraint }) => constraint === index);
  if (doubt) return { grade: "unconfirmed", reason: doubt.reason };
  const settled = all.find(({ grade, isConclusive }) => grade === "met" && isConclusive);
  if (settled) return { ...settled, isBinding: settled.isBinding || ofDesign?.isBinding };
  const open = all.filter(({ grade }) => grade === "unconfirmed");
  return ofDesign ?? open.find(({ isConclusive }) => isConclusive) ?? open.at(0) ?? all.at(0);
}

/** Judges a run by its steps so far. */
export function verdictOf(steps: StepRecord[]): Verdict {
  const { problem, status } = steps[steps.length - 1];
  const all = steps.flatMap(evidenceOf);
  const evidence = all.slice(
    Math.max(
      0,
      all.findLastIndex(({ offered }) => offered),
    ),
  );
  const checks = problem.constraints.map((_, index) => combine(evidence, index));
  const doubts = steps.flatMap(({ warnings }) => warnings).filter(({ code }) => DOUBTS.includes(code));
  const news: Check[] = [
    ...evidence.flatMap((each) => each.news ?? []),
    ...STATUS_NEWS[status],
    ...doubts.map(({ text }): Check => ({ grade: "unconfirmed", reason: text })),
    ...checks
      .filter((check, index) => isNews(problem.constraints[index], check))
      .flatMap((check) => check ?? []),
  ];
  const ordered = WORST_FIRST.flatMap((grade) => news.filter((each) => each.grade === grade));
  const reasons = [...new Set(ordered.flatMap(({ reason }) => reason ?? []))];
  return { grade: ordered.at(0)?.grade, reasons, checks, design: evidence.at(0)?.offered };
}

/** The verdict in whose light a step is shown: the run's, unless a later step offers another design. */
export function verdictAt(steps: StepRecord[], index: number): Verdict {
  const next = steps.findIndex(
    (step, other) => other > index && evidenceOf(step).some(({ offered }) => offered),
  );
  return verdictOf(next < 0 ? steps : steps.slice(0, next));
}
