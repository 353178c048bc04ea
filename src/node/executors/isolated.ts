import { setMaxListeners } from "node:events";
import pLimit from "p-limit";
import type { ModelBinder } from "../../engine/computations/computation.js";
import type { Executor, Job } from "../../engine/executor.js";
import { type CallRequest, callRunner } from "../../engine/model-call.js";
import { type ModelObjects, NO_OBJECTS } from "../../problem/model-code.js";
import type { Problem } from "../../problem/problem.js";
import { callsProgram } from "../../problem/queries.js";
import { callingThreadExecutor, loadModelBinder } from "../model-binders.js";
import { type RowFolders, temporaryFolders } from "../programs/row-folders.js";
import { cappedThreads, threadExecutor } from "./threads.js";

/** Programs run as many at once as the user asks for, since they may only wait for a solver elsewhere. */
export function jobsAtOnce(problem: Problem, workers: number): number {
  return callsProgram(problem) ? workers : cappedThreads(workers);
}

/**
 * Keeps all computing off the calling thread, which thus stays free for Ctrl-C, progress and a queue's locks,
 * however slow a model is. Only a model object, which cannot cross to a thread, runs where it is.
 */
export async function isolatedExecutor(
  problem: Problem,
  workers: number,
  objects: ModelObjects = NO_OBJECTS,
  folders: RowFolders = temporaryFolders(),
): Promise<Executor> {
  const abandonment = new AbortController();
  setMaxListeners(0, abandonment.signal);
  const programs: ModelBinder[] = [];
  for (const [index, call] of problem.calls.entries()) {
    if (call.source.kind === "program")
      programs[index] = await loadModelBinder(call, objects, { abandoned: abandonment.signal, folders });
  }
  const callProgram = callRunner(problem, programs);
  const programLimit = pLimit(workers);
  const hasObjects = objects.size > 0;
  let threads: Promise<Executor> | undefined;

  async function run(job: Job): Promise<unknown> {
    abandonment.signal.throwIfAborted();
    const request = job.request as CallRequest;
    if (job.kind === "call" && programs[request.call]) return programLimit(() => callProgram(request));
    // One job a thread, so that none waits behind a slow one while another thread is idle.
    threads ??= hasObjects
      ? callingThreadExecutor(problem, objects)
      : threadExecutor(problem, cappedThreads(workers), 1, abandonment.signal);
    return (await threads).run(job);
  }

  return {
    slots: hasObjects && programs.length === 0 ? 1 : 3 * jobsAtOnce(problem, workers),
    run,
    async close() {
      abandonment.abort();
      await (await threads?.catch(() => undefined))?.close();
      if (folders.options.isTemporary) folders.close();
    },
  };
}
