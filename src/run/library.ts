import type { Summary } from "../results/summary-types.js";
import type { Table } from "../results/tables.js";
import type { LoadOptions } from "./load-study.js";
import { loadToRun, type StudyToRun } from "./run-identity.js";
import { type RunOptions, runLoaded } from "./run-study.js";

/** A study that has passed all checks, ready for `runStudy`. */
export interface Study {
  readonly name: string;
  readonly description?: string;
  readonly warnings: readonly string[];
  readonly steps: readonly { readonly driver: string; readonly description: string }[];
}

export interface Result {
  /** The content of summary.json, with infinities as numbers. */
  summary: Summary;
  /** The content of the CSV files. */
  tables: Table[];
  /** Where `out` was given: the folder written to, the files in it, and what did not go as planned. */
  written?: { folder: string; files: string[]; warnings: string[] };
}

/** What a study is resolved to stays out of the public type, so that it can change. */
const loaded = new WeakMap<object, StudyToRun>();

/** Reads and checks a study file, or a study given as an object. Throws a StudyError that lists its mistakes. */
export async function loadStudy(study: string | object, options: LoadOptions = {}): Promise<Study> {
  const inner = await loadToRun(study, options);
  const { name, description, warnings } = inner;
  const steps = inner.steps.map((step) => ({ driver: step.driver, description: step.description }));
  const handle: Study = { name, description, warnings, steps };
  loaded.set(handle, inner);
  return handle;
}

/** Runs a study from `loadStudy`, a study file, or a study given as an object. */
export async function runStudy(
  study: Study | string | object,
  options: RunOptions & LoadOptions = {},
): Promise<Result> {
  const ready = typeof study === "string" ? undefined : loaded.get(study);
  if (ready && (options.set !== undefined || options.seed !== undefined)) {
    throw new TypeError("This study is already loaded: give set and seed to loadStudy");
  }
  const { summary, tables, written } = await runLoaded(ready ?? (await loadToRun(study, options)), options);
  return { summary, tables, written };
}
