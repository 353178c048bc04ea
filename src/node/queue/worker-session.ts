import { type Job as QueuedJob, Worker } from "bullmq";
import type { Redis } from "ioredis";
import type { LimitFunction } from "p-limit";
import type { Executor, Job } from "../../engine/executor.js";
import type { Problem } from "../../problem/problem.js";
import { jobsAtOnce } from "../executors/isolated.js";
import { jobChecker } from "./check-job.js";
import { atMost } from "./connection.js";
import { type Delivery, decode, encode, KEPT_MS, KEY_PREFIX, keyOf } from "./protocol.js";
import { refusalIn } from "./refusals.js";

/** A dead worker's jobs go to another after about this long. No computing is done on the thread that renews it. */
const LOCK_MS = 6000;
const LEAVE_MS = 1000;

export interface WorkerContext {
  redis: Redis;
  host: string;
  /** Shares the worker's slots between runs. */
  limit: LimitFunction;
}

/** One worker's part in one run. */
export class WorkerSession {
  /** How many jobs it takes at once. */
  readonly slots: number;
  /** Why Redis does not let it work, once that has shown. */
  refusal: string | undefined;
  private readonly consumer: Worker;
  private readonly checkJob: (data: unknown) => Job;
  private readonly inHand = new Set<QueuedJob>();
  /** By job id. When Redis restarts empty, the run sends again what is still being worked on here. */
  private readonly running = new Map<string, Promise<void>>();
  private hasLeft = false;

  constructor(
    private readonly runId: string,
    problem: Problem,
    private readonly executor: Executor,
    private readonly place: WorkerContext,
  ) {
    this.checkJob = jobChecker(problem);
    this.slots = jobsAtOnce(problem, place.limit.concurrency);
    this.consumer = new Worker(runId, (job) => this.take(job), {
      connection: place.redis,
      prefix: KEY_PREFIX,
      concurrency: this.slots,
      skipVersionCheck: true,
      lockDuration: LOCK_MS,
      lockRenewTime: LOCK_MS / 3,
      stalledInterval: 1000,
      maxStalledCount: 1000,
      drainDelay: 1,
      runRetryDelay: 500,
    });
    this.consumer.on("error", (error) => this.noteFailure(error));
  }

  /** Abandons the jobs in hand. If the run goes on, `handsBack` gives them to the other workers at once. */
  async leave(handsBack: boolean): Promise<void> {
    this.hasLeft = true;
    const stopping = this.executor.close();
    if (handsBack) {
      await atMost(LEAVE_MS, this.consumer.pause(true));
      await atMost(LEAVE_MS, Promise.allSettled([...this.inHand].map((job) => job.moveToWait(job.token))));
    }
    await atMost(LEAVE_MS, Promise.allSettled([this.consumer.close(true), stopping]));
  }

  /** A lost connection needs nothing: it is made again, and the run sends again what was lost. */
  private noteFailure(error: Error | null): void {
    if (error) this.refusal ??= refusalIn(error);
  }

  private async take(job: QueuedJob): Promise<void> {
    const jobId = String(job.id);
    this.inHand.add(job);
    if (!this.running.has(jobId)) this.running.set(jobId, this.work(jobId, job.data));
    try {
      await this.running.get(jobId);
    } finally {
      this.running.delete(jobId);
    }
    // An abandoned job must count neither as done nor as failed.
    if (this.hasLeft) await new Promise(() => {});
    this.inHand.delete(job);
  }

  private async work(jobId: string, payload: string): Promise<void> {
    const { redis, host, limit } = this.place;
    const delivery: Delivery = { jobId };
    try {
      const job = this.checkJob(decode(payload));
      delivery.result = await limit(() => this.executor.run(job));
    } catch (error) {
      delivery.error = `A worker on ${host} failed: ${(error as Error).message}`;
    }
    if (this.hasLeft) return;
    const results = keyOf(this.runId, "results");
    // Not awaited: on the one connection it arrives before the job's completion, and a lost one is asked for again.
    redis
      .pipeline()
      .rpush(results, encode(delivery))
      .pexpire(results, KEPT_MS)
      .exec()
      .then((replies) => this.noteFailure(replies?.find(([error]) => error)?.[0] ?? null))
      .catch(() => {});
  }
}
