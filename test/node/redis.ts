import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { onTestFinished, test } from "vitest";
import { serveQueue } from "../../src/node/queue/worker.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { until } from "../run/processes.js";

const HAS_REDIS = spawnSync("redis-server", ["--version"]).status === 0;
if (!HAS_REDIS && process.env.CI)
  throw new Error("redis-server is not installed, and CI must test the queue");
if (!HAS_REDIS)
  process.stderr.write("redis-server is not installed, so the tests of the queue are skipped.\n");

export const redisTest = test.skipIf(!HAS_REDIS);

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A Redis of this test's own, which stores nothing on disk. `flagsFor` may replace the plain port. */
export async function startRedis(flagsFor = (port) => ["--port", port]) {
  const port = String(await freePort());
  let server = null;
  let ended = null;
  const redis = {
    port,
    url: `redis://127.0.0.1:${port}`,
    async start() {
      server = spawn("redis-server", ["--bind", "127.0.0.1", "--save", "", ...flagsFor(port)], {
        cwd: tmpdir(),
      });
      ended = once(server, "close");
      let log = "";
      server.stdout.on("data", (text) => {
        log += text;
      });
      await until(() => log.includes("Ready to accept") || server.exitCode !== null);
      if (server.exitCode !== null) throw new Error(log);
    },
    kill() {
      server.kill("SIGKILL");
      return ended;
    },
    keys: () =>
      spawnSync("redis-cli", ["-p", port, "keys", "*"], { encoding: "utf8" })
        .stdout.split("\n")
        .filter(Boolean),
  };
  await redis.start();
  onTestFinished(() => redis.kill());
  return redis;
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
