// The files under v1/ and v2/ were written through freeze.mjs, with records of those formats. They are never renewed: users hold their like.

import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize } from "node:v8";
import { gunzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runStudy } from "../../src/index.js";
import { CheckpointLog } from "../../src/node/checkpoint/log.js";
import { readRecord } from "../../src/node/files/record-file.js";
import { saveRun } from "../../src/node/files/save-run.js";
import { finish } from "../../src/results/finished-run.js";
import { toJson } from "../../src/results/json.js";
import { triboptHere } from "../cli/in-process.js";
import { expectClose, ROOT, readCsv, run, scratch } from "../support.js";

const CHECKPOINT = ".tribopt-checkpoint";

function copyOf(sample) {
  const folder = scratch();
  cpSync(join(ROOT, "test/released", sample), folder, { recursive: true });
  return folder;
}

function runIn(folder, options = {}) {
  return runStudy(join(folder, "study.yaml"), { workers: 1, report: false, ...options });
}

const summaryIn = (folder) => JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
const tablesIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".csv"));

/** A later release may add fields, and word its warnings differently. */
function expectToHold(actual, expected, relative) {
  if (typeof expected === "number") return expectClose(actual, expected, relative);
  if (typeof expected !== "object" || expected === null) return expect(actual).toBe(expected);
  if (Array.isArray(expected)) expect(actual).toHaveLength(expected.length);
  for (const key of Object.keys(expected)) {
    expect(Object.keys(actual)).toContain(key);
    if (key !== "warnings") expectToHold(actual[key], expected[key], relative);
  }
}

function expectSameResults(folder, expected) {
  expectToHold(summaryIn(folder), summaryIn(expected), 1e-12);
  expect(tablesIn(expected)).not.toEqual([]);
  for (const name of tablesIn(expected))
    expectToHold(readCsv(join(folder, name)), readCsv(join(expected, name)), 1e-12);
}

const VERSIONS = ["v1", "v2", "v3"];
const inEachVersion = (...names) => VERSIONS.flatMap((version) => names.map((name) => `${version}/${name}`));

describe.each(VERSIONS)("a study in %s", (version) => {
  test("finds the same design", async () => {
    const folder = copyOf(`${version}/design`);
    const { status, units, best, front } = summaryIn(join(folder, "out"));
    const { summary } = await runIn(folder);
    expectToHold(JSON.parse(toJson(summary)), JSON.parse(toJson({ status, units, front })), 1e-9);
    if (version !== "v2") return expectToHold(summary.best, best, 1e-9);
    // That release's design failed its own limit on a quantile. It is now the little larger that meets it.
    expectClose(summary.best.diameter, 1.005 * best.diameter, 0.005);
    expect(summary.verdict.constraints[0].grade).toBe("met");
  });

  test("fits the same constants", async () => {
    const folder = copyOf(`${version}/calibration`);
    const { summary } = await runIn(folder);
    const { fitted, rmse, maxResidual } = summaryIn(join(folder, "out")).calibration;
    expectToHold(summary.calibration, { fitted }, 1e-5);
    // Those releases took a ratio less 1 for its logarithm.
    expectToHold(summary.calibration, { rmse, maxResidual }, maxResidual);
  });
});

describe.each(inEachVersion("design", "calibration"))("the results in %s", (sample) => {
  test("hold a record that gives their summary and tables again", async () => {
    const out = join(copyOf(sample), "out");
    const again = scratch();
    await saveRun(finish(readRecord(out).record), again, { report: false });
    expectSameResults(again, out);
    expect(Object.keys(summaryIn(again).best)).toEqual(Object.keys(summaryIn(out).best));
  });

  test("get a report, and are left as they are", async () => {
    const out = join(copyOf(sample), "out");
    const data = ["summary.json", "record.bin", ...tablesIn(out)];
    const read = () => data.map((name) => readFileSync(join(out, name), "latin1"));
    const before = read();
    expect(await triboptHere(["report", out])).toMatchObject({ status: 0, stderr: "" });
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain(`name: ${sample.split("/")[1]}`);
    expect(readdirSync(join(out, "charts"))).not.toEqual([]);
    expect(existsSync(join(out, "results.xlsx"))).toBe(true);
    expect(read()).toEqual(before);
  });

  test("are cleared away by a new run", async () => {
    const out = join(copyOf(sample), "out");
    const fresh = scratch();
    const study = { variables: { x: { values: [1, 2] } }, derived: { y: "x^2" }, driver: "local" };
    const { written } = await run(study, { out, report: false });
    await run(study, { out: fresh, report: false });
    expect(written.warnings).toEqual([]);
    expect(readdirSync(out)).toEqual(readdirSync(fresh));
    expectSameResults(out, fresh);
  });
});

describe("a checkpoint of format 1", () => {
  /** After the first line, each record has a head of 24 bytes that starts with the length of the rest. A row has a time. */
  function countRows(bytes) {
    let count = 0;
    for (let at = bytes.indexOf("\n") + 1; at < bytes.length; at += 24 + bytes.readUInt32LE(at))
      count += Number("ms" in deserialize(bytes.subarray(at + 24, at + 24 + bytes.readUInt32LE(at))));
    return count;
  }

  test.each(inEachVersion("sampling", "search", "program"))(
    "replays every row of a program, and ends as an unbroken run does: %s",
    async (sample) => {
      const folder = copyOf(sample);
      const checkpoint = gunzipSync(readFileSync(join(folder, "checkpoint.gz")));
      writeFileSync(join(folder, CHECKPOINT), checkpoint);
      const take = vi.spyOn(CheckpointLog.prototype, "take");
      onTestFinished(() => take.mockRestore());

      const { summary } = await runIn(folder, { out: folder, resume: true });
      const replayed = take.mock.results.filter(({ value }) => value !== undefined).length;
      // Their tasks are of an earlier version, and so are computed again.
      expect(replayed).toBe(countRows(checkpoint));
      expect(countRows(checkpoint) > 0).toBe(sample.endsWith("program"));
      expect(summary.status).toBe("complete");
      expect(existsSync(join(folder, CHECKPOINT))).toBe(false);

      const unbroken = scratch();
      await runIn(folder, { out: unbroken });
      expectSameResults(folder, unbroken);
    },
  );
});
