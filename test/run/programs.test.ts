import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { runStudy } from "../../dist/index.js";
import { runProgram } from "../../src/node/programs/run-program.js";
import { mistakesIn, rowsOf, scratch } from "../support.js";
import { isAlive, linesOf, scriptStudy, start, until } from "./processes.js";

const ANSWER = `echo '{"y":'$x'}'`;

async function runFiles(files, workers = 2) {
  const folder = scratch(files);
  return { folder, ...(await runStudy(join(folder, "study.json"), { workers })) };
}

test("a program sees its declared units, runs in the study's folder, and gets its words as typed", async () => {
  const command = ["sh", "solve.sh", "a b; $HOME *"];
  const model = { command, inputs: { force: "kN", oil: "degC" }, outputs: { stress: "MPa" } };
  const study = {
    model,
    parameters: { force: "1500 N", oil: "300 K" },
    units: { stress: "GPa" },
    driver: "grid",
  };
  const script = `cat > seen.log; echo "$1" >> seen.log; echo '{"stress": 250, "note": "ignored"}'`;
  const result = await runFiles({ "study.json": JSON.stringify(study), "solve.sh": script });
  expect(linesOf(join(result.folder, "seen.log"))).toEqual(['{"force":1.5,"oil":26.85}', "a b; $HOME *"]);
  expect(rowsOf(result, "designs")[0].stress).toBe(0.25);
});

test("a program sees the environment as it was when its run began", async () => {
  onTestFinished(() => vi.unstubAllEnvs());
  for (const value of ["3", "4", undefined]) {
    vi.stubEnv("TRIBOPT_TEST_Y", value);
    const result = await runFiles(scriptStudy(`echo '{"y":'\${TRIBOPT_TEST_Y-0}'}'`));
    expect(rowsOf(result, "designs").map(({ y }) => y)).toEqual(Array(4).fill(Number(value ?? 0)));
  }
});

test("a crash or bad output costs one row, with the end of the error text", async () => {
  const script = `case $x in
    1) seq 1 5000 >&2; echo "$PWD/mesh.inp: singular" >&2; exit 3;;
    2) echo done;;
    3) echo '{"y": null}';;
    4) echo '{"y": NaN}';;
    5) kill -SEGV $$;;
    6) yes;;
    7) ;;
    8) echo '{"invalid": "it buckles"}';;
    9) printf '\\357\\273\\277{"y": Infinity}\\r\\n';;
    *) ${ANSWER};;
  esac`;
  const rows = rowsOf(await runFiles(scriptStudy(script, { points: 10 })), "designs");
  expect(rows.map((row) => row.invalid?.replace("sh solve.sh failed: ", ""))).toEqual([
    expect.stringMatching(/^it exited with status 3: ….{200,300} 5000 mesh\.inp: singular$/),
    "its output is not one JSON object: done",
    "it gave no number for y",
    "it gave no number for y",
    "it was ended by SIGSEGV",
    expect.stringMatching(/^it wrote more than 1 MB/),
    "it wrote nothing on standard output",
    "it buckles",
    undefined,
    undefined,
  ]);
  expect(rows.slice(8).map((row) => row.y)).toEqual([Infinity, 10]);
});

test("a timeout ends the program's children too", async () => {
  const script = "sleep 600 & echo $! > child.log; echo meshing >&2; wait";
  const { folder, summary } = await runFiles(scriptStudy(script, { points: 1, timeout: "1 s" }));
  expect(summary.invalid[0].reason).toBe("sh solve.sh failed: it gave no answer within 1 s: meshing");
  await until(() => !isAlive(linesOf(join(folder, "child.log"))[0]));
});

test("as many run at once as there are workers, also within one design's samples", async () => {
  // Each waits until three have started, so fewer at once would time out. The median is run first, alone.
  const script = `echo + >> order.log; while [ $x != 0.5 ] && [ $(grep -c + order.log) -lt 4 ]; do sleep 0.01; done
    echo - >> order.log; ${ANSWER}`;
  const files = scriptStudy(script, { timeout: "20 s" });
  const { model } = JSON.parse(files["study.json"]);
  const uncertain = { x: { distribution: "uniform", min: 0, max: 1 } };
  const study = {
    model,
    uncertain,
    derived: { m: "mean(y)" },
    outputs: ["m"],
    innerSamples: 16,
    driver: "grid",
  };
  const { folder, summary } = await runFiles({ ...files, "study.json": JSON.stringify(study) }, 3);
  let running = 0;
  const counts = linesOf(join(folder, "order.log")).map((mark) => (mark === "+" ? ++running : --running));
  expect(Math.max(...counts)).toBe(3);
  expect(summary.invalid).toEqual([]);
  expect(summary.best.m).toBeCloseTo(0.5, 1);
});

test("while one row hangs, the other workers go on", async () => {
  const script = `echo $x >> calls.log; while [ $x = 1 ] && ! grep -qx 60 calls.log; do sleep 0.05; done; ${ANSWER}`;
  expect((await runFiles(scriptStudy(script, { points: 60 }))).summary.invalid).toEqual([]);
});

