import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import seedrandom from "seedrandom";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runStudy, StudyError } from "../../dist/index.js";
import { DRIVERS } from "../../src/methods/index.js";
import { CHECKPOINT_FILE } from "../../src/node/checkpoint/checkpoint-file.js";
import { CLI, rowsOf, scratch } from "../support.js";
import { DRIVER_STUDIES, TABLES } from "./driver-studies.js";
import { checkpointsIn, linesOf, loggingModule, resultsIn, scriptStudy, start, until } from "./processes.js";

const LOGGED_ANSWER = `echo $x >> calls$PHASE.log; echo '{"y":'$x'}'`;
const ARGS = ["run", "study.json", "--out", "out", "--no-report"];

function runIn(folder, options = {}) {
  return runStudy(join(folder, "study.json"), {
    out: join(folder, "out"),
    report: false,
    workers: 1,
    ...options,
  });
}

/** The log of the runs that start from now on. A program that an interruption is still ending writes to the old one. */
function freshLog(folder) {
  vi.stubEnv("PHASE", "2");
  onTestFinished(() => vi.unstubAllEnvs());
  return join(folder, "calls2.log");
}

async function interruptAfter(count, folder, options = {}) {
  const interruption = new AbortController();
  const onProgress = ({ evaluations }) => evaluations >= count && interruption.abort();
  const { summary } = await runIn(folder, { signal: interruption.signal, onProgress, ...options });
  expect(summary.status).toBe("interrupted");
}

describe("a run that is killed and resumed", () => {
  /** The full search takes thousands of rows, and each row here takes 3 ms. */
  const SHORTER = { stack: { driver: { type: "stack", maxEvaluations: 300 } } };

  test("is tried for every driver", () => {
    expect(Object.keys(DRIVER_STUDIES)).toEqual(expect.arrayContaining(DRIVERS.map(({ type }) => type)));
  });

  test.for(DRIVERS.map(({ type }) => type).concat(Object.keys(DRIVER_STUDIES).at(-1)))(
    "ends in the same bytes, and repeats no finished row: %s",
    async (name) => {
      const study = JSON.stringify({ model: "./model.mjs", ...DRIVER_STUDIES[name], ...SHORTER[name] });
      const folder = scratch({ "study.json": study, "model.mjs": loggingModule(3), ...TABLES });
      const log = join(folder, "calls.log");
      await runIn(folder, { out: join(folder, "unbroken") });
      const total = linesOf(log).length;
      rmSync(log);

      const random = seedrandom(name);
      const moment = 2 + Math.floor(random() * (total - 3));
      writeFileSync(join(folder, "gate"), String(moment + 1));
      const killed = start([...ARGS, "--workers", "1"], folder);
      await until(() => linesOf(log).length >= moment);
      await killed.signal(random() < 0.7 ? "SIGKILL" : "SIGINT");
      rmSync(join(folder, "gate"));

      await runIn(folder, { resume: true, workers: 2 });
      expect(resultsIn(join(folder, "out"))).toEqual(resultsIn(join(folder, "unbroken")));
      // The worker's last row may not have reached the main thread when both were killed.
      expect(linesOf(log).length).toBeLessThanOrEqual(total + 1);
      expect(readdirSync(join(folder, "out")).sort()).toEqual(readdirSync(join(folder, "unbroken")).sort());
    },
  );

  test("ends in the same bytes for millions of samples of a formula", async () => {
    const study = { ...DRIVER_STUDIES["monte-carlo"], derived: { f: "x^2 + y^2" }, keep: 10 };
    const folder = scratch({
      "study.json": JSON.stringify({ ...study, driver: { type: "monte-carlo", samples: 3e6 } }),
    });
    await runIn(folder, { out: join(folder, "unbroken") });
    for (const count of [5e5, 2e6]) await interruptAfter(count, folder, { resume: true });
    expect(statSync(join(folder, "out", CHECKPOINT_FILE)).size).toBeGreaterThan(10_000);
    await runIn(folder, { resume: true, workers: 2 });
    expect(resultsIn(join(folder, "out"))).toEqual(resultsIn(join(folder, "unbroken")));
  });
});

