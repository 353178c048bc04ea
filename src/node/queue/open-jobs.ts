import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import QuickLRU from "quick-lru";
import { mayHoldCrash } from "../../engine/crashes.js";
import type { Job } from "../../engine/executor.js";
import { digestOf } from "../executors/digest.js";
import { type Delivery, decode, encode } from "./protocol.js";
import { refusalIn } from "./refusals.js";

interface OpenJob {
  payload: string;
  /** In how many checks on end Redis did not have it. */
  absences: number;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** A job leaves Redis a moment before its result arrives, so one absence proves nothing. */
const ABSENCES_OF_LOST_JOB = 2;
const MOST_REMEMBERED = 20_000;

/** The jobs of a run that are on the queue and have no result yet. */
export class OpenJobs {
  private readonly open = new Map<string, OpenJob>();
  /** Results that a resumed run has not asked for again yet. */
  private readonly early = new QuickLRU<string, Delivery>({ maxSize: MOST_REMEMBERED });
  private readonly repeats = new QuickLRU<string, number>({ maxSize: MOST_REMEMBERED });
  private readonly unsent: { name: string; data: string; opts: { jobId: string } }[] = [];
  private failure: Error | undefined;

  constructor(
    private readonly queue: Queue,
    private readonly redis: Redis,
  ) {}

  get count(): number {
    return this.open.size;
  }

  submit(job: Job): Promise<unknown> {
    if (this.failure) return Promise.reject(this.failure);
    const jobId = this.idOf(job);
    const early = this.early.peek(jobId);
    this.early.delete(jobId);
    // A row that crashed while the run lay dead is tried again, like any other on resuming.
    if (early && !mayHoldCrash(early.result)) return Promise.resolve(early.result);
    return new Promise((resolve, reject) => {
      const payload = encode(job);
      this.open.set(jobId, { payload, absences: 0, resolve, reject });
      this.send(jobId, payload);
    });
  }

  deliver(text: string): void {
    let delivery: Delivery;
    try {
      delivery = { ...(decode(text) as Delivery) };
    } catch {
      // Its job will be found missing, and sent again.
      return;
    }
    const { jobId, result, error } = delivery;
    const job = this.open.get(jobId);
    this.open.delete(jobId);
    if (error !== undefined) job?.reject(new Error(error));
    else if (job) job.resolve(result);
    else this.early.set(jobId, delivery);
  }

  /** BullMQ hands on the jobs of a worker that dies. This is for those that Redis itself has lost. */
  async resendLost(): Promise<void> {
    const jobs = [...this.open];
    const checks = await this.redis
      .pipeline(jobs.map(([jobId]) => ["exists", this.queue.toKey(jobId)]))
      .exec();
    for (const [index, [jobId, job]] of jobs.entries()) {
      const [error, exists] = checks?.[index] ?? [];
      if (error) throw error;
      job.absences = exists === 0 ? job.absences + 1 : 0;
      if (job.absences >= ABSENCES_OF_LOST_JOB && this.open.has(jobId)) this.send(jobId, job.payload);
    }
  }

  /** Also those that are yet to be submitted. */
  failAll(failure: Error): void {
    this.failure ??= failure;
    for (const job of this.open.values()) job.reject(failure);
    this.open.clear();
  }

  /** What is lost with a connection is sent again. What Redis refuses would only be refused again. */
  failIfRefused(error: Error): void {
    const refusal = refusalIn(error);
    if (refusal) this.failAll(new Error(`Redis refuses the jobs: ${refusal}.`));
  }

  /** From its content, so that a resumed run knows its jobs again. BullMQ drops a job whose id it has. */
  private idOf(job: Job): string {
    const digest = digestOf(job);
    const repeat = this.repeats.get(digest) ?? 0;
    this.repeats.set(digest, repeat + 1);
    return `${digest}-${repeat}`;
  }

  /** The jobs of one turn of the event loop travel together. */
  private send(jobId: string, payload: string): void {
    if (this.unsent.push({ name: "job", data: payload, opts: { jobId } }) === 1)
      setImmediate(() => this.flush());
  }

  private flush(): void {
    const jobs = this.unsent.splice(0);
    if (this.failure) return;
    this.queue.addBulk(jobs).catch((error: Error) => this.failIfRefused(error));
  }
}
