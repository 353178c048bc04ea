import { isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis, type RedisOptions } from "ioredis";
import { refuseFile } from "../../study/mistakes.js";
import { refusalIn, tryScript } from "./refusals.js";

export interface Server {
  /** For messages: host and port, and never the password. */
  label: string;
  database: number;
  options: RedisOptions;
}

const DEFAULT_PORT = 6379;
const CONNECT_MS = 4000;
const RECONNECT_MS = 250;

function serverAt(url: URL): Server | undefined {
  const isRedis = ["redis:", "rediss:"].includes(url.protocol) && url.hostname !== "";
  if (!isRedis || !/^\/?\d*$/.test(url.pathname) || url.search || url.hash) return undefined;
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const port = Number(url.port || DEFAULT_PORT);
  const database = Number(url.pathname.slice(1));
  const options: RedisOptions = {
    host,
    port,
    db: database,
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || undefined,
    tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    connectTimeout: CONNECT_MS,
    disconnectTimeout: 100,
    // The check sends INFO, which many users may not.
    enableReadyCheck: false,
    keepAlive: 10_000,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
  };
  return { label: `${url.hostname}:${port}`, database, options };
}

export function parseServer(text: string): Server {
  try {
    const server = serverAt(new URL(text));
    if (server) return server;
  } catch {
    // Its error quotes the URL.
  }
  const mend =
    "Write redis://HOST:PORT, or rediss:// for TLS. In a password, write # / ? % as %23 %2F %3F %25.";
  refuseFile("--queue", "this is not a Redis URL", mend);
}

function describeFailure(error: NodeJS.ErrnoException): string {
  const { message, code } = error;
  if (/NOAUTH/.test(message)) return "it wants a password in the URL";
  if (/WRONGPASS|invalid password/.test(message)) return "it refuses the user name or password";
  if (code === "ECONNREFUSED") return "nothing listens there. Start redis-server, or check the URL";
  if (/CERT|SIGNATURE/.test(code ?? ""))
    return `${message}. NODE_EXTRA_CA_CERTS can name a certificate to trust`;
  return refusalIn(error) ?? (message || String(code));
}

/** Resolves when `work` does, or after `ms` if that is sooner. A command waits for ever while Redis is down. */
export async function atMost(ms: number, work: Promise<unknown>): Promise<void> {
  const finished = new AbortController();
  await Promise.race([work, sleep(ms, undefined, { signal: finished.signal })]).catch(() => {});
  finished.abort();
}

/** Why `work` has failed, or `silence` if it takes longer than `ms`. Undefined if it is done. */
export async function failureOf(
  work: Promise<unknown>,
  ms: number,
  silence: string,
): Promise<string | undefined> {
  let failure: string | undefined = silence;
  const settle = (error?: Error): void => {
    failure = error && describeFailure(error);
  };
  await atMost(
    ms,
    work.then(() => settle(), settle),
  );
  return failure;
}

/** Fails within seconds if Redis is not there, or cannot serve a queue. Once it has answered, a lost connection is made again. */
async function connect({ label, options }: Server): Promise<Redis> {
  const redis = new Redis(options);
  const answered = new Promise((resolve, reject) =>
    tryScript(redis.on("error", reject)).then(resolve, reject),
  );
  const failure = await failureOf(
    answered,
    CONNECT_MS,
    "it does not answer. Check the URL, and whether it needs rediss://",
  );
  if (failure === undefined) return redis;
  redis.disconnect();
  throw new Error(`Redis at ${label} cannot be used: ${failure}.`);
}

/** Several connections, or none. */
export async function connectAll(server: Server, count: number): Promise<Redis[]> {
  const made: Redis[] = [];
  try {
    while (made.length < count) made.push(await connect(server));
    return made;
  } catch (error) {
    for (const redis of made) redis.disconnect();
    throw error;
  }
}
