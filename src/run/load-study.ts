import type { StepPlan } from "../drivers/driver.js";
import { DRIVERS } from "../drivers/index.js";
import type { StudyRecord } from "../results/run-record.js";
import { at } from "../study/mistakes.js";
import {
  readStudy,
  type StudyReading,
  type StudySource,
  sourceFromData,
  sourceFromFile,
} from "../study/read-study.js";

export interface LoadOptions {
  /** Fixes inputs, whichever section holds them, as `--set` does: `{ force: "750 N" }`. */
  set?: Record<string, string | number>;
  /** Takes the place of the study's seed. */
  seed?: number;
}

export interface PlannedStep extends StepPlan {
  driver: string;
}

/** A study that has passed all checks. */
export interface LoadedStudy extends StudyRecord {
  steps: PlannedStep[];
}

function planSteps({ entries, problem, tables, log }: StudyReading): PlannedStep[] {
  const steps: PlannedStep[] = [];
  for (const entry of entries) {
    const { type, options, path } = entry;
    const driver = DRIVERS.find((each) => each.type === type);
    const setting = { problem, followsSearch: steps.some((step) => step.isSearch), table: tables.get(entry) };
    const plan = log.attempt(path, () => at(path, () => driver?.plan(options, setting)));
    if (plan) steps.push({ ...plan, driver: type });
  }
  log.throwIfAny();
  return steps;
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
    steps: planSteps(reading),
    warnings: log.warnings,
  };
}

/** Reads and checks a study file, or a study given as an object. Throws a StudyError that lists its mistakes. */
export async function loadFileOrData(
  study: string | object,
  options: LoadOptions = {},
): Promise<LoadedStudy> {
  return loadSource(typeof study === "string" ? await sourceFromFile(study) : sourceFromData(study), options);
}
