import { deserialize, serialize } from "node:v8";
import type { CrashFinder } from "../crashes.js";
import { digestOf } from "../digest.js";
import { type Executor, type Job, wrapExecutor } from "../executor.js";
import type { Journal } from "./journal.js";

/** A task this quick is done again sooner than it is written and read. */
const CHEAP_TASK_MS = 0.5;
/** What keeping the results of fast models may cost: a share of the run's time, and 500 MB plus 0.9 GB an hour. */
const TIME_SHARE = 0.02;
const FREE_BYTES = 500e6;
const BYTES_PER_MS = 250;
/** A task of a user's model that took this long is kept at any cost. */
const PRECIOUS_TASK_MS = 100;

export interface CheckpointOptions {
  hasOwnModels: boolean;
  crashes: CrashFinder;
  /** Nothing is kept after it, since the same Ctrl-C may have broken what was running. */
  interruption?: AbortSignal;
  /** Called once if the journal cannot be written to. */
  onFailure(error: Error): void;
}

/**
 * Drivers are deterministic, so resuming is running again, with the finished jobs read from a journal. A job in which
 * a model crashed is not finished.
 */
export class Checkpoint {
  /** Whether a whole task has come from the journal, which shows that the models have worked before. */
  hasReplayedTask = false;
  private readonly started = performance.now();
  private spentMs = 0;
  private spentBytes = 0;
  private isWritable = true;
  private isOpen = true;

  constructor(
    private readonly journal: Journal,
    private readonly options: CheckpointOptions,
  ) {}

  /** Keeps whole tasks, as far as that is worth its cost. */
  aroundTasks(inner: Executor): Executor {
    return wrapExecutor(inner, { run: (job) => this.replay(job) ?? this.runTask(job, inner) });
  }

  /** Keeps every row of a slow model. */
  aroundCalls(inner: Executor): Executor {
    const runCall = async (job: Job): Promise<unknown> => this.keep(job, await inner.run(job));
    const isSingleRow = ({ kind, request }: Job): boolean => kind === "call" && request.count === 1;
    return wrapExecutor(inner, {
      run: (job) => (isSingleRow(job) ? (this.replay(job) ?? runCall(job)) : inner.run(job)),
    });
  }

  close(): void {
    if (this.isOpen) this.journal.close();
    this.isOpen = false;
  }

  private replay(job: Job): Promise<unknown> | undefined {
    if (!this.isOpen || !this.journal.hasEarlier) return undefined;
    const key = digestOf(job);
    // The journals of release 0.1.0 hold crashed jobs too.
    for (let payload = this.journal.take(key); payload; payload = this.journal.take(key)) {
      const result = deserialize(payload);
      if (!this.isFinished(result)) continue;
      this.hasReplayedTask ||= job.kind !== "call";
      return Promise.resolve(result);
    }
    return undefined;
  }

  private isFinished(result: unknown): boolean {
    return this.options.crashes.inResult(result).length === 0;
  }

  private async runTask(job: Job, inner: Executor): Promise<unknown> {
    const started = performance.now();
    const result = await inner.run(job);
    const finished = performance.now();
    if (finished - started < CHEAP_TASK_MS) return result;
    const runMs = finished - this.started;
    const isAffordable =
      this.spentMs <= TIME_SHARE * runMs && this.spentBytes <= FREE_BYTES + BYTES_PER_MS * runMs;
    if (isAffordable || (this.options.hasOwnModels && finished - started >= PRECIOUS_TASK_MS)) {
      this.keep(job, result);
      this.spentMs += performance.now() - finished;
    }
    return result;
  }

  private keep(job: Job, result: unknown): unknown {
    if (!this.isOpen || !this.isWritable || this.options.interruption?.aborted) return result;
    if (!this.isFinished(result)) return result;
    const payload = serialize(result);
    this.spentBytes += payload.length;
    try {
      this.journal.append(digestOf(job), payload);
    } catch (error) {
      this.isWritable = false;
      this.options.onFailure(error as Error);
    }
    return result;
  }
}
