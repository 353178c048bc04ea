// The one place that decides what is met, failed or not confirmed. The terminal, the report and the workbook only show it.

import { SOME_INVALID } from "../../engine/notes.js";
import type { Problem } from "../../problem/problem.js";
import { sidesOf, upstreamOf } from "../../problem/queries.js";
import { counted, formatCount } from "../../wording/format.js";
import { weighAssessed } from "../assessment/evidence.js";
import { kindOf } from "../index.js";
import type { StepRecord } from "../outcome.js";
import { findingOf } from "../outcome.js";
import type { Check, Evidence, News, Verdict } from "./grade.js";
import { WORST_FIRST } from "./grade.js";

/** The codes of the warnings beside which no answer can be called confirmed. */
const DOUBTS = ["crashed-rows", "unsure-tail", "lack-of-fit"];

function statusNews({ status, isSearch, evaluations, planned, fault }: StepRecord): News[] {
  if (status === "failed") return [{ grade: "failed", reason: fault ?? "The run failed." }];
  if (status === "infeasible")
    return [
      {
        grade: "failed",
        reason: "No design meets all the constraints. Do not build the nearest one.",
        isSummary: true,
      },
    ];
  if (status !== "interrupted") return [];
  const tried = planned
    ? ` after ${formatCount(evaluations)} of ${counted(planned, isSearch ? "design" : "evaluation")}`
    : "";
  const reason = `The run was interrupted${tried}. These are the results so far, and they may change.`;
  return [{ grade: "unconfirmed", reason, isFirst: true }];
}

/** What a step's findings say, with its assessment weighed in. */
export function evidenceOf(step: StepRecord): Evidence[] {
  if (step.status === "failed") return [];
  const all = step.findings.flatMap((finding) => kindOf(finding).evidence?.(finding, step) ?? []);
  const assessment = findingOf(step, "assessment");
  const own = all.find(({ checks }) => checks.length > 0);
  if (assessment && own) {
    for (const margin of assessment.margins)
      own.checks[margin.constraint] = weighAssessed(
        step.problem,
        assessment,
        margin,
        own.checks[margin.constraint],
      );
  }
  if (own && step.drawnFit) own.checks = own.checks.map((check, index) => withFitInDoubt(step, index, check));
  // The designs that a search has not come to may yet pass.
  return step.status === "interrupted" && step.isSearch ? all.map(withoutFailures) : all;
}

/** Draws of a fit that fail may be its error alone. The calibration's own step shows a failure that holds all over its intervals. */
function withFitInDoubt(
  { problem, drawnFit = [] }: StepRecord,
  index: number,
  check?: Check,
): Check | undefined {
  const behind = upstreamOf(problem, sidesOf([problem.constraints[index]]));
  if (check?.grade !== "failed" || !drawnFit.some((slot) => behind.includes(slot))) return check;
  const found = check.reason?.replace('" is violated:', '" is not confirmed:');
  return {
    ...check,
    grade: "unconfirmed",
    isDoubt: true,
    reason: `${found} That includes the fit's uncertainty, which more readings would narrow.`,
  };
}

function withoutFailures(evidence: Evidence): Evidence {
  const open = (check: Check): Check =>
    check.grade === "failed" ? { ...check, grade: "unconfirmed" } : check;
  return {
    ...evidence,
    checks: evidence.checks.map((check) => check && open(check)),
    news: evidence.news?.map(open),
  };
}

/** A failure stands, and so does a doubt. Else the strongest evidence settles the matter, or says why it is open. */
function combine(seen: Check[]): Check | undefined {
  const latest = seen.findLast(({ isOfDesign }) => isOfDesign);
  const all = seen.filter((check) => !check.isOfDesign || check === latest || check.grade === "failed");
  const standing = all.findLast(({ grade }) => grade === "failed") ?? all.findLast(({ isDoubt }) => isDoubt);
  if (standing) return standing;
  const settled = all.filter(({ grade, isConclusive }) => grade === "met" && isConclusive);
  // Of several that are met, the one with the least to spare is the one to show.
  const [tightest] = settled.toSorted(
    (a, b) => (a.margin?.value ?? Infinity) - (b.margin?.value ?? Infinity) || 0,
  );
  if (tightest) return { ...tightest, isBinding: all.some(({ isBinding }) => isBinding) };
  return all.findLast(({ isConclusive }) => isConclusive) ?? all.at(0);
}

/** A caution that one of the models' limits repeats is judged as that limit. */
function cautionNews({ constraints, waived = [] }: Problem, cautions: string[]): News[] {
  const repeated = [...waived, ...constraints.flatMap(({ modelLimit }) => modelLimit ?? [])].flatMap(
    ({ caution }) => caution ?? [],
  );
  return cautions
    .filter((text) => !repeated.some((caution) => text.startsWith(caution)) && !text.startsWith(SOME_INVALID))
    .map((text) => ({
      grade: "unconfirmed",
      reason: `The model may not hold for this design: ${text.replace(/\.$/, "")}. Change the design, or check it in another way.`,
    }));
}

/** Judges a run by its steps so far. */
export function verdictOf(steps: StepRecord[]): Verdict {
  const last = steps[steps.length - 1];
  const { constraints } = last.problem;
  const all = steps.flatMap(evidenceOf);
  const evidence = all.slice(
    Math.max(
      0,
      all.findLastIndex(({ offered }) => offered),
    ),
  );
  const checks = constraints.map((_, index) => combine(evidence.flatMap((each) => each.checks[index] ?? [])));
  const doubts = steps.flatMap(({ warnings }) => warnings).filter(({ code }) => DOUBTS.includes(code));
  const isJudged = checks.some((check, index) => check && !constraints[index].implicit);
  const isChosen = last.problem.objectives.length > 0 && evidence.at(0)?.offered !== undefined;
  const isCleared = isJudged && checks.every((check) => check?.grade !== "failed");
  const own = [...evidence.flatMap((each) => each.news ?? []), ...statusNews(last)];
  const news: News[] = [
    ...own.filter(({ isSummary }) => !(isSummary && isCleared)),
    ...doubts.map(({ text }): News => ({ grade: "unconfirmed", reason: text })),
    ...checks.flatMap((check, index) =>
      check && (!constraints[index].implicit || check.grade !== "met") ? check : [],
    ),
    ...(isJudged || isChosen
      ? cautionNews(
          last.problem,
          evidence.flatMap(({ cautions = [] }) => cautions),
        )
      : []),
  ];
  const ordered = WORST_FIRST.flatMap((grade) => news.filter((each) => each.grade === grade));
  const told = [...ordered.filter(({ isFirst }) => isFirst), ...ordered];
  const reasons = [...new Set(told.flatMap(({ reason }) => reason ?? []))];
  return { grade: ordered.at(0)?.grade, reasons, checks, design: evidence.at(0)?.offered };
}

/** The verdict in whose light a step is shown: the run's, unless a later step offers another design. */
export function verdictAt(steps: StepRecord[], index: number): Verdict {
  const next = steps.findIndex(
    (step, other) => other > index && evidenceOf(step).some(({ offered }) => offered),
  );
  return verdictOf(next < 0 ? steps : steps.slice(0, next));
}
