import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runStudy } from "../../../src/core.js";
import { describeChange } from "../../../src/node/checkpoint/identity.js";
import { receiveProblem, shipProblem } from "../../../src/node/queue/shipped-problem.js";
import { identityOf, inputFilesOf, loadToRun } from "../../../src/node/run-identity.js";
import { foreignCalls, rowAt } from "../../../src/report/calculator.js";
import { chooseSites } from "../../../src/study/table-model/place-runs.js";
import { triboptHere } from "../../cli/in-process.js";
import { expectClose, scratch } from "../../support.js";

/** A cantilever's bending stress in MPa, under 100 N m. */
const stressOf = (width, height) => 6e5 / (width * height ** 2);
const GRID = [10, 12.5, 15, 17.5, 20].flatMap((width) =>
  [20, 25, 30, 35, 40].map((height) => [width, height]),
);
const tableOf = (points, output = stressOf) =>
  `width,height,stress\n${points.map((point) => `${point},${output(...point)}\n`).join("")}`;
const RUNS = tableOf(GRID);
const model = { table: "runs.csv", inputs: { width: "mm", height: "mm" }, outputs: { stress: "MPa" } };
const at = (width, height) => ({
  parameters: { width: `${width} mm`, height: `${height} mm` },
  driver: "grid",
});

async function summaryOf(study, runs = RUNS, files = {}) {
  const whole = study.models ? study : { model, ...study };
  return (await runStudy(whole, { files: { "runs.csv": runs, ...files } })).summary;
}

async function refusalOf(study, runs) {
  const { mistakes } = await summaryOf({ ...at(14, 28), ...study }, runs).catch((error) => error);
  return mistakes.map(({ cause, mend }) => `${cause} ${mend}`).join("\n");
}

test("a table predicts between its rows, and its error stands beside the answer", async () => {
  const summary = await summaryOf({ ...at(14, 28), constraints: ["stress <= 60 MPa"] });
  expectClose(summary.best.stress, stressOf(14, 28), 1e-3);
  expect(summary).toMatchObject({
    warnings: [],
    verdict: { grade: "met" },
    surrogate: { stress: { rows: 25 } },
  });
  expect(summary.surrogate.stress.error).toBeLessThan(0.02);
});

test("under models, with table keys and a unit of the file's own", async () => {
  const runs = `w [cm];height;S;mesh\n${GRID.map(([w, h]) => `${w / 10};${h};${stressOf(w, h)};1\n`).join("")}1.4;28;999;0\n`;
  const beam = {
    ...model,
    columns: { width: "w", stress: "S" },
    where: "mesh > 0",
    with: { width: "14 mm" },
  };
  const summary = await summaryOf(
    { models: { beam }, parameters: { height: "28 mm" }, driver: "grid" },
    runs,
  );
  expectClose(summary.best["beam.stress"], stressOf(14, 28), 1e-3);
  expect(summary.surrogate["beam.stress"].rows).toBe(25);
});

/** A plane with a checker pattern of ±1 MPa on it, which no fit can predict. */
const NOISY = tableOf(GRID, (w, h) => 10 * w + h + Math.sign(Math.sin(1e3 * w * h)));
const SCATTER = {
  parameters: { height: "30 mm" },
  uncertain: { width: { distribution: "uniform", min: "14 mm", max: "15 mm" } },
};
const SAMPLED = { ...SCATTER, driver: { type: "monte-carlo", samples: 1000 } };
const CHECKED = { driver: { type: "table", file: "cases.csv" } };
const ROBUST = { ...SCATTER, driver: "grid", innerSamples: 64 };

test.each([
  ["a design", at(15, 30), "stress <= LIMIT"],
  ["a formula of the output", at(15, 30), "LIMIT / stress >= 1"],
  ["samples", SAMPLED, "stress <= LIMIT"],
  ["a probability", SAMPLED, "probability(stress > LIMIT) <= 5 %"],
  ["a design's statistic", ROBUST, "highest(stress) <= LIMIT"],
  ["the rows of a table", CHECKED, "stress <= LIMIT"],
])("%s is met only with a margin beyond the error", async (_, study, constraint) => {
  const cases = { "cases.csv": "width [mm],height [mm]\n12,30\n15,30\n" };
  const { stress } = (await summaryOf(at(15, 30), NOISY)).best;
  const verdictWith = async (room) => {
    const constraints = [constraint.replace("LIMIT", `${stress + room} MPa`), "height >= 30 mm"];
    return (await summaryOf({ ...study, constraints }, NOISY, cases)).verdict;
  };
  const close = await verdictWith(0.3);
  expect(close.constraints.map(({ grade }) => grade)).toEqual(["unconfirmed", "met"]);
  expect(close.reasons.join()).toMatch(/within the error of the fit to runs.csv/);
  expect((await verdictWith(8)).grade).toBe("met");
});

