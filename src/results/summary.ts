import { emptyNoteCounts, mergeNoteCounts, type NoteCounts } from "../engine/notes.js";
import { marginOf } from "../engine/scores.js";
import { marginSummary } from "../findings/design/kind.js";
import { kindOf, type Sections } from "../findings/index.js";
import type { StepRecord } from "../findings/outcome.js";
import { governingCase } from "../findings/show/case-margins.js";
import { figureOf, intervalOf, unlessEmpty, withoutGaps } from "../findings/show/figures.js";
import type { Verdict } from "../findings/verdict/grade.js";
import { isNews } from "../findings/verdict/grade.js";
import { verdictOf } from "../findings/verdict/verdict.js";
import type { Problem } from "../problem/problem.js";
import { doesScatter, isStated, recordedSlots } from "../problem/queries.js";
import type { RunRecord } from "./run-record.js";
import type { LimitSummary } from "./summary-types.js";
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
      const { text, name, ...rest } = constraint;
      const before = earlier.constraints?.find((other) => other.text === text);
      return withoutGaps({
        text,
        name,
        margin: before?.margin,
        case: before?.case,
        cases: before?.cases,
        ...rest,
      });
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

function showVerdict(
  { constraints }: Problem,
  { grade, reasons, checks, design }: Verdict,
): Pick<Summary, "verdict"> {
  const graded = constraints.flatMap((constraint, index) => {
    const check = checks[index];
    if (!isNews(constraint, check) || constraint.modelLimit) return [];
    const row = check.row ?? design;
    return withoutGaps({
      text: constraint.text,
      name: constraint.name,
      grade: check.grade,
      case: row && governingCase(constraint, row),
      margin: check.margin && intervalOf(check.margin, constraint.unit),
    });
  });
  return grade ? { verdict: { grade, reasons, constraints: graded } } : {};
}

function showLimits(
  { constraints, waived = [] }: Problem,
  { checks, design }: Verdict,
): Pick<Summary, "limits"> {
  const judged = constraints.flatMap((constraint, index): LimitSummary[] => {
    const check = checks[index];
    if (!constraint.modelLimit || !check) return [];
    const { name, model } = constraint.modelLimit;
    const margin = check.margin?.value ?? (design ? marginOf(constraint, design, 0).value : Number.NaN);
    const isKnown = Number.isFinite(margin) || check.grade !== "unconfirmed";
    return [
      {
        name,
        model,
        grade: check.grade,
        margin: isKnown ? figureOf(margin, constraint.unit) : null,
        unit: constraint.unit.text,
      },
    ];
  });
  const setAside = waived.map(
    ({ name, model }): LimitSummary => ({ name, model, grade: "waived", margin: null, unit: "" }),
  );
  return withoutGaps({ limits: unlessEmpty([...judged, ...setAside]) });
}

/** The verdict's margins rest on all the steps, and so take the place of a search's own. */
function withVerdictMargins(sections: Sections, problem: Problem, { checks }: Verdict): Sections {
  const judged = problem.constraints.flatMap((constraint, index) => {
    const { margin, row, place } = checks[index] ?? {};
    if (!margin || !row || !isStated(constraint) || (doesScatter(problem, constraint) && !place)) return [];
    return { ...marginSummary(constraint, row), margin: figureOf(margin.value, constraint.unit) };
  });
  const listed = sections.constraints?.map((each) => ({
    ...each,
    ...judged.find(({ text }) => text === each.text),
  }));
  return { ...sections, ...withoutGaps({ constraints: listed ?? unlessEmpty(judged) }) };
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
  const { problem } = run.study;
  const verdict = verdictOf(run.steps);
  const notes = emptyNoteCounts();
  for (const step of run.steps) mergeNoteCounts(notes, step.notes);
  return {
    format: SUMMARY_FORMAT,
    study: run.study.name,
    seed: run.study.problem.seed,
    status: run.status,
    ...showVerdict(problem, verdict),
    ...showLimits(problem, verdict),
    evaluations: steps.reduce((sum, step) => sum + step.evaluations, 0),
    invalid: listInvalid(notes),
    warnings: runWarnings(run).map(({ text }) => text),
    units: unitsOf(run),
    ...withoutGaps({ chosenSteps: run.study.chosenSteps }),
    ...withVerdictMargins(lastSections(sections), problem, verdict),
    steps,
  };
}