test("a run whose first rows all fail alike stops and says why, the same for any workers", async () => {
  const files = scriptStudy('echo $x >> calls.log; echo "no licence for row $x" >&2; exit 1', {
    points: 500,
  });
  const [one, three] = [await runFiles(files, 1), await runFiles(files, 3)];
  expect(one.summary).toMatchObject({ status: "failed", evaluations: 10 });
  expect(one.summary.warnings[0]).toMatch(/first 10 rows all failed alike: .*no licence for row 1$/);
  expect(three.summary).toEqual(one.summary);
  expect(linesOf(join(three.folder, "calls.log")).length).toBeLessThan(30);
});

test("rows that a program calls invalid do not stop the run", async () => {
  const script = `if [ $x -le 12 ]; then echo '{"invalid": "too thin"}'; else ${ANSWER}; fi`;
  const { summary } = await runFiles(scriptStudy(script, { points: 13 }));
  expect(summary).toMatchObject({ status: "complete", invalid: [{ reason: "too thin", count: 12 }] });
});

test("a command in one word is not given to a shell", async () => {
  const files = scriptStudy(ANSWER);
  const { summary } = await runFiles({
    ...files,
    "study.json": files["study.json"].replace('"sh","', '"sh '),
  });
  expect(summary.status).toBe("failed");
  expect(summary.warnings[0]).toMatch(/"sh solve\.sh" was not found; no shell is used/);
});

test.each([
  [{ timeout: 60 }, /not a time/],
  [{ timeout: "-1 s" }, /not a time above 0/],
  [{ outputs: {} }, /no outputs/],
  [{ outputs: { y: "parsec" } }, /unit of y/],
  [{ outputs: { x: "" } }, /both an input and an output/],
])("a program with %j is refused", async (change, cause) => {
  const study = JSON.parse(scriptStudy("")["study.json"]);
  const [mistake] = await mistakesIn({ ...study, model: { ...study.model, ...change } });
  expect(mistake.cause).toMatch(cause);
});

test("Ctrl-C ends the programs, and their rows are run on resuming, not taken for invalid", async () => {
  const script = `if [ $x -gt 2 ] && [ -z "$RESUMED" ]; then sleep 600 & echo $! >> children.log; wait; fi
    echo $x >> calls.log; ${ANSWER}`;
  const folder = scratch(scriptStudy(script));
  const args = ["run", "study.json", "--json", "--no-report", "--workers", "2"];
  const first = start(args, folder);
  await until(() => linesOf(join(folder, "children.log")).length === 2);
  const stopped = await first.signal("SIGINT");
  expect(stopped.status).toBe(130);
  expect(JSON.parse(stopped.stdout)).toMatchObject({ status: "interrupted", evaluations: 2, invalid: [] });
  await until(() => !linesOf(join(folder, "children.log")).some(isAlive));

  const resumed = await start([...args, "--resume"], folder, { env: { RESUMED: "1" } }).ended;
  expect(JSON.parse(resumed.stdout)).toMatchObject({ status: "complete", evaluations: 4, invalid: [] });
  expect(linesOf(join(folder, "calls.log")).sort()).toEqual(["1", "2", "3", "4"]);
});

test("words that YAML would take for numbers or truth values reach a program as typed", async () => {
  const words = ["2024.10", "007", "1e3", "0x1F", "+5", "1.0", "True", "null", "~", "12345678901234567890"];
  const folder = scratch({
    "study.yaml": `name: &release 3.10
model: { command: [sh, solve.sh, ${words.join(", ")}, *release], inputs: {}, outputs: { y: "" } }
driver: grid`,
    "solve.sh": `printf '%s\\n' "$@" > seen.log; echo '{"y": 1}'`,
  });
  await runStudy(join(folder, "study.yaml"), { workers: 1 });
  expect(linesOf(join(folder, "seen.log"))).toEqual([...words, "3.10"]);
});

test("a program that cannot even be spawned is named, with the cause", async () => {
  const files = scriptStudy(ANSWER);
  const study = files["study.json"].replace('"sh","solve.sh"', '"./solve.sh/run"');
  const { summary } = await runFiles({ ...files, "study.json": study });
  expect(summary.status).toBe("failed");
  expect(summary.warnings[0]).toMatch(/"\.\/solve\.sh\/run" was not found: a part of its path is a file/);
});

test.each([
  ["solve.bat", "write command: [cmd, /c, solve.bat]"],
  ["bin/Solve.CMD", "write command: [cmd, /c, bin\\Solve.CMD]"],
  ["solve.exe", '"solve.exe" could not be started (spawn EINVAL); check that'],
])("where Windows refuses to spawn %s, the mend is named", async (program, mend) => {
  const spawn = vi.spyOn(childProcess, "spawn").mockImplementation(() => {
    throw Object.assign(new Error("spawn EINVAL"), { code: "EINVAL" });
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    spawn.mockRestore();
    syncBuiltinESMExports();
  });
  expect(
    (await runProgram({ program: { command: [program], folder: "." }, input: "", env: {} })).fault,
  ).toContain(mend);
});