describe("a checkpoint", () => {
  async function interrupted(files = scriptStudy(LOGGED_ANSWER, { points: 20 }), options = {}) {
    const folder = scratch(files);
    await interruptAfter(10, folder, options);
    return { folder, file: join(folder, "out", CHECKPOINT_FILE) };
  }

  async function expectResumed(folder, runOnce) {
    await runIn(folder, { resume: true });
    const calls = linesOf(join(folder, "calls.log"));
    for (let x = 1; x <= runOnce; x++) expect(calls.filter((line) => line === String(x))).toHaveLength(1);
    await runIn(folder, { out: join(folder, "unbroken") });
    expect(resultsIn(join(folder, "out"))).toEqual(resultsIn(join(folder, "unbroken")));
  }

  test.each([
    ["cut short", (file) => truncateSync(file, statSync(file).size - 7)],
    ["followed by zeros", (file) => appendFileSync(file, Buffer.alloc(4096))],
    [
      "garbled at its end",
      (file) => writeFileSync(file, readFileSync(file).fill(0xff, statSync(file).size - 9)),
    ],
  ])("that is %s loses only its tail, and takes more", async (_, damage) => {
    const { folder, file } = await interrupted();
    damage(file);
    await interruptAfter(15, folder, { resume: true });
    const before = linesOf(join(folder, "calls.log")).length;
    await interruptAfter(15, folder, { resume: true });
    expect(
      linesOf(join(folder, "calls.log"))
        .slice(before)
        .filter((x) => Number(x) <= 15),
    ).toEqual([]);
    await expectResumed(folder, 9);
  });

  test("that finds no room stops the run, which can be resumed", async () => {
    const folder = scratch(scriptStudy(LOGGED_ANSWER, { points: 40 }));
    const limited = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, CLI, ...ARGS, "--workers", "1"];
    const { status, stderr } = spawnSync("sh", limited, { cwd: folder, encoding: "utf8" });
    expect(stderr).toMatch(/out cannot be written to: .*Make room, and continue with --resume/);
    expect(status).toBe(1);
    await expectResumed(folder, 4);
  });

  const withHelper = {
    "study.json": JSON.stringify({ model: "./model.mjs", ...DRIVER_STUDIES.table }),
    "model.mjs": `import "./lib/helper.mjs";${loggingModule(0)}`,
    "lib/helper.mjs": "export const a = 1;",
    ...TABLES,
  };

  test.each([
    ["study.json", undefined, "the study has changed"],
    ["solve.sh", undefined, "solve.sh has changed"],
    ["model.mjs", withHelper, "model.mjs has changed"],
    ["lib/helper.mjs", withHelper, "lib/helper.mjs has changed"],
    ["points.csv", withHelper, "points.csv has changed"],
  ])("is refused, and kept, after a change to %s", async (name, files, message) => {
    const { folder, file } = await interrupted(files);
    const kept = readFileSync(file);
    appendFileSync(join(folder, name), name.endsWith(".csv") ? "1,1\n" : "\n");
    await expect(runIn(folder, { resume: true })).rejects.toThrow(message);
    expect(readFileSync(file)).toEqual(kept);
  });

  test("is refused with another seed, setting or format", async () => {
    const { folder, file } = await interrupted();
    const resume = (options) => runIn(folder, { resume: true, ...options });
    await expect(resume({ seed: 2 })).rejects.toThrow("the seed has changed from 1 to 2");
    await expect(resume({ set: { x: 3 } })).rejects.toThrow(/--set have changed/);
    const text = readFileSync(file, "latin1");
    writeFileSync(file, text.replace('"format":1', '"format":2'), "latin1");
    await expect(resume()).rejects.toThrow(/has format 2/);
  });

  test("survives any number of starts that forgot to resume", async () => {
    const { folder, file } = await interrupted();
    const notices = [];
    await runIn(folder, { signal: AbortSignal.abort(), onNotice: (text) => notices.push(text) });
    expect(notices).toEqual([expect.stringContaining("stop and add --resume")]);
    for (const count of [2, 1]) await interruptAfter(count, folder);
    const log = freshLog(folder);
    await runIn(folder, { resume: true });
    expect(linesOf(log)).toContain("20");
    expect(linesOf(log).filter((x) => x <= 10)).toEqual([]);
    expect(checkpointsIn(dirname(file))).toEqual([]);
  });

  test("survives the runs of a changed study, and goes on once the change is undone", async () => {
    const { folder, file } = await interrupted();
    const study = readFileSync(join(folder, "study.json"), "utf8");
    writeFileSync(join(folder, "study.json"), study.replace('"max":20', '"max":3'));
    await runIn(folder);
    await interruptAfter(1, folder, { seed: 5 });
    writeFileSync(join(folder, "study.json"), study);
    const log = freshLog(folder);
    expect((await runIn(folder, { resume: true })).summary.evaluations).toBe(20);
    expect(linesOf(log)).toContain("20");
    expect(linesOf(log).filter((x) => x <= 10)).toEqual([]);
    expect(checkpointsIn(dirname(file))).toHaveLength(1);
  });

  test("of an earlier start is not used where the program has since answered otherwise", async () => {
    const files = scriptStudy(`read k < factor; echo '{"y":'$((x * k))'}'`, { points: 12 });
    const { folder } = await interrupted({ ...files, factor: "1\n" });
    writeFileSync(join(folder, "factor"), "2\n");
    await interruptAfter(2, folder);
    const rows = rowsOf(await runIn(folder, { resume: true }), "designs");
    expect(rows.map(({ y }) => y)).toEqual(rows.map(({ x }) => 2 * x));
  });

  test("of a newer format is left alone, and a damaged one is kept", async () => {
    const newer = '{"format":2}\nrows';
    const folder = scratch({ ...scriptStudy(LOGGED_ANSWER), [`out/${CHECKPOINT_FILE}`]: newer });
    const file = join(folder, "out", CHECKPOINT_FILE);
    await expect(runIn(folder)).rejects.toThrow(/newer tribopt .* format 2/);
    renameSync(file, `${file}.previous`);
    writeFileSync(file, "{damaged\nrows");
    await expect(runIn(folder, { resume: true })).rejects.toThrow(/is damaged/);
    await runIn(folder);
    expect(readFileSync(`${file}.previous`, "utf8")).toBe(newer);
    expect(readFileSync(`${file}.previous-2`, "utf8")).toBe("{damaged\nrows");
  });
});

