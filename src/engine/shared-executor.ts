import type { Executor, Job } from "./executor.js";

/** Sending a job to a thread and back costs about as much as this. */
const CHEAP_JOB_MS = 0.3;
/** A thread takes some 0.3 s to start and to warm up. It is called for this many rows, or once this much work is to come. */
const ROWS_WORTH_THREADS = 4_000_000;
const WORK_WORTH_THREADS_MS = 600;
/** The first tasks run cold, and say little of the rest. */
const LEAST_WORK_TO_JUDGE_MS = 150;

interface WaitingJob {
  job: Job;
  resolve(result: Promise<unknown>): void;
}

/** The main thread is one of the workers. It starts alone, and threads join it once the run is long enough. */
export class SharedExecutor implements Executor {
  readonly slots: number;
  private readonly waiting: WaitingJob[] = [];
  private readonly msPerRow = new Map<string, number>();
  private starting: Promise<void> | undefined;
  private threads: Executor | undefined;
  private jobsOnThreads = 0;
  private isMainBusy = false;
  private workMs = 0;
  private step = { expectedRows: 0, doneRows: 0, workMs: 0 };

  constructor(
    private readonly main: Executor,
    /** Gives undefined if none can be started. */
    private readonly startThreads: () => Promise<Executor | undefined>,
    workers: number,
  ) {
    this.slots = 4 * workers;
  }

  expect(rows: number, isLimit: boolean): void {
    this.step = { expectedRows: rows, doneRows: 0, workMs: 0 };
    if (!isLimit && rows >= ROWS_WORTH_THREADS) this.callThreads();
  }

  run(job: Job): Promise<unknown> {
    const expectedMs = job.request.count * (this.msPerRow.get(job.kind) ?? Infinity);
    if (expectedMs < CHEAP_JOB_MS) return this.runOnMain(job);
    return new Promise((resolve) => {
      this.waiting.push({ job, resolve });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.waiting.length = 0;
    await this.starting;
    await this.threads?.close();
  }

  private callThreads(): void {
    this.starting ??= this.startThreads().then((threads) => {
      this.threads = threads;
      this.dispatch();
    });
  }

  private async runOnMain(job: Job): Promise<unknown> {
    const started = performance.now();
    const result = await this.main.run(job);
    const elapsed = performance.now() - started;
    this.msPerRow.set(job.kind, elapsed / job.request.count);
    this.step.doneRows += job.request.count;
    if (elapsed > CHEAP_JOB_MS) this.weighThreads(elapsed);
    return result;
  }

  private weighThreads(elapsedMs: number): void {
    const { step } = this;
    this.workMs += elapsedMs;
    step.workMs += elapsedMs;
    const toComeMs =
      step.workMs < LEAST_WORK_TO_JUDGE_MS ? 0 : step.workMs * (step.expectedRows / step.doneRows - 1);
    if (Math.max(this.workMs, toComeMs) > WORK_WORTH_THREADS_MS) this.callThreads();
  }

  /** The oldest job is left for the main thread, so that a batch of two is shared and not sent away whole. */
  private dispatch(): void {
    while (
      this.threads &&
      this.jobsOnThreads < this.threads.slots &&
      this.waiting.length > this.mainShare()
    ) {
      const [{ job, resolve }] = this.waiting.splice(1, 1);
      this.jobsOnThreads++;
      resolve(
        this.threads.run(job).finally(() => {
          this.jobsOnThreads--;
          this.dispatch();
        }),
      );
    }
    if (this.isMainBusy || this.waiting.length === 0) return;
    this.isMainBusy = true;
    // Through the event loop, so that the threads' results and a Ctrl-C are seen between jobs.
    (globalThis.setImmediate ?? setTimeout)(() => this.takeTurn());
  }

  /** As many jobs wait for the main thread as each other thread has at hand. */
  private mainShare(): number {
    return 1 + Math.floor(this.jobsOnThreads / (this.slots / 4 - 1));
  }

  private async takeTurn(): Promise<void> {
    const next = this.waiting.shift();
    const result = next && this.runOnMain(next.job);
    if (result) next.resolve(result);
    await result?.catch(() => {});
    this.isMainBusy = false;
    this.dispatch();
  }
}
