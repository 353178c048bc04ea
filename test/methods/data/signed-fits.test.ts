// What a calibration must get right before anyone signs it: its bias, censoring, outliers, lack of fit, and what it hands on.
import { linearRegression, mean, sampleStandardDeviation } from "simple-statistics";
import { describe, expect, test } from "vitest";
import { triboptHere } from "../../cli/in-process.js";
import { tableFile } from "../../study/tables/support.js";
import { expectClose, rowsOf, run, scratch } from "../../support.js";
import { coverageOf, scoresFrom } from "./known-readings.js";

const K = { k: { min: 0.01, max: 100 } };
const csvOf = (rows) => `x,y\n${rows.map((row) => `${row}\n`).join("")}`;
const studyOf = (rows, keys = {}, more = {}) => ({
  variables: K,
  derived: { y: "k * x" },
  driver: { type: "calibrate", file: tableFile(csvOf(rows)), ...keys },
  ...more,
});
const fitOf = async (...args) => (await run(studyOf(...args))).summary;

function readings(count, valueAt, seed = "fit") {
  const score = scoresFrom(seed);
  return Array.from({ length: count }, (_, row) => 2 ** (row % 4)).map((x) => [x, valueAt(x, score())]);
}

const LOGNORMAL = readings(12, (x, score) => x * Math.exp(0.2 * score));
const logsOf = (rows) => rows.map(([x, y]) => Math.log(y / x));

test("relative residuals give the geometric mean, with Student's intervals for it and for a single part", async () => {
  const { calibration } = await fitOf(LOGNORMAL, { residual: "relative" });
  const logs = logsOf(LOGNORMAL);
  // Student's t for 11 degrees of freedom.
  const reach = 2.200985 * sampleStandardDeviation(logs);
  expectClose(calibration.fitted.k.value, Math.exp(mean(logs)), 1e-7);
  expectClose(calibration.fitted.k.high, Math.exp(mean(logs) + reach / Math.sqrt(12)), 1e-6);
  expectClose(calibration.singlePart, reach * Math.sqrt(1 + 1 / 12), 1e-6);
});

test.each([
  ["relative", (x, score) => x * Math.exp(0.3 * score)],
  ["absolute", (x, score) => x + 0.2 * score],
  ["absolute", (x, score) => x - 1 + 0.2 * score],
])("many readings show their residuals to be %s", async (residual, valueAt) => {
  expect((await fitOf(readings(60, valueAt), { starts: 2 })).calibration.residual).toBe(residual);
});

test("about 95 % of the intervals hold the truth, also under censoring", async () => {
  const kind = { law: "k * x", scatter: "lognormal", censored: "below", count: 8 };
  const [{ coverage, bias }] = await coverageOf(kind, 60, scratch());
  expect(coverage).toBeGreaterThan(0.88);
  expect(Math.abs(bias)).toBeLessThan(0.4);
});

describe("censored readings", () => {
  const LIVES = [620, 710, 790, 850, 930, 980, ">1000", ">1000", "> 1000", "≥1000"];

  test("count by their probability", async () => {
    const result = await run(
      studyOf(
        LIVES.map((life) => [100, life]),
        { residual: "relative" },
      ),
    );
    // By SciPy: the likelihood's maximum with Firth's penalty, and the inverse of its Hessian at the plain maximum, 9.493.
    const { value, low, high } = result.summary.calibration.fitted.k;
    expectClose(value, 9.4797, 3e-4);
    expectClose(Math.log(high / low) / 2, 0.2256, 0.03);
    expect(rowsOf(result, "residuals").at(-1)).toMatchObject({ measured: 1000, note: "above this" });
  });

  test("of a negative quantity keep their side", async () => {
    const negated = LIVES.map((life) => [
      -100,
      String(life).replace(/^[>≥]? ?/, (sign) => (sign ? "<-" : "-")),
    ]);
    expectClose((await fitOf(negated, { residual: "relative" })).calibration.fitted.k.value, 9.4797, 3e-4);
  });

  test("alone give no interval, and confirm nothing", async () => {
    const more = { parameters: { x: 1 }, constraints: ["y <= 1000"] };
    const { verdict, calibration } = await fitOf(
      [
        [1, ">2"],
        [2, ">3"],
        [3, ">5"],
      ],
      {},
      more,
    );
    expect([verdict.grade, calibration.fitted.k.low]).toEqual(["unconfirmed", null]);
  });
});

test.each([
  [{ 5: 0.15 }, [7]],
  [{ 11: 6 }, [13]],
  [{ 2: 0.1, 7: 0.1 }, [4, 9]],
])("outliers %j are named and left out, and the interval covers both fits", async (factors, lines) => {
  const rows = LOGNORMAL.map(([x, y], row) => [x, y * (factors[row] ?? 1)]);
  const { calibration, warnings } = await fitOf(
    rows,
    {},
    { parameters: { x: 1 }, derived: { y: "k * x", z: "2 * k" }, outputs: ["z"] },
  );
  const without = Math.exp(mean(logsOf(rows.filter((_, row) => !(row in factors)))));
  const { value, low, high } = calibration.fitted.k;
  expect(calibration.outliers).toEqual(lines);
  expect(warnings.join()).toMatch(new RegExp(`outlier.*lines? ${lines[0]}`));
  expectClose(value, without, 1e-6);
  for (const k of [without, Math.exp(mean(logsOf(rows)))]) expect(low < k && k < high).toBe(true);
  expectClose(calibration.predicted.z.low, 2 * low, 1e-9);
  expectClose(calibration.predicted.z.high, 2 * high, 1e-9);
});

