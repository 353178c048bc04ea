import { availableParallelism } from "node:os";
import { localExecutor } from "../engine/executors/local.js";
import type { Written } from "../results/folder.js";
import type { RunRecord } from "../results/run-record.js";
import { summarise } from "../results/summary.js";
import { tabulate } from "../results/tables.js";
import type { LoadedStudy } from "./load-study.js";
import { checkOutFolder } from "./out-folder.js";
import { runSteps, type StepOptions } from "./run-steps.js";
import { type FinishedRun, type SaveOptions, saveRun } from "./save-run.js";

export interface RunOptions extends StepOptions, SaveOptions {
  /** The folder for the result files. Without it nothing is written. */
  out?: string;
  /** How many cores to use; by default all. The results do not depend on it. */
  workers?: number;
}

async function execute(study: LoadedStudy, options: RunOptions): Promise<RunRecord> {
  const { workers = availableParallelism() } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new RangeError("workers must be a whole number, at least 1");
  const executor = await localExecutor(study.problem, workers);
  try {
    return await runSteps(study, executor, options);
  } finally {
    await executor.close();
  }
}

export async function runLoaded(
  study: LoadedStudy,
  options: RunOptions,
): Promise<FinishedRun & { written?: Written }> {
  if (options.out !== undefined) checkOutFolder(options.out);
  const record = await execute(study, options);
  const summary = summarise(record);
  const run = { record, summary, tables: tabulate(record, summary) };
  return options.out === undefined ? run : { ...run, written: await saveRun(run, options.out, options) };
}
