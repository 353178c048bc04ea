import { rowsPerEvaluation } from "../engine/task-size.js";
import { chooseSteps } from "../methods/choose-steps.js";
import type { Driver, StepPlan } from "../methods/driver.js";
import { DRIVERS } from "../methods/index.js";
import { refuseTooManyInnerSamples } from "../methods/memory.js";
import { statisticWarnings } from "../methods/search/search-warnings.js";
import { levelCount, nominalValue, variablesOf } from "../problem/domain.js";
import type { ModelObjects } from "../problem/model-code.js";
import type { Problem, Slot } from "../problem/problem.js";
import { heldAt } from "../problem/queries.js";
import { type Revision, revised } from "../problem/revision.js";
import type { StudyRecord } from "../results/run-record.js";
import { checkDriverEntries } from "../study/driver-entries.js";
import { Refusal, unlessRefused } from "../study/mistakes.js";
import { readStudy, type StudyReading, type StudySource } from "../study/read-study.js";
import type { TableSummary } from "../study/tables/table-summary.js";
import { formatCount } from "../wording/format.js";
import { poorFitWarnings } from "./surrogate-errors.js";

export interface LoadOptions {
  /** Fixes inputs, whichever section holds them, as `--set` does: `{ force: "750 N" }`. */
  set?: Record<string, string | number>;
  /** Takes the place of the study's seed. */
  seed?: number;
}

export interface PlannedStep extends StepPlan {
  isSearch: boolean;
  driver: string;
  /** The keys of its driver, with their defaults. */
  options: Record<string, unknown>;
}

/** A study that has passed all checks. */
export interface LoadedStudy extends StudyRecord {
  steps: PlannedStep[];
  objects: ModelObjects;
  tableSummaries: TableSummary[];
}

/** After a calibration, a step that would choose the variables again runs at the fitted values instead. */
function planStep(plan: (problem: Problem) => StepPlan, problem: Problem, fitted: Slot[]): StepPlan {
  refuseTooManyInnerSamples(problem);
  const free = plan(problem);
  if (fitted.length === 0 || free.holdsDesign || free.fits) return free;
  const variables = variablesOf(problem);
  const open = variables.find(({ slot, domain }) => !fitted.includes(slot) && levelCount(domain) > 1);
  if (open) {
    throw new Refusal(
      `this step would vary the fitted constants along with ${open.name}`,
      "Paste the fitted values into a second study as parameters, and run the step there.",
    );
  }
  const held = heldAt(problem, new Map(variables.map((variable) => [variable.slot, nominalValue(variable)])));
  return { ...plan(held), holdsDesign: true };
}

function planSteps({ entries, problem, tables, log }: StudyReading): PlannedStep[] {
  const steps: PlannedStep[] = [];
  for (const entry of entries) {
    const { type, options, path } = entry;
    const driver = DRIVERS.find((each) => each.type === type) as Driver;
    const setting = { followsSearch: steps.some((step) => step.isSearch), table: tables.get(entry) };
    const planFor = (seen: Problem): StepPlan => driver.plan(options, { ...setting, problem: seen });
    const fitted = steps.flatMap((step) => step.fits ?? []);
    const fitDrawn = driver.drawsFit ? steps.findLast((step) => step.fitDrawn)?.fitDrawn : undefined;
    // A driver that takes no correlated inputs holds the constants after all.
    const drawing = (): StepPlan => ({
      ...planStep(planFor, revised(problem, [fitDrawn as Revision]), fitted),
      drawsFit: true,
    });
    const holding = (): StepPlan => planStep(planFor, problem, fitted);
    const plan =
      (fitDrawn && (unlessRefused(drawing) ?? unlessRefused(holding))) ??
      log.attemptAt(path, fitDrawn ? drawing : holding);
    if (plan) steps.push({ isSearch: false, ...plan, driver: type, options });
  }
  log.throwIfAny();
  return steps;
}

/** For a study that names no driver. */
function planChosenSteps(reading: StudyReading): Pick<LoadedStudy, "steps" | "chosenSteps"> {
  const choices = chooseSteps(reading.problem);
  const section = choices.map(({ type, options }) => ({ type, ...options }));
  const steps = planSteps({ ...reading, entries: checkDriverEntries(section, DRIVERS, reading.log) });
  const rows = rowsPerEvaluation(reading.problem);
  const perDesign = rows > 1 ? `, each of ${formatCount(rows)} inner samples` : "";
  const chosenSteps = steps.map(({ driver, description, holdsDesign }, index) => ({
    driver,
    description: holdsDesign ? description : description + perDesign,
    reason: choices[index].reason,
  }));
  return { steps, chosenSteps };
}

export async function loadSource(source: StudySource, { set = {}, seed }: LoadOptions): Promise<LoadedStudy> {
  const overrides = new Map(Object.entries(set));
  const reading = await readStudy(source, { drivers: DRIVERS, overrides, seed });
  const { name, description, problem, models, log } = reading;
  return {
    name,
    description,
    text: source.text,
    overrides: [...overrides].map(([key, value]) => [key, String(value)]),
    problem,
    models,
    objects: source.objects,
    ...(reading.entries.length > 0 ? { steps: planSteps(reading) } : planChosenSteps(reading)),
    tableSummaries: reading.tableSummaries,
    warnings: [...log.warnings, ...statisticWarnings(problem), ...poorFitWarnings(problem)],
  };
}
