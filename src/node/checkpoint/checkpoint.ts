import { deserialize, serialize } from "node:v8";
import { type CrashFinder, crashFinder } from "../../engine/crashes.js";
import { type Executor, type Job, wrapExecutor } from "../../engine/executor.js";
import type { CallRequest, CallResult } from "../../engine/model-call.js";
import type { Problem } from "../../problem/problem.js";
import { hasOwnModels } from "../../problem/queries.js";
import { digestOf } from "../executors/digest.js";
import type { CheckpointLog } from "./log.js";
import { firstRowKey, fromStoredRow, rowKey, type StoredRow, toStoredRow } from "./stored-rows.js";

/** Raise it with any change to what a task computes or returns. */
const TASK_VERSION = 5;
/** A task this quick is done again sooner than it is written and read. */
const CHEAP_TASK_MS = 0.5;
/** What keeping the results of fast models may cost: a share of the run's time, and 500 MB plus 0.9 GB an hour. */
const TIME_SHARE = 0.02;
const FREE_BYTES = 500e6;
const BYTES_PER_MS = 250;
/** A task of a user's model that took this long is kept at any cost. */
const PRECIOUS_TASK_MS = 100;

export interface CheckpointOptions {
  /** Nothing is kept after it, since the same Ctrl-C may have broken what was running. */
  interruption?: AbortSignal;
  /** Called once if the log cannot be written to. */
  onFailure(error: Error): void;
}

/**
 * Drivers are deterministic, so resuming is running again, with the finished jobs read from a log. A job in which
 * a model crashed is not finished.
 */
export class Checkpoint {
  /** Whether a whole task has come from the log, which shows that the models have worked before. */
  hasReplayedTask = false;
  private readonly started = performance.now();
  private spentMs = 0;
  private spentBytes = 0;
  private isWritable = true;
  private isOpen = true;

  private readonly crashes: CrashFinder;
  /** A task's result is only of use to the same code on the same quantities. Any other computes it again. */
  private readonly taskSetting: string;

  constructor(
    private readonly log: CheckpointLog,
    private readonly problem: Problem,
    private readonly options: CheckpointOptions,
  ) {
    this.crashes = crashFinder(problem);
    this.taskSetting = digestOf([TASK_VERSION, problem.quantities, problem.constraints]);
  }

  /** Keeps whole tasks, as far as that is worth its cost. */
  aroundTasks(inner: Executor): Executor {
    const run = (job: Job): Promise<unknown> => {
      const earlier = this.replay(() => this.taskKey(job));
      this.hasReplayedTask ||= earlier !== undefined;
      return earlier ? Promise.resolve(earlier) : this.runTask(job, inner);
    };
    return wrapExecutor(inner, { run });
  }

  /** Keeps every row of a slow model. */
  aroundCalls(inner: Executor): Executor {
    const runRow = async (job: Job): Promise<unknown> => {
      const request = job.request as CallRequest;
      const key = rowKey(this.problem, request);
      const earlier = this.replay(() => key) ?? this.replay(() => firstRowKey(this.problem, request));
      if (earlier) return fromStoredRow(toStoredRow(earlier as StoredRow), request.wanted);
      const result = (await inner.run(job)) as CallResult;
      this.keep(key, toStoredRow(result));
      return result;
    };
    const isSingleRow = ({ kind, request }: Job): boolean => kind === "call" && request.count === 1;
    return wrapExecutor(inner, { run: (job) => (isSingleRow(job) ? runRow(job) : inner.run(job)) });
  }

  close(): void {
    if (this.isOpen) this.log.close();
    this.isOpen = false;
  }

  private taskKey(job: Job): string {
    return digestOf([this.taskSetting, job]);
  }

  /** The key is made only if there is something to find. */
  private replay(makeKey: () => string): unknown {
    if (!this.isOpen || !this.log.hasEarlier) return undefined;
    const key = makeKey();
    // The checkpoints of release 0.1.0 hold crashed jobs too.
    for (let payload = this.log.take(key); payload; payload = this.log.take(key)) {
      const result = deserialize(payload);
      if (this.isFinished(result)) return result;
    }
    return undefined;
  }

  private isFinished(result: unknown): boolean {
    return this.crashes.inResult(result).length === 0;
  }

  private async runTask(job: Job, inner: Executor): Promise<unknown> {
    const started = performance.now();
    const result = await inner.run(job);
    const finished = performance.now();
    if (finished - started < CHEAP_TASK_MS) return result;
    const runMs = finished - this.started;
    const isAffordable =
      this.spentMs <= TIME_SHARE * runMs && this.spentBytes <= FREE_BYTES + BYTES_PER_MS * runMs;
    if (isAffordable || (hasOwnModels(this.problem) && finished - started >= PRECIOUS_TASK_MS)) {
      this.keep(this.taskKey(job), result);
      this.spentMs += performance.now() - finished;
    }
    return result;
  }

  private keep(key: string, result: unknown): void {
    if (!this.isOpen || !this.isWritable || this.options.interruption?.aborted) return;
    if (!this.isFinished(result)) return;
    const payload = serialize(result);
    this.spentBytes += payload.length;
    try {
      this.log.append(key, payload);
    } catch (error) {
      this.isWritable = false;
      this.options.onFailure(error as Error);
    }
  }
}
