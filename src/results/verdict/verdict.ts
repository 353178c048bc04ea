// The one place that decides what is met, failed or not confirmed. The terminal, the report and the workbook only show it.
import { counted, formatCount, listed } from "../../drivers/wording.js";
import { invalidCount } from "../../engine/notes.js";
import { sliceRows, validRows } from "../../engine/rows.js";
import type { Estimate } from "../../numeric/interval.js";
import { partConstraints } from "../../study/part-constraints.js";
import type { Constraint } from "../../study/problem.js";
import { slotsOfKind } from "../../study/problem-queries.js";
import { allowedFailures } from "../../study/required-rate.js";
import { formatRate } from "../format.js";
import type { StepRecord } from "../run-record.js";
import { type Check, checkDesign, checkFailures, doesScatter, type Grade } from "./check.js";

export interface Verdict {
  /** Undefined where the study asks for no decision, as a sensitivity study without constraints does. */
  grade?: Grade;
  /** Why it is not met, the worst news first. */
  reasons: string[];
  /** By constraint. Undefined for one that no step has looked at. */
  checks: (Check | undefined)[];
  /** The step whose best design is judged. */
  designStep?: StepRecord;
}

const WORST_FIRST: Grade[] = ["failed", "unconfirmed", "met"];

function complementOf({ value, low, high }: Estimate): Estimate {
  return { value: 1 - value, low: 1 - high, high: 1 - low };
}

/** A table that checks a design offers no design of its own, unless every row of it fails. */
function offersDesign({ status, outcome }: StepRecord): boolean {
  if (status === "failed" || !outcome.best || outcome.calibration) return false;
  return !outcome.tableRows?.isCheck || status === "infeasible";
}

function checkBest({ problem, outcome: { best, recheck } }: StepRecord, index: number): Check | undefined {
  const fresh = recheck && { row: recheck.row, count: recheck.samples, error: recheck.errors?.[index] };
  return (
    best &&
    checkDesign(problem, problem.constraints[index], best, fresh && { ...fresh, name: "fresh samples" })
  );
}

function checkParts(step: StepRecord, index: number): Check | undefined {
  const { problem, outcome, evaluations } = step;
  const constraint = problem.constraints[index];
  const rate = outcome.passRates?.[index];
  if (!rate || constraint.implicit) return undefined;
  const failures = complementOf(rate);
  const allowed = constraint.perPart && allowedFailures(problem, constraint);
  const samples = counted(evaluations, "sample");
  if (allowed && allowed.share > 0) return checkFailures(constraint, failures, allowed.share, samples);
  const isOneDesign = slotsOfKind(problem, "variable").length === 0;
  const first = outcome.samples && sliceRows(validRows(outcome.samples), 0, 1);
  const asksOfEveryPart = allowed || !isOneDesign || doesScatter(problem, constraint);
  if (asksOfEveryPart && failures.value > 0)
    return {
      grade: "failed",
      reason: `${formatRate(failures.value)} of ${samples} fail "${constraint.text}".`,
    };
  if (!isOneDesign || doesScatter(problem, constraint)) return { grade: "met" };
  // It is one number for the whole design, so any sample shows it.
  return first?.count ? checkDesign(problem, constraint, first) : undefined;
}

function checkTableRows({ outcome: { tableRows } }: StepRecord, index: number): Check | undefined {
  if (!tableRows?.isCheck) return undefined;
  return { grade: tableRows.breaches[index] > 0 ? "failed" : "met" };
}

/** A failure stands. Else the samples of a later step settle what a design alone, or fewer samples, left open. */
function checkConstraint(
  designStep: StepRecord | undefined,
  later: StepRecord[],
  index: number,
): Check | undefined {
  const ofDesign = designStep && checkBest(designStep, index);
  const ofParts = later.flatMap((step) => checkParts(step, index) ?? []);
  const ofRows = later.flatMap((step) => {
    const check = checkTableRows(step, index);
    const isOpen = check?.grade === "met" && doesScatter(step.problem, step.problem.constraints[index]);
    const reason = `"${step.problem.constraints[index].text}" is not confirmed: the rows are checked only with the uncertain inputs at their medians.`;
    return isOpen ? { grade: "unconfirmed" as const, reason } : (check ?? []);
  });
  const all = [...ofParts, ...(ofDesign ? [ofDesign] : []), ...ofRows];
  const failure = all.find(({ grade }) => grade === "failed");
  if (failure) return failure;
  const isSettledByParts = later.some(({ problem }) => {
    const constraint = problem.constraints[index];
    return doesScatter(problem, constraint) || (allowedFailures(problem, constraint)?.share ?? 0) > 0;
  });
  const settled = isSettledByParts ? ofParts.find(({ grade }) => grade === "met") : undefined;
  if (settled) return { ...settled, isBinding: settled.isBinding || ofDesign?.isBinding };
  // Few samples in a later step take nothing from what more of them have shown.
  return ofDesign ?? all.find(({ grade }) => grade === "unconfirmed") ?? all.at(0);
}

