import { emptyNoteCounts, mergeNoteCounts, type NoteCounts } from "../engine/notes.js";
import { kindOf, type Sections } from "../findings/index.js";
import type { StepRecord } from "../findings/outcome.js";
import { governingCase } from "../findings/show/case-margins.js";
import { withoutGaps } from "../findings/show/figures.js";
import { isNews } from "../findings/verdict/grade.js";
import { verdictOf } from "../findings/verdict/verdict.js";
import { recordedSlots } from "../problem/queries.js";
import type { RunRecord } from "./run-record.js";
import { type StepSummary, SUMMARY_FORMAT, type Summary } from "./summary-types.js";
import { runWarnings, stepWarnings } from "./warnings.js";

function sectionsOf(step: StepRecord): Sections {
  if (step.status === "failed") return {};
  return Object.assign({}, ...step.findings.map((finding) => kindOf(finding).sections(finding, step)));
}

export function listInvalid(notes: NoteCounts): StepSummary["invalid"] {
  return [...notes.invalid].map(([reason, count]) => ({ reason, count })).sort((a, b) => b.count - a.count);
}

/** The last of each section. A constraint keeps its margin from a search beside its pass rate from a later step. */
function lastSections(all: Sections[]): Sections {
  return all.reduce((earlier, later) => {
    const constraints = later.constraints?.map((constraint) => {
      const { text, ...rest } = constraint;
      const before = earlier.constraints?.find((other) => other.text === text);
      return withoutGaps({ text, margin: before?.margin, case: before?.case, cases: before?.cases, ...rest });
    });
    return Object.assign(earlier, later, constraints && { constraints });
  }, {});
}

function unitsOf({ study: { problem }, steps }: RunRecord): Record<string, string> {
  const named = steps.flatMap(({ findings }) =>
    findings.flatMap((each) => kindOf(each).namedSlots?.(each) ?? []),
  );
  const shown = recordedSlots(problem, true).filter(
    (slot) => problem.quantities[slot].section !== "internal",
  );
  const quantities = [...new Set([...shown, ...named])].map((slot) => problem.quantities[slot]);
  return Object.fromEntries(quantities.map(({ name, unit }) => [name, unit.text]));
}

function showVerdict({ study, steps }: RunRecord): Pick<Summary, "verdict"> {
  const { grade, reasons, checks, design } = verdictOf(steps);
  const constraints = study.problem.constraints.flatMap((constraint, index) => {
    const check = checks[index];
    if (!isNews(constraint, check)) return [];
    return withoutGaps({
      text: constraint.text,
      grade: check.grade,
      case: design && governingCase(constraint, design),
    });
  });
  return grade ? { verdict: { grade, reasons, constraints } } : {};
}

export function summarise(run: RunRecord): Summary {
  const sections = run.steps.map(sectionsOf);
  const steps = run.steps.map(
    (step, index): StepSummary => ({
      driver: step.driver,
      evaluations: step.evaluations,
      invalid: listInvalid(step.notes),
      warnings: stepWarnings(step).map(({ text }) => text),
      ...sections[index],
    }),
  );
  const notes = emptyNoteCounts();
  for (const step of run.steps) mergeNoteCounts(notes, step.notes);
  return {
    format: SUMMARY_FORMAT,
    study: run.study.name,
    seed: run.study.problem.seed,
    status: run.status,
    ...showVerdict(run),
    evaluations: steps.reduce((sum, step) => sum + step.evaluations, 0),
    invalid: listInvalid(notes),
    warnings: runWarnings(run).map(({ text }) => text),
    units: unitsOf(run),
    ...lastSections(sections),
    steps,
  };
}
