import type { Executor } from "../../engine/executor.js";
import { SharedExecutor } from "../../engine/shared-executor.js";
import type { ModelObjects } from "../../problem/model-code.js";
import type { Problem } from "../../problem/problem.js";
import { hasOwnModels } from "../../problem/queries.js";
import { callingThreadExecutor } from "../model-binders.js";
import type { RowFolders } from "../programs/row-folders.js";
import { cappedThreads, threadExecutor } from "./threads.js";

/** Runs jobs on up to `workers` cores of this machine. */
export async function localExecutor(
  problem: Problem,
  workers: number,
  objects?: ModelObjects,
  folders?: RowFolders,
): Promise<Executor> {
  if (hasOwnModels(problem))
    return (await import("./isolated.js")).isolatedExecutor(problem, workers, objects, folders);
  const main = await callingThreadExecutor(problem);
  if (workers === 1) return main;
  const threads = cappedThreads(workers);
  const startThreads = (): Promise<Executor | undefined> =>
    threadExecutor(problem, threads - 1).catch((error: Error) => {
      process.emitWarning(`Worker threads did not start, so one thread does all: ${error.message}`);
      return undefined;
    });
  return new SharedExecutor(main, startThreads, threads);
}
