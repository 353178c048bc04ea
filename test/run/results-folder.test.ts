import fs, {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { runStudy, StudyError } from "../../dist/index.js";
import { writeResults } from "../../src/node/files/results-folder.js";
import { redrawReport, saveRun } from "../../src/node/files/save-run.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { runLoaded } from "../../src/node/run-study.js";
import { run, scratch } from "../support.js";
import { resultsIn } from "./processes.js";

const GRID = { variables: { x: { values: [1, 2, 3] } }, derived: { y: "x^2" }, driver: "grid" };
const SAMPLES = {
  uncertain: { x: { distribution: "uniform", min: 0, max: 1 } },
  derived: { y: "x^2" },
  driver: { type: "monte-carlo", samples: 20 },
};

function runTo(out, study, options = {}) {
  return run(study, { out, report: false, ...options });
}

test.each([
  ["failed", { ...GRID, derived: { y: "sqrt(-x)" } }, {}],
  ["interrupted", SAMPLES, { signal: AbortSignal.abort() }],
])(
  "a run that is %s leaves finished results, until a finished run replaces both",
  async (status, study, options) => {
    const out = scratch();
    await runTo(out, GRID);
    const before = resultsIn(out);
    const { written } = await runTo(out, study, options);
    expect(resultsIn(out)).toEqual(before);
    expect(JSON.parse(resultsIn(written.folder)["summary.json"]).status).toBe(status);

    await runTo(out, SAMPLES);
    expect(readdirSync(out)).not.toContain("unfinished");
    expect(Object.keys(resultsIn(out)).sort()).toEqual(["samples.csv", "sensitivity.csv", "summary.json"]);
  },
);

test("a wrong study writes nothing", async () => {
  const out = join(scratch(), "out");
  await expect(runTo(out, { ...GRID, derived: { y: "z" } })).rejects.toThrow();
  expect(existsSync(out)).toBe(false);
});

test("a failure while writing leaves the earlier results whole", async () => {
  const out = scratch();
  await runTo(out, GRID);
  const [names, before] = [readdirSync(out), resultsIn(out)];
  function* failing() {
    yield "{";
    throw new Error("no room");
  }
  const files = [
    { name: "designs.csv", content: ["new"] },
    { name: "summary.json", content: failing() },
  ];
  expect(() => writeResults(out, files, "complete")).toThrow("no room");
  expect([readdirSync(out), resultsIn(out)]).toEqual([names, before]);
});

test("files that tribopt did not write are neither removed nor replaced", async () => {
  const theirs = {
    "notes.txt": "a",
    "designs.csv": "b",
    "summary.json": "{}",
    "charts/mine.svg": "c",
    "unfinished/d": "d",
  };
  const out = scratch(theirs);
  const { written } = await runTo(out, GRID);
  expect(written.files).toEqual(expect.arrayContaining(["designs.tribopt.csv", "summary.tribopt.json"]));
  expect(written.warnings).toHaveLength(2);
  await runTo(out, SAMPLES);
  for (const [name, text] of Object.entries(theirs)) expect(readFileSync(join(out, name), "utf8")).toBe(text);
});

test("results under another name are also replaced only by a finished run", async () => {
  const out = scratch({ "summary.json": "{}" });
  await runTo(out, GRID);
  const before = resultsIn(out);
  await runTo(out, SAMPLES, { signal: AbortSignal.abort() });
  expect(resultsIn(out)).toEqual(before);
  expect(JSON.parse(readFileSync(join(out, "summary.tribopt.json"), "utf8")).status).toBe("complete");
});

test("a result that is no longer written stays if someone has edited it", async () => {
  const out = scratch();
  await runTo(out, GRID);
  appendFileSync(join(out, "designs.csv"), "my own row\n");
  await runTo(out, SAMPLES);
  expect(readFileSync(join(out, "designs.csv"), "utf8")).toMatch(/my own row/);
});

test("results that have lost their list of files are replaced in place", async () => {
  const out = scratch();
  await runTo(out, GRID);
  rmSync(join(out, ".tribopt-files.json"));
  expect((await runTo(out, GRID)).written).toMatchObject({
    files: expect.arrayContaining(["designs.csv", "summary.json"]),
    warnings: [],
  });
});

test("what a killed run had put aside is cleared away", async () => {
  const out = scratch();
  mkdirSync(join(out, ".tribopt-writing-abc"));
  writeFileSync(join(out, ".tribopt-writing-abc/0"), "half a table");
  await runTo(out, GRID);
  expect(readdirSync(out).filter((name) => name.startsWith("."))).toEqual([".tribopt-files.json"]);
});

function raiseFormat(file) {
  writeFileSync(file, readFileSync(file, "latin1").replace(/("format": ?)\d/, "$19"), "latin1");
}

function contentOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.includes("."));
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}

test.each([
  ["summary", (out) => raiseFormat(join(out, "summary.json"))],
  ["summary of another shape", (out) => writeFileSync(join(out, "summary.json"), '{"format": 9}')],
  ["record", (out) => raiseFormat(join(out, "record.bin"))],
  ["list of files", (out) => raiseFormat(join(out, ".tribopt-files.json"))],
  ["summary of an unfinished run", (out) => raiseFormat(join(out, "unfinished/summary.json"))],
  [
    "summary without a list of files",
    (out) => {
      raiseFormat(join(out, "summary.json"));
      rmSync(join(out, ".tribopt-files.json"));
    },
  ],
])("a run is refused before it starts, and changes nothing, over a newer %s", async (_, makeNewer) => {
  const out = scratch();
  await runTo(out, GRID);
  await runTo(out, SAMPLES, { signal: AbortSignal.abort() });
  makeNewer(out);
  const before = contentOf(out);
  const progress = [];
  const refusal = await runTo(out, SAMPLES, { onProgress: (each) => progress.push(each) }).catch(
    (error) => error,
  );
  expect(refusal).toBeInstanceOf(StudyError);
  expect(refusal.message).toMatch(/newer tribopt .* format 9/);
  expect(progress).toEqual([]);
  expect(contentOf(out)).toEqual(before);
});

