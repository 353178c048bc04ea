// Tells a Redis server that cannot serve a queue from one that is only away for a moment.
import type { Redis } from "ioredis";
import { KEY_PREFIX } from "./protocol.js";

/** Replies after which the same command may well succeed. */
const PASSING = /^(LOADING|BUSY|NOSCRIPT|MASTERDOWN|UNBLOCKED)\b/;

/** Why Redis refuses a command, and the mend. Nothing for a lost connection, or where trying again may help. */
export function refusalIn({ name, message }: Error): string | undefined {
  if (name !== "ReplyError" || PASSING.test(message)) return undefined;
  if (/^(CROSSSLOT|CLUSTERDOWN|MOVED|ASK)\b|in cluster mode/.test(message))
    return "it is part of a Redis Cluster. Use a single server, started without cluster-enabled";
  const unknown = /unknown command [`']([^`']+)/.exec(message)?.[1];
  if (unknown) return `it lacks the command ${unknown.toUpperCase()}. Turn that on, or use another server`;
  const reply = message.replace(/\.$/, "");
  if (/NOPERM|ACL failure|can't (run|access)/.test(message))
    return `${reply}. Give the user these rights: ~${KEY_PREFIX}:* &${KEY_PREFIX}:* +@all -@dangerous`;
  return reply;
}

/** BullMQ runs scripts on several keys at once, which a cluster refuses, as does a server without scripts. */
export async function tryScript(redis: Redis): Promise<void> {
  await redis.eval("return 1", 2, `${KEY_PREFIX}:a`, `${KEY_PREFIX}:b`);
}
