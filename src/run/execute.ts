import { availableParallelism } from "node:os";
import { Checkpoint } from "../engine/executors/checkpoint/checkpoint.js";
import { crashFinder } from "../engine/executors/crashes.js";
import { type Executor, wrapExecutor } from "../engine/executors/executor.js";
import { localExecutor } from "../engine/executors/local.js";
import type { RunRecord } from "../results/run-record.js";
import type { Problem } from "../study/problem.js";
import { hasOwnModels } from "../study/problem-queries.js";
import type { CheckpointFile } from "./checkpoint-file.js";
import { CrashLog } from "./crash-log.js";
import type { LoadedStudy } from "./load-study.js";
import { runSteps, type StepOptions, type Progress as StepProgress } from "./run-steps.js";

export interface Progress extends StepProgress {
  /** Whether `expected` is only a budget, of which a search may need less. */
  isBudget: boolean;
}

export interface ExecuteOptions extends Omit<StepOptions, "onProgress"> {
  /** How many cores to use, or programs to run at once; by default as many as there are cores. */
  workers?: number;
  /** The URL of a Redis server. The workers connected to it then do the work. */
  queue?: string;
  onProgress?(progress: Progress): void;
  /** Is told what a person who waits for the run should know, such as that no worker has come yet. */
  onNotice?(text: string): void;
}

/** What only the command listens to. */
export interface Watchers {
  /** A step has begun, and has no result yet. */
  onStep?(progress: Progress): void;
  /** A slow model has finished a row, of which one evaluation may take many. */
  onModelRun?(): void;
}

export interface Execution {
  record: RunRecord;
  /** Whether a user's model crashed on some row, which another try may yet finish. */
  hasCrashes: boolean;
}

async function startWorkers(problem: Problem, options: ExecuteOptions, runId?: string): Promise<Executor> {
  const { workers = availableParallelism(), queue, onNotice } = options;
  if (queue === undefined) return localExecutor(problem, workers);
  const { queueExecutor } = await import("../engine/executors/queue/coordinator.js");
  return queueExecutor(problem, queue, { runId, onNotice });
}

function asFailed(record: RunRecord, failure: string): RunRecord {
  const last = record.steps[record.steps.length - 1];
  const failed = { ...last, status: "failed" as const, outcome: { ...last.outcome, failure } };
  return { ...record, status: "failed", steps: record.steps.with(-1, failed) };
}

/** Puts together the executor that a study needs, and runs its steps on it. */
export async function execute(
  study: LoadedStudy,
  options: ExecuteOptions & Watchers,
  file?: CheckpointFile,
): Promise<Execution> {
  const { problem } = study;
  const { onProgress, onStep, onModelRun } = options;
  const halt = new AbortController();
  const interrupt = (): void => halt.abort();
  let writeFailure: Error | undefined;
  let hopeless: string | undefined;
  let isBudget = false;
  const crashes = crashFinder(problem);
  const crashLog = new CrashLog(crashes);

  const checkpoint =
    file &&
    new Checkpoint(file.journal, {
      hasOwnModels: hasOwnModels(problem),
      crashes,
      interruption: halt.signal,
      onFailure(error) {
        writeFailure = error;
        halt.abort();
      },
    });
  function onHopeless(why: string): void {
    hopeless = why;
    halt.abort();
  }

  async function assemble(workers: Executor): Promise<Executor> {
    let executor = workers;
    if (hasOwnModels(problem)) {
      const { splitExecutor } = await import("../engine/executors/split.js");
      const watched = crashLog.watch(workers);
      executor = await splitExecutor(problem, checkpoint?.aroundCalls(watched) ?? watched, {
        onModelRun,
        onHopeless,
        hasWorked: () => checkpoint?.hasReplayedTask ?? false,
      });
    }
    return wrapExecutor(checkpoint?.aroundTasks(executor) ?? executor, {
      expect(rows, isLimit) {
        isBudget = isLimit;
        workers.expect?.(rows, isLimit);
      },
    });
  }

  options.signal?.addEventListener("abort", interrupt);
  if (options.signal?.aborted) interrupt();
  let executor: Executor | undefined;
  try {
    executor = await startWorkers(problem, options, file?.runId);
    executor = await assemble(executor);
    const ran = await runSteps(crashLog.follow(study), executor, {
      signal: halt.signal,
      onProgress: (progress) => (progress.evaluations > 0 ? onProgress : onStep)?.({ ...progress, isBudget }),
    });
    if (writeFailure) throw writeFailure;
    const record = hopeless === undefined ? ran : asFailed(ran, hopeless);
    crashLog.addWarnings(record);
    return { record, hasCrashes: !crashLog.isEmpty };
  } finally {
    options.signal?.removeEventListener("abort", interrupt);
    checkpoint?.close();
    await executor?.close();
  }
}