test("a report does not replace a newer list of files", async () => {
  const out = scratch();
  await runTo(out, GRID);
  raiseFormat(join(out, ".tribopt-files.json"));
  const before = contentOf(out);
  await expect(redrawReport(out)).rejects.toThrow(/newer tribopt/);
  expect(contentOf(out)).toEqual(before);
});

test("a format in a file of the user's refuses nothing", async () => {
  const out = scratch({ "summary.json": '{"format": 7}', "record.bin": '{"format": 7}\n' });
  expect((await runTo(out, GRID)).written.files).toContain("summary.tribopt.json");
});

/** As Windows treats a file that is open in Excel. Gives the function that closes it. */
function holdOpen(file) {
  const spies = ["renameSync", "rmSync", "unlinkSync"].map((name) => {
    const real = fs[name];
    return vi.spyOn(fs, name).mockImplementation((...args) => {
      if (args.includes(file)) throw Object.assign(new Error(`EPERM: ${name}`), { code: "EPERM" });
      return real(...args);
    });
  });
  syncBuiltinESMExports();
  const close = () => {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  };
  onTestFinished(close);
  return close;
}

const filesOf = (names, text) => names.map((name) => ({ name, content: [text] }));

test.each(["report.html", "results.xlsx", "pareto.csv", "record.bin"])(
  "with %s open in another program, the earlier results stay whole until it is closed",
  (name) => {
    const out = scratch();
    writeResults(
      out,
      filesOf(["report.html", "results.xlsx", "pareto.csv", "record.bin"], "old"),
      "complete",
    );
    const before = contentOf(out);
    const newNames = ["report.html", "samples.csv", "results.xlsx", "record.bin"];
    const close = holdOpen(join(out, name));
    expect(() => writeResults(out, filesOf(newNames, "new"), "complete")).toThrow(
      `${name} cannot be replaced`,
    );
    expect(contentOf(out)).toEqual(before);
    close();
    writeResults(out, filesOf(newNames, "new"), "complete");
    const { ".tribopt-files.json": _, ...after } = contentOf(out);
    expect(after).toEqual(Object.fromEntries(newNames.map((each) => [each, "new"])));
  },
);

test("a run that finds a result open names it, and can be resumed", async () => {
  const out = scratch();
  await runTo(out, GRID);
  const before = resultsIn(out);
  const close = holdOpen(join(out, "designs.csv"));
  await expect(runTo(out, SAMPLES)).rejects.toThrow(/designs\.csv .* Close it\. .*--resume/);
  expect(resultsIn(out)).toEqual(before);
  expect(existsSync(join(out, ".tribopt-checkpoint"))).toBe(true);
  close();
  expect((await runTo(out, SAMPLES, { resume: true })).written.files).toContain("samples.csv");
});

test("an open file of an unfinished run does not stop a finished one", async () => {
  const out = scratch();
  await runTo(out, GRID);
  await runTo(out, SAMPLES, { signal: AbortSignal.abort() });
  holdOpen(join(out, "unfinished/summary.json"));
  expect((await runTo(out, GRID)).written.warnings).toEqual([expect.stringContaining("Close it")]);
});

const tableOf = (file) => ({ derived: { z: "2 * x" }, driver: { type: "table", file } });

test.each([
  ["a table that would be replaced", tableOf],
  [
    "a table behind a link",
    (file) => {
      const link = join(scratch(), "link.csv");
      symlinkSync(file, link);
      return tableOf(link);
    },
  ],
  [
    "measured values that would be removed",
    (file) => ({ ...SAMPLES, uncertain: { x: { distribution: "measured", file, column: "x" } } }),
  ],
  [
    "a file in a program's command",
    (file) => ({
      model: { command: ["sh", "-c", `echo '{"y": 7}'`, file], inputs: {}, outputs: { y: "" } },
      driver: "grid",
    }),
  ],
])("a result that a study reads is kept, also by later runs: %s", async (_, studyOf) => {
  const out = scratch();
  await runTo(out, { ...GRID, variables: { x: { min: 1, max: 30, step: 1 } } });
  const file = join(out, "designs.csv");
  const before = readFileSync(file, "utf8");
  for (const study of [studyOf(file), SAMPLES]) {
    expect((await runTo(out, study)).summary.status).toBe("complete");
    expect(readFileSync(file, "utf8")).toBe(before);
  }
});

test("a study file with the name of a result is kept", async () => {
  const out = scratch();
  await runTo(out, GRID);
  const file = join(out, "summary.json");
  writeFileSync(file, JSON.stringify(GRID));
  const { written } = await runStudy(file, { out, report: false, workers: 1 });
  expect(written.warnings).toEqual([
    expect.stringMatching(/is an input of this study .* summary.tribopt.json/),
  ]);
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(GRID);
});

test("Ctrl-C gives up a large report, and keeps the data", async () => {
  const derived = Object.fromEntries(Array.from({ length: 30 }, (_, power) => [`y${power}`, `x + ${power}`]));
  const study = { variables: { x: { min: 1, max: 9000, step: 1 } }, derived, driver: "grid" };
  const finished = await runLoaded(await loadToRun(study), { workers: 1 });
  const { files, warnings } = await saveRun(finished, scratch(), { signal: AbortSignal.timeout(20) });
  expect(files).toEqual(["designs.csv", "record.bin", "summary.json"]);
  expect(warnings).toEqual([expect.stringMatching(/interrupted.*tribopt report/)]);
});
