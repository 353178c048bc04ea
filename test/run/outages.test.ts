import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { runStudy } from "../../dist/index.js";
import { digestOf } from "../../src/node/executors/digest.js";
import { OpenJobs } from "../../src/node/queue/open-jobs.js";
import { encode } from "../../src/node/queue/protocol.js";
import { redisDatabase, redisTest, startWorker } from "../node/redis.js";
import { ROOT, scratch } from "../support.js";
import { DRIVER_STUDIES, TABLES } from "./driver-studies.js";
import { checkpointsIn, linesOf, resultsIn, scriptStudy, start, until } from "./processes.js";

const ANSWER = `echo '{"y":'$x'}'`;
const NO_LICENCE = 'echo "no licence" >&2; exit 1';

function runIn(folder, options = {}, study = "study.json") {
  return runStudy(join(folder, study), { out: join(folder, "out"), report: false, workers: 1, ...options });
}

/** Maximises y = x. While a file named down exists, the rows from `from` on meet with `fault`. */
function outageStudy(fault, { from, points, timeout }) {
  const script = `echo $x >> calls.log
    if [ $x = 2 ]; then echo '{"invalid": "sh solve.sh failed: too thin"}'
    elif [ -e down ] && [ $x -ge ${from} ]; then ${fault}
    else ${ANSWER}; fi`;
  const files = scriptStudy(script, { points, timeout });
  const study = { ...JSON.parse(files["study.json"]), objectives: [{ maximize: "y" }] };
  return scratch({ ...files, "study.json": JSON.stringify(study), down: "" });
}

/** Ends the outage and resumes. Gives the rows that this ran. */
async function resumeAfterOutage(folder, options = {}, study = "study.json") {
  for (const name of ["down", "calls.log"]) rmSync(join(folder, name), { force: true });
  await runIn(folder, { resume: true, ...options }, study);
  const calls = linesOf(join(folder, "calls.log"));
  expect(checkpointsIn(join(folder, "out"))).toEqual([]);
  await runIn(folder, { out: join(folder, "unbroken") }, study);
  expect(resultsIn(join(folder, "out"))).toEqual(resultsIn(join(folder, "unbroken")));
  return calls.map(Number).sort((a, b) => a - b);
}

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

test.each([
  ["an exit status", NO_LICENCE, "it exited with status 1: no licence"],
  ["a signal", "kill -9 $$", "it was ended by SIGKILL"],
  ["a garbled answer", "echo busy", "its output is not one JSON object: busy"],
  ["a timeout", "sleep 600", "it gave no answer within 1 s"],
])("rows lost to %s are warned of, and they alone are tried again", async (_, fault, reason) => {
  const folder = outageStudy(fault, {
    from: 4,
    points: 5,
    timeout: fault.includes("sleep") ? "1 s" : "60 s",
  });
  const { summary } = await runIn(folder, { workers: 2 });
  expect(summary).toMatchObject({ status: "complete", best: { x: 3 } });
  expect(summary.warnings[0]).toContain("crashed in 2 of 5 evaluations, so the answer may be wrong");
  expect(summary.warnings[0]).toContain(reason);
  expect(await resumeAfterOutage(folder)).toEqual([4, 5]);
});

test("a resumed run in an outage loses nothing, and ends as the run before it did", async () => {
  const folder = outageStudy(NO_LICENCE, { from: 6, points: 20 });
  const { summary } = await runIn(folder);
  expect((await runIn(folder, { resume: true })).summary).toEqual(summary);
  // A fresh start, on which every row fails.
  const script = readFileSync(join(folder, "solve.sh"), "utf8");
  writeFileSync(join(folder, "solve.sh"), NO_LICENCE);
  expect((await runIn(folder)).summary.status).toBe("failed");
  writeFileSync(join(folder, "solve.sh"), script);
  expect(await resumeAfterOutage(folder)).toEqual(range(6, 20));
});

test("a program that was missing at the start of a resumed run is tried again", async () => {
  const files = scriptStudy(`echo $x >> calls.log; [ $x = 3 ] && [ -e down ] && rm shell.tmp; ${ANSWER}`);
  const study = files["study.json"].replace('"sh"', '"./shell.tmp"');
  const folder = scratch({ ...files, "study.json": study, down: "" });
  const install = () =>
    writeFileSync(join(folder, "shell.tmp"), '#!/bin/sh\nexec sh "$@"\n', { mode: 0o755 });
  install();
  await runIn(folder);
  const { summary } = await runIn(folder, { resume: true });
  expect(summary.warnings[0]).toMatch(/crashed in 1 of 4 .* was not found/);
  install();
  expect(await resumeAfterOutage(folder)).toEqual([4]);
});

