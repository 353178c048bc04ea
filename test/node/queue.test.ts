import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../dist/index.js";
import { jobChecker } from "../../src/node/queue/check-job.js";
import { parseServer } from "../../src/node/queue/connection.js";
import { queueExecutor } from "../../src/node/queue/coordinator.js";
import { receiveProblem, shipProblem } from "../../src/node/queue/shipped-problem.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { isAlive, linesOf, resultsIn, scriptStudy, start, until } from "../run/processes.js";
import { ROOT, run, scratch } from "../support.js";
import { redisDatabase, redisTest, startRedis, startWorker } from "./redis.js";
import { freePort } from "./redis-server.js";

const FORMULA = { variables: { x: { min: 0, max: 1 } }, derived: { y: "x^2" }, driver: "grid" };
const RUN = ["run", "study.json", "--no-report", "--out", "out"];

/** A study of 12 rows, of which those from the fifth on wait for a file named go. */
function gatedStudy() {
  const script = `if [ $x -ge 5 ]; then echo $$ >> waiting.log; while [ ! -e go ] && [ -e solve.sh ]; do sleep 0.05; done; fi
    echo $x >> calls.log; echo '{"y":'$x'}'`;
  const folder = scratch(scriptStudy(script, { points: 12 }));
  const file = join(folder, "study.json");
  const waiting = () => linesOf(join(folder, "waiting.log"));
  return {
    folder,
    file,
    waiting,
    calls: () => linesOf(join(folder, "calls.log")),
    untilWaiting: (count) => until(() => waiting().length >= count),
    open: () => writeFileSync(join(folder, "go"), ""),
    runOn: (queue, options) => runStudy(file, { queue, out: join(folder, "out"), report: false, ...options }),
    async expectUnbroken() {
      await runStudy(file, { out: join(folder, "unbroken"), report: false });
      expect(resultsIn(join(folder, "out"))).toEqual(resultsIn(join(folder, "unbroken")));
    },
  };
}

