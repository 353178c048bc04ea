import {
  type Measure,
  type OutputStatistics,
  QUANTILE_LEVELS,
  type Sensitivity,
} from "../drivers/outcome.js";
import { emptyNoteCounts, mergeNoteCounts, type NoteCounts } from "../engine/notes.js";
import type { Rows } from "../engine/rows.js";
import { marginOf } from "../engine/scores.js";
import type { Estimate } from "../numeric/interval.js";
import { asDifference, fromSi, PURE_NUMBER, type UnitScale } from "../numeric/unit-scale.js";
import type { Problem, Slot } from "../study/problem.js";
import { recordedSlots } from "../study/problem-queries.js";
import type { RunRecord, StepRecord } from "./run-record.js";
import { shownRow } from "./shown.js";
import { NO_FEASIBLE_DESIGN, stepWarnings } from "./step-warnings.js";
import {
  type ConstraintSummary,
  type Figure,
  type Interval,
  type Sections,
  type SensitivityRow,
  type Statistics,
  type StepSummary,
  SUMMARY_FORMAT,
  type Summary,
} from "./summary-types.js";
import { isNews, verdictOf } from "./verdict/verdict.js";

function figure(value: number, unit: UnitScale = PURE_NUMBER): Figure {
  return Number.isNaN(value) ? null : fromSi(value, unit) + 0;
}

function interval({ value, low, high }: Estimate, unit?: UnitScale): Interval {
  return { value: figure(value, unit), low: figure(low, unit), high: figure(high, unit) };
}

function byName<Entry extends { slot: Slot }, Shown>(
  problem: Problem,
  entries: Entry[],
  show: (entry: Entry, unit: UnitScale) => Shown,
): Record<string, Shown> {
  const quantityOf = (entry: Entry): Problem["quantities"][number] => problem.quantities[entry.slot];
  return Object.fromEntries(
    entries.map((entry) => [quantityOf(entry).name, show(entry, quantityOf(entry).unit)]),
  );
}

function showStatistics({ mean, sd, min, max, quantiles }: OutputStatistics, unit: UnitScale): Statistics {
  return {
    mean: figure(mean, unit),
    sd: figure(sd, asDifference(unit)),
    min: figure(min, unit),
    max: figure(max, unit),
    quantiles: Object.fromEntries(
      QUANTILE_LEVELS.map((level, index) => [level, figure(quantiles[index], unit)]),
    ),
  };
}

const IN_OUTPUT_UNIT: Measure[] = ["muStar", "sigma", "swing"];

function showSensitivity({ problem, driver }: StepRecord, row: Sensitivity): SensitivityRow {
  const output = problem.quantities[row.output];
  return {
    method: driver,
    output: output.name,
    input: row.inputs.map((slot) => problem.quantities[slot].name).join(":"),
    measure: row.measure,
    ...interval(row, IN_OUTPUT_UNIT.includes(row.measure) ? asDifference(output.unit) : undefined),
  };
}

/** The limit on invalid samples is listed only where it is broken. */
function showConstraints(problem: Problem, best?: Rows, passRates?: Estimate[]): ConstraintSummary[] {
  if (!best && !passRates) return [];
  return problem.constraints.flatMap((constraint, index) => {
    const margin = best && marginOf(constraint, best, 0);
    if (constraint.implicit && (margin?.isMet ?? true)) return [];
    const passRate = passRates && interval(passRates[index]);
    const { text, unit } = constraint;
    return withoutGaps({ text, margin: margin && figure(margin.value, unit), unit: unit.text, passRate });
  });
}

function withoutGaps<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