test("a slow module that throws for a while keeps each finished row", async () => {
  const module = `
import { appendFileSync, existsSync } from "node:fs";
const beside = (name) => new URL(name, import.meta.url);
const number = { kind: "quantity", unit: "" };
export default { name: "slow", inputs: { x: number }, outputs: { y: number }, evaluate({ x }) {
  appendFileSync(beside("calls.log"), x + "\\n");
  if (x > 3 && x <= 27 && existsSync(beside("down"))) throw new Error("no licence");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3);
  return { y: x };
} };`;
  const study = { model: "./model.mjs", variables: { x: { min: 1, max: 32, step: 1 } }, driver: "grid" };
  const folder = scratch({ "study.json": JSON.stringify(study), "model.mjs": module, down: "" });
  expect((await runIn(folder)).summary.warnings[0]).toMatch(/crashed in 24 of 32 .*no licence/);
  expect(await resumeAfterOutage(folder)).toEqual(range(4, 27));
});

test("a crash is warned of behind any number of honest reasons", async () => {
  const number = { kind: "quantity", unit: "" };
  const evaluate = ({ x }) => {
    if (x === 70) throw new Error("no licence");
    return x < 70 ? { invalid: `${x} is too thin` } : { y: x };
  };
  const model = { name: "wordy", inputs: { x: number }, outputs: { y: number }, evaluate };
  const { summary } = await runStudy({
    model,
    variables: { x: { min: 1, max: 71, step: 1 } },
    driver: "grid",
  });
  expect(summary.warnings[0]).toMatch(/crashed in at least 1 of 71 .*no licence/);
});

test("the crashed rows in a checkpoint of release 0.1.0 are tried again, and no others", async () => {
  const folder = scratch();
  cpSync(join(ROOT, "test/released/v1/outage"), folder, { recursive: true });
  const checkpoint = gunzipSync(readFileSync(join(folder, "checkpoint.gz")));
  mkdirSync(join(folder, "out"));
  writeFileSync(join(folder, "out/.tribopt-checkpoint"), checkpoint);
  expect(await resumeAfterOutage(folder, {}, "study.yaml")).toEqual([3, 4, 7, 8]);
});

redisTest("rows that crashed on a queue's worker are tried again, and no others", async () => {
  const folder = outageStudy(NO_LICENCE, { from: 4, points: 5 });
  const { url } = redisDatabase();
  await startWorker(url, [join(folder, "study.json")]);
  expect((await runIn(folder, { queue: url })).summary.warnings[0]).toContain("crashed in 2 of 5");
  expect(await resumeAfterOutage(folder, { queue: url })).toEqual([4, 5]);
});

test("of what a queue's workers did while the run lay dead, only the crashed rows are sent again", async () => {
  const sent = [];
  const jobs = new OpenJobs({ addBulk: async (batch) => sent.push(...batch.map(({ opts }) => opts.jobId)) });
  const ids = ["too thin", "solve failed: it exited with status 1"].map((reason, call) => {
    const job = { kind: "call", request: { count: 1, call } };
    const jobId = `${digestOf(job)}-0`;
    jobs.deliver(encode({ jobId, result: { rows: { notes: { texts: [[], [reason]] } } } }));
    jobs.submit(job);
    return jobId;
  });
  await until(() => sent.length > 0);
  expect(sent).toEqual([ids[1]]);
});

/**
 * Counts its starts, and follows the plan in a file: it crashes from one count up to another, and hangs at a third.
 * It notes each row that it finishes.
 */
const PLANNED_PROGRAM = `read input; read count < count.log; read from to hang < plan.log
count=$((count + 1)); echo $count > count.log
if [ $count = $hang ]; then echo > hanging.log; sleep 600; fi
if [ $count -ge $from ] && [ $count -le $to ]; then ${NO_LICENCE}; fi
echo "$input" >> finished.log
echo "$input" | awk -F '[:,}]' '{ printf "{\\"f\\": %.17g}", ($2 - 0.3) ^ 2 + $4 ^ 2 + $2 * $4 }'`;

