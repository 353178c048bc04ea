// A run announces itself on a channel each second, and each worker answers on the run's own channel. Neither leaves
// a key. The run's problem, its BullMQ queue and its list of results are keys under tribopt:RUN:.

import { readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import type { Redis } from "ioredis";
import * as z from "zod";
import { packageFile } from "../files/package-files.js";

const QUEUE_FORMAT = 3;
export const KEY_PREFIX = "tribopt";
export const ANNOUNCE_MS = 1000;
/** What workers finish for a run that has died waits this long for it to be resumed. */
export const KEPT_MS = 24 * 3600 * 1000;

/** Run and worker must agree in this, or their numbers might not. */
export function ownVersion(): string {
  const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
  return `${version} (queue format ${QUEUE_FORMAT})`;
}

// Every version must be able to read these two, so as to say that it is another.
export const announcementSchema = z.object({
  runId: z.uuid(),
  /** Differs each time that the run is resumed. */
  attempt: z.uuid(),
  version: z.string().max(100),
  isOver: z.boolean(),
});
export const heartbeatSchema = z.object({
  workerId: z.uuid(),
  host: z.string().max(300),
  /** 0 once it has left the run. */
  slots: z.int().min(0).max(4096),
  refusal: z.string().max(1000).optional(),
});

export type Announcement = z.infer<typeof announcementSchema>;
export type Heartbeat = z.infer<typeof heartbeatSchema>;

/** What a worker makes of a job. */
export interface Delivery {
  jobId: string;
  result?: unknown;
  error?: string;
}

export function parseMessage<Message>(schema: z.ZodType<Message>, text: string): Message | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Channels are shared by all of a server's databases. */
export function runsChannel({ database }: { database: number }): string {
  return `${KEY_PREFIX}:runs:${database}`;
}

export function keyOf(runId: string, part: "problem" | "results" | "answers" | "*"): string {
  return `${KEY_PREFIX}:${runId}:${part}`;
}

/** A BullMQ job is JSON, which has no columns, maps, NaN or Infinity. */
export function encode(value: unknown): string {
  return serialize(value).toString("base64");
}

export function decode(text: string): unknown {
  return deserialize(Buffer.from(text, "base64"));
}

export async function removeKeys(redis: Redis, runId: string, spared?: string): Promise<void> {
  let cursor = "0";
  do {
    const [next, keys] = await redis.scan(cursor, "MATCH", keyOf(runId, "*"), "COUNT", 1000);
    const doomed = keys.filter((key) => key !== spared);
    if (doomed.length > 0) await redis.unlink(doomed);
    cursor = next;
  } while (cursor !== "0");
}