function sectionsOf(step: StepRecord): Sections {
  if (step.status === "failed") return {};
  const { problem, outcome } = step;
  const { best, recheck, front, history, calibration } = outcome;
  // A calibration's best design is its constants, and none of its table's rows.
  const inputs = calibration ? undefined : outcome.designInputs;
  const constraints = showConstraints(problem, best, outcome.passRates);
  const bestRow = outcome.tableRows?.best;
  const hypervolume = history?.measure === "hypervolume" ? history.points.at(-1)?.value : undefined;
  return withoutGaps({
    best: best && shownRow(problem, best, 0, inputs),
    bestRow: bestRow && { line: bestRow.line, columns: Object.fromEntries(bestRow.otherCells) },
    recheck: recheck && {
      samples: recheck.samples,
      best: shownRow(problem, recheck.row, 0, inputs),
      constraints: showConstraints(problem, recheck.row),
    },
    front: front && withoutGaps({ size: front.count, hypervolume }),
    statistics: outcome.statistics && byName(problem, outcome.statistics, showStatistics),
    yield: outcome.yield && interval(outcome.yield),
    constraints: constraints.length > 0 ? constraints : undefined,
    sensitivity: outcome.sensitivity?.map((row) => showSensitivity(step, row)),
    calibration: calibration && {
      fitted: byName(problem, calibration.fitted, interval),
      rmse: figure(calibration.rmse),
      maxResidual: figure(calibration.maxResidual),
    },
  });
}

function listInvalid(notes: NoteCounts): StepSummary["invalid"] {
  return [...notes.invalid].map(([reason, count]) => ({ reason, count })).sort((a, b) => b.count - a.count);
}

/** The last of each section. A constraint keeps its margin from a search beside its pass rate from a later step. */
function lastSections(all: Sections[]): Sections {
  return all.reduce((earlier, later) => {
    const constraints = later.constraints?.map((constraint) => {
      const { text, unit, passRate } = constraint;
      const margin = earlier.constraints?.find((other) => other.text === text)?.margin;
      return "margin" in constraint ? constraint : withoutGaps({ text, margin, unit, passRate });
    });
    return Object.assign(earlier, later, constraints && { constraints });
  }, {});
}

function unitsOf({ study: { problem }, steps }: RunRecord): Record<string, string> {
  const ofSteps = steps.flatMap(({ outcome }) => [
    ...(outcome.designInputs ?? []),
    ...(outcome.sensitivity ?? []).flatMap((row) => row.inputs),
    ...(outcome.calibration?.points ?? []).map((point) => point.output),
  ]);
  const shown = recordedSlots(problem).filter((slot) => problem.quantities[slot].section !== "internal");
  const quantities = [...new Set([...shown, ...ofSteps])].map((slot) => problem.quantities[slot]);
  return Object.fromEntries(quantities.map(({ name, unit }) => [name, unit.text]));
}

function showVerdict({ study, steps }: RunRecord): Pick<Summary, "verdict"> {
  const { grade, reasons, checks } = verdictOf(steps);
  const constraints = study.problem.constraints.flatMap((constraint, index) => {
    const check = checks[index];
    return isNews(constraint, check) ? { text: constraint.text, grade: check.grade } : [];
  });
  return grade ? { verdict: { grade, reasons, constraints } } : {};
}

export function summarise(run: RunRecord): Summary {
  const sections = run.steps.map(sectionsOf);
  const steps = run.steps.map(
    (step, index): StepSummary => ({
      driver: step.driver,
      evaluations: step.evaluations,
      invalid: listInvalid(step.outcome.notes),
      warnings: stepWarnings(step),
      ...sections[index],
    }),
  );
  const notes = emptyNoteCounts();
  for (const step of run.steps) mergeNoteCounts(notes, step.outcome.notes);
  const warnings = new Set([...run.study.warnings, ...steps.flatMap((step) => step.warnings)]);
  // A later search may have found what an earlier one did not.
  if (run.status !== "infeasible") warnings.delete(NO_FEASIBLE_DESIGN);
  return {
    format: SUMMARY_FORMAT,
    study: run.study.name,
    seed: run.study.problem.seed,
    status: run.status,
    ...showVerdict(run),
    evaluations: steps.reduce((sum, step) => sum + step.evaluations, 0),
    invalid: listInvalid(notes),
    warnings: [...warnings],
    units: unitsOf(run),
    ...lastSections(sections),
    steps,
  };
}