test.each([
  ["beyond a range", at(21, 30), RUNS, /width is outside the data of runs.csv, which has 10 to 20 mm/],
  [
    "in a gap",
    at(20, 20),
    tableOf(Array.from({ length: 11 }, (_, i) => [10 + i, 20 + 2 * i])),
    /no row is near/,
  ],
  [
    "beside a failed run",
    at(15.5, 30),
    RUNS.replace(/^15,30,.*/m, "15,30,diverged"),
    /nearest run has no result/,
  ],
  ["off a constant column", at(14, 31), tableOf(GRID.filter(([, h]) => h === 30)), /has only 30 mm/],
  ["on a poor fit", at(11, 30), tableOf(GRID, (w, h) => (w * 2 + h > 61 ? 90 : 50)), /is poor|poor fit/],
  [
    "with samples in the tail",
    { ...SAMPLED, uncertain: { width: { distribution: "normal", mean: "19 mm", sd: "1 mm" } } },
    RUNS,
    /width is outside the data/,
  ],
])("a design %s is warned of, and not confirmed", async (_, study, runs, pattern) => {
  const { verdict, warnings } = await summaryOf({ ...study, constraints: ["stress <= 900 MPa"] }, runs);
  expect(verdict.grade).toBe("unconfirmed");
  expect(verdict.reasons.join()).toMatch(pattern);
  expect(warnings.join()).toMatch(pattern);
});

test("repeated rows do not flatter the error, and failed ones are named", async () => {
  const clean = await summaryOf(at(14, 28), NOISY);
  const messy = await summaryOf(at(14, 28), `${NOISY}11,21,\n12,39,NaN\n${NOISY.replace(/.*\n/, "")}`);
  expect(messy.surrogate).toEqual(clean.surrogate);
  expect(messy.warnings.join()).toMatch(
    /2 rows in which an output is not a finite number \(lines 27 and 28\)/,
  );
  expect(messy.warnings.join()).toMatch(/25 rows with the inputs of an earlier one/);
});

test("an output over nine decades is right where it is small, and a constant one is exact", async () => {
  const steep = (w, h) => Math.exp(w + h / 2 - 20);
  expectClose((await summaryOf(at(11, 21), tableOf(GRID, steep))).best.stress, steep(11, 21), 0.01);
  const constant = await summaryOf(
    at(11, 21),
    tableOf(GRID, () => 7),
  );
  expect([constant.best.stress, constant.surrogate.stress.error]).toEqual([7, 0]);
});

test("thinning keeps 2,000 rows, and with them those that lie alone", () => {
  const sites = Array.from({ length: 2100 }, (_, row) => ({
    point: [row < 2090 ? row / 1e5 : row - 2089],
    runs: [],
  }));
  const kept = chooseSites(sites);
  expect(new Set(kept).size).toBe(2000);
  expect(kept.filter(({ point }) => point[0] >= 1)).toHaveLength(10);
});

test("mistakes name their cause", async () => {
  expect(await refusalOf({}, RUNS.replace("stress", "stres"))).toMatch(
    /no column "stress".*columns: \{ stress: "stres" \}/,
  );
  expect(await refusalOf({}, RUNS.replace("stress", "stress [mm]"))).toMatch(/stress \[mm\]/);
  expect(await refusalOf({}, tableOf(GRID.slice(4, 7)))).toMatch(/at least 4 finished runs/);
  expect(await refusalOf({ model: { ...model, shet: "a" } })).toMatch(/"shet".*Did you mean "sheet"/);
  expect(await refusalOf({ model: { table: "runs.csv", inputs: model.inputs } })).toMatch(
    /^model.outputs is missing/,
  );
});

test("the fit travels with the problem, and the file is an input of the run", async () => {
  const folder = scratch({ "runs.csv": RUNS, "s.json": JSON.stringify({ model, ...at(14, 28) }) });
  const study = await loadToRun(join(folder, "s.json"));
  const problem = receiveProblem(structuredClone(shipProblem(study.problem)), []);
  expect(foreignCalls(problem)).toEqual([]);
  const row = await rowAt(problem, problem.outputs);
  expectClose(row.values.get(problem.outputs[0])[0], 1e6 * stressOf(14, 28), 1e-3);
  expect(inputFilesOf(study)).toContain(join(folder, "runs.csv"));
  writeFileSync(join(folder, "runs.csv"), NOISY);
  const changed = await loadToRun(join(folder, "s.json"));
  expect(describeChange(identityOf(study), identityOf(changed))).toBe("runs.csv has changed");
});

test("the command shows the error, and the report charts predicted against actual", async () => {
  const folder = scratch({ "runs.csv": RUNS, "s.json": JSON.stringify({ model, ...at(14, 28) }) });
  expect((await triboptHere(["run", "s.json", "--out", "out"], folder)).stdout).toMatch(
    /Surrogate error.*\n +stress .*25 rows of runs.csv/,
  );
  expect(readFileSync(join(folder, "out/report.html"), "utf8")).toContain("Predicted against actual stress");
  expect(readFileSync(join(folder, "out/report.html"), "utf8")).not.toContain("runs.csv.shift");
});
