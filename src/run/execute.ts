import { crashFinder } from "../engine/crashes.js";
import { wrapExecutor } from "../engine/executor.js";
import type { RunRecord } from "../results/run-record.js";
import { CrashLog } from "./crash-log.js";
import type { Host, RunControls } from "./host.js";
import type { LoadedStudy } from "./load-study.js";
import { runSteps, type StepProgress } from "./run-steps.js";

export interface Progress extends StepProgress {
  /** Whether `expected` is only a budget, of which a search may need less. */
  isBudget: boolean;
}

export interface ExecuteOptions {
  /** Aborting ends the run early, with the status "interrupted" and the results so far. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface StepWatcher {
  /** A step has begun, and has no result yet. */
  onStep?(progress: Progress): void;
}

export interface Execution {
  record: RunRecord;
  /** Whether a user's model crashed on some row, which another try may yet finish. */
  hasCrashes: boolean;
}

/** Runs a study's steps on the executor that its host provides. */
export async function execute<Options>(
  study: LoadedStudy,
  host: Host<Options>,
  options: Options & ExecuteOptions & StepWatcher,
): Promise<Execution> {
  const { onProgress, onStep, signal } = options;
  const halt = new AbortController();
  const interrupt = (): void => halt.abort();
  const crashLog = new CrashLog(crashFinder(study.problem));
  let abandonedFor: string | Error | undefined;
  let isBudget = false;
  const controls: RunControls = {
    halt: halt.signal,
    abandon(why) {
      abandonedFor ??= why;
      interrupt();
    },
    watchModels: (executor) => crashLog.watch(executor),
  };
  if (signal?.aborted) interrupt();
  const executor = await host.startExecutor(study, controls, options);
  const watched = wrapExecutor(executor, {
    expect(rows, isLimit) {
      isBudget = isLimit;
      executor.expect?.(rows, isLimit);
    },
  });
  signal?.addEventListener("abort", interrupt);
  if (signal?.aborted) interrupt();
  try {
    const record = await runSteps(crashLog.follow(study), watched, halt.signal, (progress) =>
      (progress.evaluations > 0 ? onProgress : onStep)?.({ ...progress, isBudget }),
    );
    if (abandonedFor instanceof Error) throw abandonedFor;
    if (abandonedFor !== undefined) {
      record.status = "failed";
      Object.assign(record.steps[record.steps.length - 1], { status: "failed", failure: abandonedFor });
    }
    crashLog.addWarnings(record);
    return { record, hasCrashes: !crashLog.isEmpty };
  } finally {
    signal?.removeEventListener("abort", interrupt);
    await executor.close();
  }
}
