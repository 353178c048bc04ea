import { type Calculation, calculate } from "../run/evaluate-point.js";
import { type Result, type Study, StudyHandles } from "../run/library.js";
import type { LoadOptions } from "../run/load-study.js";
import { NODE_HOST } from "./host.js";
import { loadModelBinder } from "./model-binders.js";
import { loadToRun, type StudyToRun } from "./run-identity.js";
import { type RunOptions, runLoaded } from "./run-study.js";

const handles = new StudyHandles<StudyToRun>();

/** Reads and checks a study file, or a study given as an object. Throws a StudyError that lists its mistakes. */
export async function loadStudy(study: string | object, options: LoadOptions = {}): Promise<Study> {
  return handles.handleFor(await loadToRun(study, options));
}

/** Runs a study from `loadStudy`, a study file, or a study given as an object. */
export async function runStudy(
  study: Study | string | object,
  options: RunOptions & LoadOptions = {},
): Promise<Result> {
  const loaded = handles.behind(study, options) ?? (await loadToRun(study, options));
  const { summary, tables, written } = await runLoaded(loaded, options);
  return { summary, tables, written };
}

/** One calculation with inputs as a study gives them: `evaluateModel("guide", { force: "1 kN", … })`. */
export function evaluateModel(model: string, inputs: Record<string, string | number>): Promise<Calculation> {
  return calculate(model, inputs, NODE_HOST.filesIn("."), loadModelBinder);
}