describe("a straight line through wear that runs in", () => {
  const score = scoresFrom("running-in");
  const rows = Array.from({ length: 40 }, (_, row) => 2.5 * (row + 1)).map((x) => [
    x,
    20 * (1 - Math.exp(-x / 8)) + 0.3 * x + 0.4 * score(),
  ]);
  const line = {
    parameters: { x: 1000 },
    variables: { k: { min: 0, max: 1 }, w0: { min: 0, max: 100 } },
    derived: { y: "w0 + k * x" },
    constraints: ["y >= 280"],
  };

  test("is not confirmed, also after samples", async () => {
    const study = studyOf(rows, { residual: "absolute" }, line);
    const { verdict, calibration } = (await run({ ...study, driver: [study.driver, "monte-carlo"] })).summary;
    expect([verdict.grade, verdict.constraints[0].grade, calibration.lackOfFit]).toEqual([
      "unconfirmed",
      "unconfirmed",
      "x",
    ]);
    expect(verdict.reasons[0]).toContain("does not fit");
  });

  test("has not failed either", async () => {
    const { verdict } = await fitOf(rows, { residual: "absolute" }, { ...line, constraints: ["y <= 330"] });
    expect(verdict.grade).toBe("unconfirmed");
  });

  test("is met from the readings after it has run in", async () => {
    const { verdict, calibration } = await fitOf(rows, { residual: "absolute", where: "x > 40" }, line);
    expect(verdict.grade).toBe("met");
    expectClose(calibration.fitted.k.value, linearRegression(rows.filter(([x]) => x > 40)).m, 1e-6);
  });
});

describe("the uncertainty of two constants, with their correlation", () => {
  const rows = readings(20, (x, score) => 3 + 2 * x + 0.5 * score);
  const own = { parameters: { x: 4 }, derived: { y: "a + b * x", z: "y + e" }, outputs: ["y", "z"] };
  const scatter = {
    e: { distribution: "normal", mean: 0, sd: 0.1 },
    other: { distribution: "normal", mean: 0, sd: 1 },
  };
  const lineStudy = () =>
    studyOf(
      rows,
      { residual: "absolute" },
      { ...own, variables: { a: { min: -50, max: 50 }, b: { min: -50, max: 50 } } },
    );
  const SAMPLES = { type: "monte-carlo", samples: 20_000, sampling: "sobol" };

  // The textbook's interval of a line at x = 4, as an sd. Student's t for 18 degrees of freedom is 2.100922.
  const { m, b } = linearRegression(rows);
  const xs = rows.map(([x]) => x);
  const variance = rows.reduce((sum, [x, y]) => sum + (y - b - m * x) ** 2, 0) / 18;
  const sd =
    (2.100922 / 1.959964) *
    Math.sqrt(variance * (1 / 20 + (4 - mean(xs)) ** 2 / (19 * sampleStandardDeviation(xs) ** 2)));

  test("is drawn by a later step, beside the study's own correlations", async () => {
    const study = lineStudy();
    const correlations = [{ between: ["e", "other"], rank: 0.5 }];
    const whole = {
      ...study,
      uncertain: scatter,
      correlations,
      outputs: ["y", "z", "other"],
      driver: [study.driver, SAMPLES],
    };
    const { statistics } = (await run(whole)).summary;
    expectClose(statistics.y.mean, b + 4 * m, 1e-4);
    expectClose(statistics.y.sd, sd, 0.01);
    expectClose(statistics.z.sd, Math.hypot(sd, 0.1), 0.01);
  });

  test("is carried by the block to paste", async () => {
    const study = lineStudy();
    const folder = scratch({
      "s.json": JSON.stringify({ ...study, derived: { y: own.derived.y }, outputs: ["y"] }),
    });
    const [block] = /^uncertain:\n(.+\n)+/m.exec(
      (await triboptHere(["run", "s.json", "--no-report"], folder)).stdout,
    );
    const { statistics } = (
      await run(`${block}derived: { y: a + 4 * b }\ndriver: ${JSON.stringify(SAMPLES)}\n`)
    ).summary;
    expectClose(statistics.y.sd, sd, 0.01);
  });

  test("lowers the yield, and then leaves the verdict open", async () => {
    const study = lineStudy();
    const limited = {
      ...study,
      derived: { y: own.derived.y },
      outputs: [],
      constraints: [`y <= ${b + 4 * m + sd}`],
    };
    const { summary } = await run({ ...limited, driver: [study.driver, SAMPLES] });
    expectClose(summary.yield.value, 0.8413, 0.005);
    expect(summary.verdict.grade).toBe("unconfirmed");
  });
});

test("a share of the parts is not confirmed by the typical part alone", async () => {
  const gradeOf = async (constraint) =>
    (await fitOf(LOGNORMAL, {}, { parameters: { x: 1 }, constraints: [constraint] })).verdict.grade;
  expect([await gradeOf("y <= 1.3"), await gradeOf({ require: "y <= 1.3", for: "99 %" })]).toEqual([
    "met",
    "unconfirmed",
  ]);
});