describe("a run on a queue", () => {
  redisTest("outlives a worker that is killed in mid-task", async () => {
    const [redis, study] = [redisDatabase(), gatedStudy()];
    const doomed = start(["worker", "--queue", redis.url, "--workers", "2", "study.json"], study.folder);
    await until(() => doomed.said.stderr.includes("Waiting"));
    const running = study.runOn(redis.url);
    await study.untilWaiting(2);
    await doomed.signal("SIGKILL");
    study.open();
    await startWorker(redis.url, [study.file]);
    await running;
    expect(redis.keys()).toEqual([]);
    await study.expectUnbroken();
  });

  redisTest("goes on when a worker leaves, whose programs end with it", async () => {
    const [redis, study] = [redisDatabase(), gatedStudy()];
    const leaving = start(["worker", "--queue", redis.url, "--workers", "2", "study.json"], study.folder);
    await until(() => leaving.said.stderr.includes("Waiting"));
    const running = study.runOn(redis.url);
    await study.untilWaiting(2);
    expect((await leaving.signal("SIGINT")).status).toBe(0);
    await until(() => !study.waiting().some(isAlive));
    study.open();
    await startWorker(redis.url, [study.file]);
    expect((await running).summary).toMatchObject({ evaluations: 12, invalid: [] });
    expect(study.calls()).toHaveLength(12);
  });

  redisTest("outlives a restart of Redis that loses everything", async () => {
    const [redis, study] = [await startRedis(), gatedStudy()];
    await startWorker(redis.url, [study.file]);
    const running = study.runOn(redis.url);
    await study.untilWaiting(2);
    await redis.kill();
    study.open();
    await until(() => study.calls().length >= 6);
    await redis.start();
    await running;
    expect(redis.keys()).toEqual([]);
    await study.expectUnbroken();
  });

  redisTest("is resumed after kill -9 with what the workers finished meanwhile", async () => {
    const [redis, study] = [redisDatabase(), gatedStudy()];
    await startWorker(redis.url, [study.file]);
    const killed = start([...RUN, "--queue", redis.url], study.folder);
    await until(() => killed.said.stderr.includes("4 of 12"));
    await killed.signal("SIGKILL");
    study.open();
    await until(() => study.calls().length === 12);
    await study.runOn(redis.url, { resume: true });
    expect(study.calls()).toHaveLength(12);
    expect(redis.keys()).toEqual([]);
    await study.expectUnbroken();
  });

  redisTest("shares it with another, and when interrupted leaves no keys and no programs", async () => {
    const [redis, study] = [redisDatabase(), gatedStudy()];
    await startWorker(redis.url, [study.file], 9);
    const interruption = new AbortController();
    const slow = study.runOn(redis.url, { signal: interruption.signal });
    await study.untilWaiting(8);
    expect(await run(FORMULA, { queue: redis.url })).toEqual(await run(FORMULA));
    interruption.abort();
    expect((await slow).summary).toMatchObject({ status: "interrupted", invalid: [] });
    expect(redis.keys()).toEqual([]);
    await until(() => !study.waiting().some(isAlive));
  });

  redisTest("gives up without a worker that can take it, and says why each cannot", async () => {
    const [redis, study, edited] = [redisDatabase(), gatedStudy(), gatedStudy()];
    writeFileSync(join(edited.folder, "solve.sh"), "echo other");
    const other = scratch({ "package.json": '{ "type": "module", "version": "99.0.0" }' });
    cpSync(join(ROOT, "dist"), join(other, "dist"), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(other, "node_modules"));
    const newer = start(["worker", "--queue", redis.url, study.file], other, {
      cli: join(other, "dist/cli.js"),
    });
    await Promise.all([startWorker(redis.url), startWorker(redis.url, [edited.file])]);
    await until(() => newer.said.stderr.includes("Waiting"));

    const { message } = await study.runOn(redis.url).catch((error) => error);
    expect(message).toMatch(/^No worker at 127\.0\.0\.1:\d+ takes this run/);
    expect(message).toMatch(/its version is 99\.0\.0/);
    expect(message).toMatch(/not started with a study that names the program sh solve\.sh/);
    expect(message).toMatch(/its copy of solve\.sh differs/);
    expect(study.calls()).toEqual([]);
    expect(existsSync(join(study.folder, "out"))).toBe(false);
    expect(redis.keys()).toEqual([]);
  });

  redisTest("is told of a job that a worker refuses", async () => {
    const redis = redisDatabase();
    await startWorker(redis.url);
    const executor = await queueExecutor((await loadToRun(FORMULA)).problem, redis.url);
    const refusal = await executor.run({ kind: "toString", request: { count: 1 } }).catch((error) => error);
    await executor.close();
    expect(refusal.message).toMatch(/malformed at kind/);
  });
});

