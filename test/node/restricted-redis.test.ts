import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { queueExecutor } from "../../src/node/queue/coordinator.js";
import { serveQueue } from "../../src/node/queue/worker.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { start, until } from "../run/processes.js";
import { rowsOf, run, scratch } from "../support.js";
import { redisTest, startRedis, startWorker } from "./redis.js";
import { freePort } from "./redis-server.js";

const FORMULA = { variables: { x: { min: 1, max: 3, step: 1 } }, derived: { y: "x^2" }, driver: "grid" };

const redisWith = (flags) => startRedis((port) => ["--port", port, ...flags]);

/** A server with a second user, who has all rights but for `rules`. */
async function restricted(...rules) {
  const redis = await redisWith(["--user", "u", "on", ">pw", "~tribopt:*", "&tribopt:*", "+@all", ...rules]);
  return { ...redis, userUrl: redis.url.replace("//", "//u:pw@") };
}

async function expectRefusal(url, reason) {
  await expect(run(FORMULA, { queue: url })).rejects.toThrow(reason);
  const options = { models: [], slots: 1, until: new AbortController().signal, onNotice() {} };
  await expect(serveQueue(url, options)).rejects.toThrow(reason);
}

redisTest("a run and a worker refuse a Redis Cluster", async () => {
  const files = ["--cluster-config-file", join(scratch(), "nodes.conf")];
  const bus = ["--cluster-port", String(await freePort())];
  const { url } = await redisWith(["--cluster-enabled", "yes", ...files, ...bus]);
  await expectRefusal(url, /part of a Redis Cluster\. Use a single server/);
});

redisTest("a run and a worker say that EVAL is off", async () => {
  await expectRefusal((await redisWith(["--rename-command", "EVAL", ""])).url, /lacks the command EVAL/);
});

redisTest.for(["-@scripting", "resetchannels", "resetkeys"])(
  "they name the rights after %s",
  async (rule) => {
    await expectRefusal((await restricted(rule)).userUrl, /Give the user these rights: ~tribopt:\*/);
  },
);

redisTest("those rights, which lack INFO, are enough, and the worker ends on SIGTERM", async () => {
  const { userUrl, keys } = await restricted("-@dangerous");
  const worker = start(["worker", "--queue", userUrl, "--workers", "1"], scratch());
  await until(() => worker.said.stderr.includes("Waiting"));
  const result = await run(FORMULA, { queue: userUrl });
  expect(rowsOf(result, "designs").map(({ y }) => y)).toEqual([1, 4, 9]);
  expect(keys()).toEqual([]);
  expect((await worker.signal("SIGTERM")).status).toBe(0);
});

redisTest.for(["-evalsha", "-rpush", "-bzpopmin"])(
  "a worker with %s leaves, and the run hears why",
  async (rule) => {
    const { url, userUrl } = await restricted(rule);
    const worker = await startWorker(userUrl);
    const { problem } = await loadToRun(FORMULA);
    const notices = [];
    const executor = await queueExecutor(problem, url, { onNotice: (text) => notices.push(text) });
    onTestFinished(() => executor.close());
    executor.run({ kind: "evaluate", request: { count: 1 } }).catch(() => {});
    await until(() => notices.some((text) => text.includes("cannot take")));
    for (const said of [notices, worker.notices])
      expect(said.join("\n")).toMatch(/Redis refuses its work: .*rights/);
  },
);

redisTest("a run that may not wait for results says so", async () => {
  const { url, userUrl } = await restricted("-blpop");
  await startWorker(url);
  await expect(run(FORMULA, { queue: userUrl })).rejects.toThrow(/Redis refuses the jobs: .*blpop/);
});
