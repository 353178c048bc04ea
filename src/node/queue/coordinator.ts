import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Executor, Job } from "../../engine/executor.js";
import type { Problem } from "../../problem/problem.js";
import { atMost, connectAll, failureOf, parseServer, type Server } from "./connection.js";
import { OpenJobs } from "./open-jobs.js";
import {
  ANNOUNCE_MS,
  encode,
  heartbeatSchema,
  KEPT_MS,
  KEY_PREFIX,
  keyOf,
  ownVersion,
  parseMessage,
  removeKeys,
  runsChannel,
} from "./protocol.js";
import { Roster } from "./roster.js";
import { shipProblem } from "./shipped-problem.js";

export interface QueueOptions {
  /** A resumed run has the id that it had before. */
  runId?: string;
  onNotice?(text: string): void;
}

/** Seconds without a worker or without Redis: until that is said, and until the run gives up. */
const PATIENCE = { notice: 2, atStart: 10, later: 60 };
/** Enough jobs wait that a worker who joins during a long one finds work at once. */
const LEAST_SLOTS = 32;
const FAREWELL_MS = 2000;
const GATHER_MS = 10;
const RESULTS_AT_ONCE = 256;

/** Has the workers on a Redis server run the jobs. Whatever Redis or a worker loses is sent again. */
class QueueExecutor implements Executor {
  readonly lead = 256;
  private readonly runId: string;
  private readonly attempt = randomUUID();
  private readonly version = ownVersion();
  private readonly roster = new Roster();
  private readonly queue: Queue;
  private readonly jobs: OpenJobs;
  private readonly told = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private idleSeconds = 0;
  private hasHadWorkers = false;
  private isClosed = false;

  constructor(
    private readonly shippedProblem: string,
    private readonly server: Server,
    private readonly redis: Record<"commands" | "answers" | "results", Redis>,
    private readonly options: QueueOptions,
  ) {
    this.runId = options.runId ?? randomUUID();
    const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
    const streams = { events: { maxLen: 10 } };
    this.queue = new Queue(this.runId, {
      connection: redis.commands,
      prefix: KEY_PREFIX,
      defaultJobOptions,
      streams,
      skipVersionCheck: true,
    });
    // A lost connection shows in the connections' status.
    this.queue.on("error", () => {});
    this.jobs = new OpenJobs(this.queue, redis.commands);
  }

  get slots(): number {
    return Math.max(LEAST_SLOTS, 3 * this.roster.slots);
  }

  async start(): Promise<void> {
    const { commands, answers } = this.redis;
    answers.on("message", (_, text) => {
      const heartbeat = parseMessage(heartbeatSchema, text);
      if (heartbeat) this.roster.hear(heartbeat);
    });
    await answers.subscribe(keyOf(this.runId, "answers"));
    await commands.set(keyOf(this.runId, "problem"), this.shippedProblem, "PX", KEPT_MS);
    // What was finished while this run lay dead.
    while (await this.takeResults(commands));
    await this.announce(false);
    this.timer = setInterval(() => this.tick(), ANNOUNCE_MS);
    void this.collectResults();
  }

  run(job: Job): Promise<unknown> {
    return this.jobs.submit(job);
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    clearInterval(this.timer);
    this.jobs.failAll(new Error("The run is over"));
    this.redis.results.disconnect();
    if (this.redis.commands.status === "ready") await atMost(2 * FAREWELL_MS, this.leaveNothing());
    await atMost(100, this.queue.close());
    for (const connection of Object.values(this.redis)) connection.disconnect();
  }

  /** The workers leave first, since a BullMQ worker writes keys even to an empty queue. */
  private async leaveNothing(): Promise<void> {
    await this.announce(true);
    const deadline = performance.now() + FAREWELL_MS;
    while (this.roster.slots > 0 && performance.now() < deadline) await sleep(5);
    await removeKeys(this.redis.commands, this.runId);
  }

  private announce(isOver: boolean): Promise<unknown> {
    const { runId, attempt, version } = this;
    return this.redis.commands.publish(
      runsChannel(this.server),
      JSON.stringify({ runId, attempt, version, isOver }),
    );
  }

  private async takeResults(connection: Redis): Promise<boolean> {
    const texts = (await connection.lpop(keyOf(this.runId, "results"), RESULTS_AT_ONCE)) ?? [];
    for (const text of texts) this.jobs.deliver(text);
    return texts.length > 0;
  }

  private async collectResults(): Promise<void> {
    const { results } = this.redis;
    while (!this.isClosed) {
      try {
        const popped = await results.blpop(keyOf(this.runId, "results"), 1);
        if (!popped) continue;
        this.jobs.deliver(popped[1]);
        // While the workers have jobs waiting, results may gather: one by one they cost twice as much.
        if (this.jobs.count >= 1.5 * this.roster.slots) await sleep(GATHER_MS);
        await this.takeResults(results);
      } catch (error) {
        this.jobs.failIfRefused(error as Error);
        if (!this.isClosed) await sleep(100);
      }
    }
  }

  private tick(): void {
    const isConnected = this.redis.commands.status === "ready";
    this.roster.age();
    for (const refusal of this.roster.refusals.filter((text) => !this.told.has(text))) {
      this.told.add(refusal);
      this.options.onNotice?.(refusal);
    }
    if (isConnected) this.renew().catch((error: Error) => this.jobs.failIfRefused(error));
    if (isConnected && this.roster.slots > 0) {
      if (this.idleSeconds >= PATIENCE.notice)
        this.options.onNotice?.("A worker has answered; the run goes on.");
      this.idleSeconds = 0;
      this.hasHadWorkers = true;
    } else {
      this.waitOn(isConnected);
    }
  }

  /** Redis may have restarted with nothing in it. */
  private async renew(): Promise<void> {
    const { commands } = this.redis;
    const key = keyOf(this.runId, "problem");
    const isThere = await commands.pexpire(key, KEPT_MS);
    if (!isThere && !this.isClosed) await commands.set(key, this.shippedProblem, "PX", KEPT_MS);
    if (!this.isClosed) await Promise.all([this.announce(false), this.jobs.resendLost()]);
  }

  private waitOn(isConnected: boolean): void {
    const { label } = this.server;
    const patience = this.hasHadWorkers ? PATIENCE.later : PATIENCE.atStart;
    const trouble = isConnected
      ? `No worker at ${label} takes this run`
      : `Redis at ${label} does not answer`;
    if (++this.idleSeconds === PATIENCE.notice)
      this.options.onNotice?.(`${trouble}; waiting up to ${patience} s.`);
    if (this.idleSeconds < patience) return;
    const start = isConnected ? 'Start one with "tribopt worker --queue URL STUDY"' : "Start it again";
    const mend = this.hasHadWorkers ? `${start}, and continue with --resume.` : `${start}.`;
    this.jobs.failAll(new Error([`${trouble}.`, ...this.roster.refusals, mend].join(" ")));
  }
}

export async function queueExecutor(
  problem: Problem,
  url: string,
  options: QueueOptions = {},
): Promise<Executor> {
  const server = parseServer(url);
  const [commands, answers, results] = await connectAll(server, 3);
  const shipped = encode(shipProblem(problem));
  const executor = new QueueExecutor(shipped, server, { commands, answers, results }, options);
  const failure = await failureOf(executor.start(), PATIENCE.atStart * 1000, "it has stopped answering");
  if (failure === undefined) return executor;
  await executor.close();
  throw new Error(`Redis at ${server.label} cannot be used: ${failure}.`);
}
