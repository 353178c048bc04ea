import { spawnSync } from "node:child_process";
import { inject, onTestFinished, test } from "vitest";
import { serveQueue } from "../../src/node/queue/worker.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { until } from "../run/processes.js";
import { HAS_REDIS, redisServer } from "./redis-server.js";

if (!HAS_REDIS && process.env.CI)
  throw new Error("redis-server is not installed, and CI must test the queue");
if (!HAS_REDIS)
  process.stderr.write("redis-server is not installed, so the tests of the queue are skipped.\n");

export const redisTest = test.skipIf(!HAS_REDIS);

function linesFrom(port, ...args) {
  const { stdout } = spawnSync("redis-cli", ["-p", port, ...args], { encoding: "utf8" });
  return stdout.split("\n").filter(Boolean);
}

/** An empty database of this test's own, on the server that all tests share. Database 0 counts them. */
export function redisDatabase() {
  const port = inject("redisPort");
  const [database] = linesFrom(port, "incr", "databases");
  return {
    url: `redis://127.0.0.1:${port}/${database}`,
    keys: () => linesFrom(port, "-n", database, "keys", "*"),
  };
}

/** A server of this test's own, to kill or to restrict. `flagsFor` may replace the plain port. */
export async function startRedis(flagsFor = (port) => ["--port", port]) {
  const redis = await redisServer(flagsFor);
  onTestFinished(() => redis.kill());
  return { ...redis, url: `redis://127.0.0.1:${redis.port}`, keys: () => linesFrom(redis.port, "keys", "*") };
}

/** A worker in this process. */
export async function startWorker(url, studyFiles = [], slots = 2) {
  const studies = await Promise.all(studyFiles.map((file) => loadToRun(file)));
  const models = studies.flatMap(({ problem }) => problem.calls.map((call) => call.source));
  const ending = new AbortController();
  const notices = [];
  const served = serveQueue(url, {
    models,
    slots,
    until: ending.signal,
    onNotice: (text) => notices.push(text),
  });
  const stop = () => {
    ending.abort();
    return served;
  };
  onTestFinished(stop);
  await Promise.race([served, until(() => notices.length > 0)]);
  return { notices, stop };
}