const UNIT = { min: -1, max: 1 };
const MIXED_STUDIES = {
  "a search, whose course a crash changes": {
    variables: { x: UNIT, y: UNIT },
    objectives: [{ minimize: "f" }],
    driver: { type: "differential-evolution", population: 6, maxEvaluations: 30 },
  },
  "statistics, and then samples": {
    variables: { x: { values: [0, 0.2, 0.4] } },
    uncertain: { y: { distribution: "normal", mean: 0.2, sd: 0.1 } },
    derived: { average: "mean(f)" },
    objectives: [{ minimize: "average" }],
    outputs: ["f"],
    innerSamples: 4,
    driver: ["grid", { type: "monte-carlo", samples: 8 }],
  },
};

test.each(Object.keys(MIXED_STUDIES))(
  "through outages, kills and restarts no finished row runs twice, and the end is that of an unbroken run: %s",
  async (name) => {
    const random = seedrandom(name);
    const between = (least, most) => least + Math.floor(random() * (most - least + 1));
    const model = { command: ["sh", "solve.sh"], inputs: { x: "", y: "" }, outputs: { f: "" } };
    const study = JSON.stringify({ model, ...MIXED_STUDIES[name] });
    const folder = scratch({ "study.json": study, "solve.sh": PLANNED_PROGRAM });
    const file = (each) => join(folder, each);
    const plan = (from, to, hang) => {
      writeFileSync(file("plan.log"), `${from} ${to} ${hang}\n`);
      writeFileSync(file("count.log"), "0\n");
      for (const each of ["hanging.log", "finished.log"]) writeFileSync(file(each), "");
    };
    const finished = new Set();
    const takeRows = (isResumed) => {
      const rows = linesOf(file("finished.log"));
      if (isResumed) expect(rows.filter((row) => finished.has(row))).toEqual([]);
      for (const row of rows) finished.add(row);
    };
    const isHanging = () => linesOf(file("hanging.log")).length > 0;

    const endings = ["kill", "interrupt", "restart", "restart", "outage", "outage"];
    while (endings.length > 0) {
      const [ending] = endings.splice(between(0, endings.length - 1), 1);
      const resume = ending !== "restart";
      const from = between(1, 3);
      // Without a hang, a long outage leaves work for the later rounds.
      if (ending === "outage") plan(from, 1000, 0);
      else plan(from, from + between(0, 2), between(4, 6));
      if (ending === "kill") {
        const args = ["run", "study.json", "--out", "out", "--no-report", "--workers", "1", "--resume"];
        const running = start(args, folder);
        await Promise.race([until(isHanging), running.ended]);
        await running.signal("SIGKILL");
      } else {
        const interruption = new AbortController();
        const watch = setInterval(() => isHanging() && interruption.abort(), 5);
        await runIn(folder, { resume, signal: interruption.signal }).finally(() => clearInterval(watch));
      }
      takeRows(resume);
    }
    expect(finished.size).toBeGreaterThan(3);

    plan(0, 0, 0);
    const { summary } = await runIn(folder, { resume: true });
    takeRows(true);
    expect(summary).toMatchObject({ status: "complete", invalid: [] });
    expect(checkpointsIn(file("out"))).toEqual([]);
    await runIn(folder, { out: file("unbroken") });
    expect(resultsIn(file("out"))).toEqual(resultsIn(file("unbroken")));
  },
);

test.each(Object.keys(DRIVER_STUDIES))("one crash is warned of, and mended by resuming: %s", async (name) => {
  const folder = scratch(TABLES);
  const number = { kind: "quantity", unit: "" };
  let callsToCrash = 4;
  const evaluate = ({ x, y }) => {
    if (--callsToCrash === 0) throw new Error("no licence");
    return { f: (x - 0.3) ** 2 + y ** 2 + x * y };
  };
  const study = structuredClone(DRIVER_STUDIES[name]);
  study.model = { name: "bowl", inputs: { x: number, y: number }, outputs: { f: number }, evaluate };
  for (const step of [study.driver].flat()) if (step.file) step.file = join(folder, step.file);
  const runTo = (out, resume) => runStudy(study, { out: join(folder, out), report: false, resume });
  expect((await runTo("out", false)).summary.warnings.join()).toMatch(
    /(model crashed|bowl failed:) .*no licence/,
  );
  await runTo("out", true);
  await runTo("unbroken", false);
  expect(resultsIn(join(folder, "out"))).toEqual(resultsIn(join(folder, "unbroken")));
});
