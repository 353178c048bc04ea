import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { hostname } from "node:os";
import pLimit from "p-limit";
import { NO_OBJECTS } from "../../problem/model-code.js";
import type { ModelSource } from "../../problem/problem.js";
import { isolatedExecutor } from "../executors/isolated.js";
import { temporaryFolders } from "../programs/row-folders.js";
import { atMost, connectAll, parseServer } from "./connection.js";
import {
  ANNOUNCE_MS,
  type Announcement,
  announcementSchema,
  decode,
  type Heartbeat,
  keyOf,
  ownVersion,
  parseMessage,
  removeKeys,
  runsChannel,
} from "./protocol.js";
import { refusalIn } from "./refusals.js";
import { receiveProblem } from "./shipped-problem.js";
import { type WorkerContext, WorkerSession } from "./worker-session.js";

export interface WorkerOptions {
  /** The only modules and programs that it will run. */
  models: ModelSource[];
  slots: number;
  until: AbortSignal;
  onNotice(text: string): void;
}

/** A run that has missed this many announcements is dead. */
const MISSED_ANNOUNCEMENTS = 120;
const LEAVE_MS = 3000;

/** What a worker has made of a run: it takes part, or it has a reason not to. */
interface Participation {
  attempt: string;
  missed: number;
  session?: WorkerSession;
  refusal?: string;
}

function nameOf(runId: string): string {
  return `run ${runId.slice(0, 8)}`;
}

/** Follows the announcements, and joins and leaves runs. */
class Membership {
  private readonly workerId = randomUUID();
  private readonly version = ownVersion();
  private readonly runs = new Map<string, Participation>();
  /** By run: joining and leaving take their turns. */
  private readonly turns = new Map<string, Promise<void>>();

  constructor(
    private readonly place: WorkerContext,
    private readonly options: WorkerOptions,
  ) {}

  hear(announcement: Announcement): void {
    const { runId, isOver } = announcement;
    this.inTurn(runId, () => (isOver ? this.leave(runId, "is over") : this.attend(announcement)));
  }

  /** Call it each time that an announcement is due. */
  age(): void {
    for (const [runId, participation] of this.runs) {
      if (++participation.missed === MISSED_ANNOUNCEMENTS)
        this.inTurn(runId, () => this.leave(runId, "is silent"));
    }
  }

  async leaveAll(): Promise<void> {
    await atMost(LEAVE_MS, Promise.all(this.turns.values()));
    const leaving = [...this.runs].map(async ([runId, { session }]) => {
      await session?.leave(true);
      await this.sendHeartbeat(runId, { slots: 0 });
    });
    await atMost(LEAVE_MS, Promise.allSettled(leaving));
  }

  private inTurn(runId: string, work: () => Promise<void>): void {
    const turn = (this.turns.get(runId) ?? Promise.resolve())
      .then(work)
      .catch((error: Error) =>
        this.options.onNotice(`In ${nameOf(runId)}: ${refusalIn(error) ?? error.message}`),
      )
      .finally(() => this.turns.get(runId) === turn && this.turns.delete(runId));
    this.turns.set(runId, turn);
  }

  private async attend({ runId, attempt, version }: Announcement): Promise<void> {
    let participation = this.runs.get(runId);
    // A resumed run is the same problem, so its jobs in hand go on; a refusal is thought over again.
    if (!participation || (participation.attempt !== attempt && !participation.session)) {
      const shipped = await this.place.redis.get(keyOf(runId, "problem"));
      if (shipped === null && version === this.version) return;
      participation = { attempt, missed: 0, ...(await this.join(runId, version, shipped ?? "")) };
      this.runs.set(runId, participation);
    }
    participation.missed = 0;
    if (participation.session?.refusal) {
      const { session } = participation;
      participation.session = undefined;
      participation.refusal = this.refuse(runId, `Redis refuses its work: ${session.refusal}`);
      await session.leave(true);
    }
    await this.sendHeartbeat(runId, {
      slots: participation.session?.slots ?? 0,
      refusal: participation.refusal,
    });
  }

  private async join(runId: string, version: string, shipped: string): Promise<Partial<Participation>> {
    const { models, slots, onNotice } = this.options;
    try {
      if (version !== this.version)
        throw new Error(`its version is ${this.version}, and the run's is ${version}`);
      const problem = receiveProblem(decode(shipped), models);
      const folders = temporaryFolders((folder) => onNotice(`A row failed. Its folder is kept: ${folder}`));
      const executor = await isolatedExecutor(problem, slots, NO_OBJECTS, folders);
      const session = new WorkerSession(runId, problem, executor, this.place);
      onNotice(`Joined ${nameOf(runId)}.`);
      return { session };
    } catch (error) {
      return { refusal: this.refuse(runId, (error as Error).message) };
    }
  }

  /** Says why it takes no part, and gives that reason at a length that a heartbeat can hold. */
  private refuse(runId: string, reason: string): string {
    const refusal = reason.slice(0, 500);
    this.options.onNotice(`This worker cannot take ${nameOf(runId)}: ${refusal}.`);
    return refusal;
  }

  private async leave(runId: string, why: "is over" | "is silent"): Promise<void> {
    const session = this.runs.get(runId)?.session;
    this.runs.delete(runId);
    if (!session) return;
    await session.leave(false);
    // The results wait for a silent run to be resumed.
    await removeKeys(this.place.redis, runId, why === "is silent" ? keyOf(runId, "results") : undefined);
    await this.sendHeartbeat(runId, { slots: 0 });
    this.options.onNotice(`Left ${nameOf(runId)}, which ${why}.`);
  }

  private async sendHeartbeat(runId: string, content: Pick<Heartbeat, "slots" | "refusal">): Promise<void> {
    const heartbeat: Heartbeat = { workerId: this.workerId, host: this.place.host, ...content };
    await this.place.redis.publish(keyOf(runId, "answers"), JSON.stringify(heartbeat));
  }
}

/** Works for every run on a Redis server that it can, until it is told to stop. */
export async function serveQueue(url: string, options: WorkerOptions): Promise<void> {
  const { slots, until, onNotice } = options;
  const server = parseServer(url);
  const [redis, listener] = await connectAll(server, 2);
  const membership = new Membership({ redis, host: hostname(), limit: pLimit(slots) }, options);
  let wasConnected = true;
  const timer = setInterval(() => {
    const isConnected = listener.status === "ready";
    if (isConnected !== wasConnected)
      onNotice(`Redis at ${server.label} ${isConnected ? "is back" : "does not answer; waiting for it"}.`);
    wasConnected = isConnected;
    membership.age();
  }, ANNOUNCE_MS);
  try {
    listener.on("message", (_, text) => {
      const announcement = parseMessage(announcementSchema, text);
      if (announcement && !until.aborted) membership.hear(announcement);
    });
    const stopped = until.aborted ? Promise.resolve() : once(until, "abort");
    const subscribed = listener.subscribe(runsChannel(server)).catch((error: Error) => {
      throw new Error(`Redis at ${server.label} cannot be used: ${refusalIn(error) ?? error.message}.`);
    });
    await Promise.race([subscribed, stopped]);
    onNotice(`Waiting for runs at ${server.label}, with ${slots} ${slots === 1 ? "slot" : "slots"}.`);
    await stopped;
  } finally {
    clearInterval(timer);
    await membership.leaveAll();
    listener.disconnect();
    redis.disconnect();
  }
}