test("two runs cannot write to one folder", async () => {
  const folder = scratch(
    scriptStudy(`touch begun; while [ ! -e go ]; do sleep 0.02; done; ${LOGGED_ANSWER}`),
  );
  const first = start(ARGS, folder);
  await until(() => existsSync(join(folder, "begun")));
  const refusal = await runIn(folder, { resume: true }).catch((error) => error);
  writeFileSync(join(folder, "go"), "");
  expect(refusal).toBeInstanceOf(StudyError);
  expect(refusal.message).toMatch(/another run is writing to this folder \(process \d+/);
  expect((await first.ended).status).toBe(0);
});

test("a lock that gives no start time holds while it is fresh, and is taken over when it is old", async () => {
  const name = `.tribopt-lock-${process.ppid}--ab12-${hostname().slice(0, 64)}`;
  const folder = scratch({ ...scriptStudy(LOGGED_ANSWER, { points: 1 }), [`out/${name}`]: "" });
  const lock = join(folder, "out", name);
  await expect(runIn(folder)).rejects.toThrow(`delete ${lock}`);
  const threeDaysAgo = new Date(Date.now() - 3 * 86_400_000);
  utimesSync(lock, threeDaysAgo, threeDaysAgo);
  expect((await runIn(folder)).summary.status).toBe("complete");
  expect(existsSync(lock)).toBe(false);
});
