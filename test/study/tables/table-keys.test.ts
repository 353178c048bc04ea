import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { loadToRun } from "../../../src/node/run-identity.js";
import { mistakesIn, rowsOf, run } from "../../support.js";
import { tableFile } from "./support.js";

const rig = (name) => fileURLToPath(new URL(`rigs/${name}`, import.meta.url));

function measured(file, column, keys = {}) {
  return {
    uncertain: { x: { distribution: "measured", file, column, ...keys } },
    outputs: ["x"],
    driver: "monte-carlo",
  };
}

/** In SI. */
async function measurements(study) {
  const { problem } = await loadToRun(study);
  return problem.quantities.find(({ name }) => name === "x").definition.measurements;
}

const ratioOf = (file, keys) => ({
  derived: { ratio: "friction / load" },
  driver: { type: "table", file, ...keys },
});
const DAQ = { load: "DAQ.Fz", friction: "DAQ.Fx (N)" };

test.each([
  ["summary-rows.csv", "x", [0.00998, 0.00999, 0.01001, 0.01002]],
  ["unit-row.csv", "COF", [0.31, 0.33, 0.35]],
  ["footer.tsv", "Friction", [1.2, 2.4, 4.8]],
  ["three-decimals.tsv", "Load", [49.03, 49.033, 49.041]],
  ["dotted-headers.csv", "DAQ.Fz", [5, 10, 20]],
  ["repeated-blocks.csv", "Fz", [5, 5.1, 5.2, 5.3]],
])("the measurements of %s", async (name, column, values) => {
  expect(await measurements(measured(rig(name), column))).toEqual(values);
});

test.each([
  ["footer.tsv", {}, 0.12],
  ["dotted-headers.csv", { columns: DAQ }, 0.2],
])("friction over load in %s", async (name, keys, ratio) => {
  const ratios = rowsOf(await run(ratioOf(rig(name), keys)), "designs").map((row) => row.ratio);
  expect(ratios).toEqual(Array(3).fill(expect.closeTo(ratio, 12)));
});

test("a calibration leaves out a total, and the rows that where does not keep", async () => {
  const file = tableFile("time [s],Fz [N],Z\n30,10,9\n90,10,2\n150,20,4\n210,40,8\nTotal,80,23\n");
  const { summary } = await run({
    variables: { slope: { min: "0 um/N", max: "1 um/N" } },
    derived: { wear: "slope * load" },
    driver: {
      type: "calibrate",
      file,
      columns: { load: "Fz", wear: { header: "Z", unit: "um" } },
      where: "time > 1 min",
    },
  });
  expect(summary.best.slope).toBeCloseTo(0.2, 6);
  expect(summary.warnings.join()).toMatch(/"Total" \(line 6\).*1 row not meeting "time > 1 min": line 2/);
});

test("where compares words, and the rows that it drops still show the decimal mark", async () => {
  const file = tableFile("lot\tLoad\nA\t1,5\nB\t1,250\nb\t1,375\n");
  expect(await measurements(measured(file, "Load", { unit: "kN", where: 'lot == "B"' }))).toEqual([
    1250, 1375,
  ]);
});

test("columns outranks a header of the same name, which is passed through", async () => {
  const file = tableFile("load [N],actual [N],friction [N]\n10,8,2\n");
  const [row] = rowsOf(await run(ratioOf(file, { columns: { load: "actual" } })), "designs");
  expect(row).toMatchObject({ ratio: 0.25, "given load [N]": "10" });
});

test("sheet and encoding reach the readers", async () => {
  const sheets = [1, 2].map((value) => ({ sheet: `202${value}`, data: [["x"], [value]] }));
  const workbook = tableFile(await writeWorkbook(sheets).toBuffer());
  expect(await measurements(measured(workbook, "x", { sheet: 2022 }))).toEqual([2]);
  const polish = tableFile(Buffer.from("si\xb3a\n5\n", "latin1"));
  expect(await measurements(measured(polish, "siła", { encoding: "windows-1250" }))).toEqual([5]);
});

test.each([
  [{}, /no column is named after an input; the headers are "Step", "DAQ.Fz \(N\)", "DAQ.Fx \(N\)"$/],
  [{ columns: { ...DAQ, load: "DAQ.Fy" } }, /no column "DAQ.Fy"; the headers are "Step"/],
  [{ columns: { ...DAQ, load: { header: "DAQ.Fz", unit: "kN" } } }, /is in N, and the study says kN/],
  [{ columns: DAQ, where: "time > 1 s" }, /no column "time"; the headers are/],
  [{ columns: DAQ, where: "load > 5" }, /^where: .*force/],
  [{ columns: DAQ, where: "load" }, /needs a condition/],
  [{ columns: DAQ, where: "load > 1 kN" }, /no row meets/],
])("%j is refused with one cause", async (keys, cause) => {
  const mistakes = await mistakesIn(ratioOf(rig("dotted-headers.csv"), keys));
  expect(mistakes).toMatchObject([{ cause: expect.stringMatching(cause) }]);
});

test("check is told how a table was read", async () => {
  const { tableSummaries } = await loadToRun(measured(rig("repeated-blocks.csv"), "Fz"));
  expect(tableSummaries[0].facts).toEqual([
    ["header", "line 2, with units in line 3"],
    ["columns", 'x [N] from "Fz"'],
    ["other columns", "Fx [N]"],
    ["data", "4 rows, from line 4 to 11"],
    ["left out", '1 row of title: "Step No. 1" (line 1)'],
    ["left out", '1 row of text outside the data: "Step No. 2" (line 7)'],
    ["left out", '2 rows repeating the header: "Fx" (line 8), "N" (line 9)'],
  ]);
});
