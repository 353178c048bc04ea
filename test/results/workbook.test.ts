import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import readExcelFile from "read-excel-file/node";
import { expect, test } from "vitest";
import { neededProgram } from "../programs.js";
import { reportOf, WITH_MARKUP } from "../report/support.js";
import { readCsv, scratch } from "../support.js";

const FORMULA_LIKE = ["=1+1", "-x", "@a", "+b"];

async function sheetsOf({ out }) {
  const sheets = await readExcelFile(join(out, "results.xlsx"));
  return Object.fromEntries(sheets.map(({ sheet, data }) => [sheet, data]));
}

test("the sheets have numbers as numbers, in full, and units in the headers", async () => {
  const sheets = await sheetsOf(
    await reportOf(`
variables: { x: { values: [1 mm, 2 mm, 3 mm] } }
uncertain: { play: { distribution: uniform, min: -1 mm, max: 1 mm } }
derived: { y: (x + play) / 7 }
objectives: [{ minimize: x }, { maximize: y }]
driver: [{ type: grid }, { type: local }]`),
  );
  expect(Object.keys(sheets)).toEqual(["summary", "designs", "front", "sensitivity"]);
  expect(sheets.front[0]).toEqual(["x [mm]", "y [mm]"]);
  expect(sheets.front.slice(1).map(([x]) => x)).toEqual([1, 2, 3]);
  expect(sheets.front[1][1]).toBeCloseTo(1 / 7, 14);
  expect(sheets.summary.find(([name]) => name === "x [mm]")[1]).toBe(2);
  expect(sheets.sensitivity.find((row) => row.includes("swing")).at(-1)).toBe("mm");
});

test("an infinity is spelt out", async () => {
  const study =
    "model: guide\nparameters: { force: 1 N, diameter: 40 mm, radialClearance: 50 um }\ndriver: { type: grid }";
  const { summary } = await sheetsOf(await reportOf(study));
  expect(summary.find(([name]) => name === "frictionPath [km]")[1]).toBe("Infinity");
});

test("text that looks like a formula stays text in the workbook and in CSV", async () => {
  const report = await reportOf(WITH_MARKUP);
  expect((await sheetsOf(report)).designs.flat()).toEqual(expect.arrayContaining(FORMULA_LIKE));
  const words = readCsv(join(report.out, "designs.csv")).map(({ w }) => w);
  expect(words).toEqual(expect.arrayContaining(FORMULA_LIKE.map((word) => `'${word}`)));
});

const office = neededProgram("soffice", "libreoffice");

test.skipIf(!office)("LibreOffice opens the workbook, and finds no formula in it", async () => {
  const { out } = await reportOf({ ...WITH_MARKUP, name: "=2+3" });
  const folder = scratch();
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  spawnSync(office, [
    profile,
    "--headless",
    "--convert-to",
    "fods",
    "--outdir",
    folder,
    join(out, "results.xlsx"),
  ]);
  const document = readFileSync(join(folder, "results.fods"), "utf8");
  for (const text of [...FORMULA_LIKE, "=2+3"]) expect(document).toContain(`<text:p>${text}</text:p>`);
  expect(document).toContain('office:value-type="float" office:value="1.5"');
  // LibreOffice itself keeps a boolean as TRUE().
  expect(document.match(/table:formula="(?!of:=TRUE\(\))[^"]*"/g)).toBeNull();
});