describe("the connection", () => {
  const PASSWORD = "s3cret/word";
  const withPassword = (scheme, port, password = PASSWORD) =>
    `${scheme}://:${encodeURIComponent(password)}@127.0.0.1:${port}/2`;

  test("to a missing Redis fails, for a run and a worker, without the password", async () => {
    const url = withPassword("redis", await freePort());
    const folder = scratch({ "study.json": JSON.stringify(FORMULA) });
    const calls = [
      [...RUN, "--queue", url],
      ["worker", "--queue", url],
      [...RUN, `--queu=${url}`],
    ];
    const ends = await Promise.all(calls.map((args) => start(args, folder).ended));
    expect(ends.map(({ status }) => status)).toEqual([1, 1, 2]);
    expect(ends[0].stderr).toMatch(/Redis at 127\.0\.0\.1:\d+ cannot be used: nothing listens there/);
    expect(JSON.stringify(ends)).not.toContain("s3cret");
  });

  redisTest("with a wrong password, or none, says so", async () => {
    const redis = await startRedis((port) => ["--port", port, "--requirepass", PASSWORD]);
    await expect(run(FORMULA, { queue: redis.url })).rejects.toThrow(/wants a password/);
    await expect(run(FORMULA, { queue: withPassword("redis", redis.port, "other") })).rejects.toThrow(
      /refuses the user name or password/,
    );
  });

  redisTest("works with TLS and a password, which is neither printed nor stored", async () => {
    const folder = scratch({ "study.json": JSON.stringify(FORMULA) });
    const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    expect(spawnSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert]).status).toBe(0);
    const tls = ["--tls-key-file", key, "--tls-cert-file", cert, "--tls-auth-clients", "no"];
    const redis = await startRedis((port) => [
      "--port",
      "0",
      "--tls-port",
      port,
      "--requirepass",
      PASSWORD,
      ...tls,
    ]);
    const url = withPassword("rediss", redis.port);
    await expect(run(FORMULA, { queue: url })).rejects.toThrow(/NODE_EXTRA_CA_CERTS/);

    const env = { NODE_EXTRA_CA_CERTS: cert };
    const worker = start(["worker", "--queue", url, "--workers", "1"], folder, { env });
    await until(() => worker.said.stderr !== "");
    const ended = await start([...RUN, "--queue", url], folder, { env }).ended;
    expect(ended.status, ended.stderr).toBe(0);
    const stored = readdirSync(join(folder, "out")).map((name) =>
      readFileSync(join(folder, "out", name), "latin1"),
    );
    expect(JSON.stringify([ended, worker.said, stored])).not.toContain("s3cret");
  });

  test.each([
    "localhost:6379",
    "http://:s3cret@host",
    "redis://:s3#cret@host",
    "redis://:s3%cret@host",
    "redis://host/x",
  ])("to %s is refused as a wrong call", (url) =>
    expect(() => parseServer(url)).toThrow(/^--queue: this is not a Redis URL\n(?!.*s3)/),
  );

  test("is not even loaded without --queue", async () => {
    const bare = scratch({
      "package.json": '{ "type": "module", "version": "0" }',
      "study.json": JSON.stringify(FORMULA),
    });
    cpSync(join(ROOT, "dist"), join(bare, "dist"), { recursive: true });
    const { status, stderr } = await start([...RUN, "--workers", "1"], bare, {
      cli: join(bare, "dist/cli.js"),
    }).ended;
    expect(status, stderr).toBe(0);
  });
});

describe("a worker's checks", () => {
  test("find no command or path in what is sent, and take none from it", async () => {
    const { problem } = await loadToRun(gatedStudy().file);
    expect(JSON.stringify(shipProblem(problem))).not.toMatch(/"command"|tribopt-/);
    expect(() => receiveProblem(problem, [problem.calls[0].source])).toThrow(/malformed at calls\.0\.source/);
  });

  test.each([
    { op: "slot", slot: "zero" },
    { op: "slot", slot: 99 },
    { op: "slot", slot: 1 },
    { op: "number", value: "one" },
    { op: "constructor", operands: [{ op: "number", value: 1 }] },
  ])("refuse the formula %j", async (formula) => {
    const { problem } = await loadToRun(FORMULA);
    const shipped = structuredClone(shipProblem(problem));
    expect(receiveProblem(shipped, [])).toEqual(problem);
    shipped.quantities[1].definition.formula = formula;
    expect(() => receiveProblem(shipped, [])).toThrow(/malformed/);
  });

  test.each([
    null,
    { kind: "evaluate", request: { count: 1e12 } },
    { kind: "evaluate", request: { count: 1, wanted: ["length"] } },
    { kind: "call", request: { count: 1, call: 0, inputs: new Float64Array(1), wanted: [] } },
  ])("refuse the job %j", async (job) => {
    const check = jobChecker((await loadToRun(FORMULA)).problem);
    expect(() => check(job)).toThrow(/malformed/);
  });
});
