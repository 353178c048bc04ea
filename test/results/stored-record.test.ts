import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readRecord } from "../../src/node/files/record-file.js";
import { summarise } from "../../src/results/summary.js";
import { tabulate } from "../../src/results/tables.js";
import { run, scratch } from "../support.js";

/** With infinite lives, invalid samples, cautions and an undefined sd. */
const STUDY = `
description: "Łożysko\\nüber zwei Zeilen"
model: guide
parameters: { diameter: 40 mm }
uncertain:
  force: { distribution: uniform, min: 10 N, max: 500 N }
  radialClearance: { distribution: normal, mean: 20 um, sd: 20 um }
driver: { type: monte-carlo, samples: 301 }`;

async function stored(files = {}) {
  const out = scratch(files);
  return { ...(await run(STUDY, { out, report: false })), out, file: join(out, "record.bin") };
}

test("the record gives the run's summary and tables again, to the last bit", async () => {
  const { out, summary, tables } = await stored();
  expect(summary.statistics.frictionPath).toMatchObject({ max: Infinity, sd: null });
  const { record } = readRecord(out);
  expect(summarise(record)).toEqual(summary);
  expect(tabulate(record, summary)).toEqual(tables);
});

test("it is found where a file of the user's has taken its name", async () => {
  const { out, summary } = await stored({ "record.bin": "mine" });
  expect(summarise(readRecord(out).record)).toEqual(summary);
});

test("a newer format asks for an update", async () => {
  const { out, file } = await stored();
  writeFileSync(file, readFileSync(file, "latin1").replace(/"format":\d+/, '"format":99'), "latin1");
  expect(() => readRecord(out)).toThrow(/format 99.*\n.*Update tribopt/);
});

test.each([0, 20, 500, -1])("a file cut at byte %i is called damaged", async (end) => {
  const { out, file } = await stored();
  writeFileSync(file, readFileSync(file).subarray(0, end));
  expect(() => readRecord(out)).toThrow(/record\.bin: this file is damaged/);
});

test("a missing folder, a file and a folder without a record are told apart", () => {
  const folder = scratch({ "study.yaml": STUDY });
  expect(() => readRecord(join(folder, "none"))).toThrow(/no such folder/);
  expect(() => readRecord(join(folder, "study.yaml"))).toThrow(/is a file/);
  expect(() => readRecord(folder)).toThrow(/has no record\.bin/);
});