function failingRowsNews({ problem, evaluations, outcome }: StepRecord): Check[] {
  const { tableRows, feasibleCount = 0 } = outcome;
  const failing = evaluations - feasibleCount;
  if (!tableRows?.isCheck || failing === 0) return [];
  const lines = tableRows.failingLines.map(String);
  if (lines.length < failing) lines.push(`${formatCount(failing - lines.length)} more`);
  const causes = problem.constraints.flatMap(({ text }, index) =>
    tableRows.breaches[index] > 0
      ? `"${text}" is violated in ${counted(tableRows.breaches[index], "row")}.`
      : [],
  );
  const invalid = invalidCount(outcome.notes);
  if (invalid > 0) causes.push(`${counted(invalid, "row")} ${invalid === 1 ? "is" : "are"} invalid.`);
  const share = `${formatCount(failing)} of ${counted(evaluations, "row")} ${failing === 1 ? "fails" : "fail"}`;
  const where = `${failing === 1 ? "line" : "lines"} ${listed(lines)} of the table`;
  return [{ grade: "failed", reason: [`${share}: ${where}.`, ...causes].join(" ") }];
}

function invalidSamplesNews({ problem, evaluations, outcome }: StepRecord): Check[] {
  const share = invalidCount(outcome.notes) / evaluations;
  const [limit] = problem.constraints
    .filter(({ implicit }) => implicit)
    .map((each) => each.inequalities[0].limit);
  const definition = limit === undefined ? undefined : problem.quantities[limit].definition;
  const allowed = definition?.kind === "constant" ? definition.value : 0;
  if (!outcome.yield || share <= allowed) return [];
  const [[reason]] = [...outcome.notes.invalid].sort((a, b) => b[1] - a[1]);
  const found = `${formatRate(share)} of ${counted(evaluations, "sample")} are invalid`;
  return [{ grade: "failed", reason: `${found}: ${reason}.` }];
}

const STATUS_NEWS: Record<StepRecord["status"], Check[]> = {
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

/** Judges a run by its steps so far. */
export function verdictOf(steps: StepRecord[]): Verdict {
  const last = steps[steps.length - 1];
  const designIndex = steps.findLastIndex(offersDesign);
  const designStep = steps[designIndex] as StepRecord | undefined;
  const later = steps.slice(designIndex + 1).filter(({ status }) => status !== "failed");
  const checks = last.problem.constraints.map((_, index) => checkConstraint(designStep, later, index));
  const news = [
    ...steps.slice(Math.max(0, designIndex)).flatMap(failingRowsNews),
    ...STATUS_NEWS[last.status],
    ...later.flatMap(invalidSamplesNews),
    ...checks.filter((check, index): check is Check => isNews(last.problem.constraints[index], check)),
  ];
  const ordered = WORST_FIRST.flatMap((grade) => news.filter((each) => each.grade === grade));
  const reasons = [...new Set(ordered.flatMap(({ reason }) => reason ?? []))];
  return { grade: ordered.at(0)?.grade, reasons, checks, designStep };
}

/** The limit on invalid samples is mentioned only where it is broken. */
export function isNews(constraint: Constraint, check: Check | undefined): check is Check {
  return check !== undefined && !(constraint.implicit && check.grade === "met");
}

/** Whether a yield says anything: some constraint tells one part from another, or some samples are invalid. */
export function hasTellingYield({ problem, outcome }: StepRecord): boolean {
  if (!outcome.yield) return false;
  const varies = slotsOfKind(problem, "variable").length > 0 || invalidCount(outcome.notes) > 0;
  return varies || partConstraints(problem).some((constraint) => doesScatter(problem, constraint));
}
