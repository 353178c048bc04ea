// The errors of measurements and fits, carried to margins and results. The fit of k has a closed form.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../dist/index.js";
import { expectClose, scratch } from "../support.js";

const X = [1, 2, 3, 4, 5, 6];
const Y = X.map((x, index) => 2 * x + (index % 2 ? -0.9 : 0.9));
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const SXX = sumOf(X.map((x) => x * x));
const K = sumOf(X.map((x, index) => x * Y[index])) / SXX;
/** Student's t for 5 degrees of freedom is 2.5706. */
const REACH = 2.5706 * Math.sqrt(sumOf(X.map((x, index) => (Y[index] - K * x) ** 2)) / 5 / SXX);
const CALIBRATE = { type: "calibrate", file: "tests.csv", residual: "absolute" };
const FIT = { parameters: { x: 10 }, variables: { k: { min: 0.1, max: 4 } }, derived: { y: "k * x" } };
/** Mean 100, and sd 10. */
const STRENGTHS = [-1, 1, -1, 1, -1, 1, -1, 1, -1, 1].map((sign) => 100 + sign * Math.sqrt(90));
const measured = (file = "s.csv") => ({ distribution: "measured", file, column: "s", fit: "normal" });

const COPY = `sed 's/"s"/"w"/'\n`;

async function summaryOf(study, files = {}) {
  const folder = scratch({
    "study.json": JSON.stringify(study),
    "tests.csv": `x,y\n${X.map((x, index) => `${x},${Y[index]}`).join("\n")}\n`,
    "s.csv": `s\n${STRENGTHS.join("\n")}\n`,
    ...files,
  });
  return (await runStudy(join(folder, "study.json"), { workers: 1 })).summary;
}

describe("a formula that turns within the interval of a fit", () => {
  const peak = 10 * (K + 0.37 * REACH);
  const scatter = { uncertain: { e: { distribution: "normal", mean: 0, sd: 0.01 } } };

  test.each([
    [`abs(y - ${peak}) >= 0.001`, {}],
    [`1 / sqrt((1 - (y / ${peak})^2)^2 + 0.002^2) <= 450`, {}],
    [{ require: `abs(y + e - ${peak}) >= 0.05`, for: "99 %" }, scatter],
    [`probability(abs(y + e - ${peak}) < 0.05) <= 1 %`, scatter],
    [`probability(y + e < ${peak} - 0.05 or y + e > ${peak} + 0.05)^2 >= 0.9`, scatter],
  ])("leaves %j open", async (constraint, more) => {
    const { verdict } = await summaryOf({ ...FIT, ...more, constraints: [constraint], driver: CALIBRATE });
    expect(verdict.grade).toBe("unconfirmed");
    expect(verdict.reasons[0]).toContain("the fit of k to 6 measurements");
  });

  test("but one that turns outside it is met", async () => {
    const constraints = [`abs(y - ${10 * (K + 1.2 * REACH)}) >= 0.001`];
    expect((await summaryOf({ ...FIT, constraints, driver: CALIBRATE })).verdict.grade).toBe("met");
  });

  test("has its peak in the interval of the result", async () => {
    const derived = { ...FIT.derived, gain: `1 / sqrt((1 - (y / ${peak})^2)^2 + 0.02^2)`, twice: "2 * y" };
    const { calibration } = await summaryOf({
      ...FIT,
      derived,
      outputs: ["y", "gain", "twice"],
      driver: CALIBRATE,
    });
    expectClose(calibration.predicted.gain.high, 50, 1e-4);
    expectClose(calibration.predicted.twice.low, 20 * (K - REACH), 1e-3);
  });
});

test("two statistics of independent measurements have the interval of their difference", async () => {
  const { verdict } = await summaryOf(
    {
      uncertain: { s: measured(), t: measured("t.csv") },
      constraints: ["mean(s) - mean(t) <= 13", "mean(s - t) <= 13"],
      driver: "grid",
    },
    { "t.csv": `s\n${STRENGTHS.join("\n")}\n` },
  );
  const [apart, together] = verdict.constraints;
  expect([apart.grade, together.grade]).toEqual(["met", "met"]);
  expectClose(apart.margin.low, together.margin.low, 0, 0.1);
});

test("an objective that is an estimate has its interval", async () => {
  const { estimates } = await summaryOf({
    variables: { a: { values: [1, 3] } },
    uncertain: { s: measured() },
    derived: { level: "mean(a * s)" },
    objectives: [{ maximize: "level" }],
    driver: "grid",
  });
  // Student's t for 9 degrees of freedom is 2.262. The interval allows for the error of the sd beside it.
  const reach = (3 * 2.262 * 10) / Math.sqrt(10);
  expect(300 - estimates.level.low).toBeGreaterThan(reach);
  expect(estimates.level.high - 300).toBeLessThan(1.25 * reach);
});

describe("a table that checks a design", () => {
  test.each([[0], [300]])(
    "is open in a row that is less sure than the tightest, among %i more",
    async (more) => {
      const [light, heavy] = [`light,1,${K + 2 * REACH}`, `heavy,10,${10 * K + 5 * REACH}`];
      const rows = [...Array.from({ length: more + 1 }, () => light), heavy];
      const { verdict } = await summaryOf(
        {
          ...FIT,
          parameters: { x: 1, most: 100 },
          constraints: ["y <= most"],
          driver: [CALIBRATE, { type: "table", file: "rows.csv" }],
        },
        { "rows.csv": `name,x,most\n${rows.join("\n")}\n` },
      );
      expect(verdict.grade).toBe("unconfirmed");
      expect(verdict.reasons[0]).toContain("in the row heavy");
      expectClose(verdict.constraints[0].margin.low, -5 * REACH, 0.01);
    },
  );

  test.each(["monte-carlo", "stack"])("is not settled by a %s step on other values", async (last) => {
    const { verdict } = await summaryOf(
      {
        parameters: { b: 1 },
        uncertain: { u: { distribution: "uniform", min: -3, max: 3 } },
        constraints: ["10 + b * u <= 21"],
        driver: [{ type: "table", file: "rows.csv" }, last],
      },
      { "rows.csv": "b\n0.1\n6\n" },
    );
    expect(verdict.grade).toBe("unconfirmed");
  });
});

test("a fit that misses a limit by less than its error goes on to the later steps", async () => {
  const { verdict, steps } = await summaryOf({
    ...FIT,
    uncertain: { e: { distribution: "uniform", min: -0.1, max: 0.1 } },
    constraints: [`y + e <= ${10 * K - 2 * REACH}`],
    driver: [CALIBRATE, "monte-carlo"],
  });
  expect([verdict.grade, steps.length]).toEqual(["unconfirmed", 2]);
});

test("a resonance within the interval of a fit is found in one row of many", async () => {
  const rows = [...Array.from({ length: 300 }, () => "flat,9,0"), "peaked,1,20"];
  const { verdict } = await summaryOf(
    {
      ...FIT,
      parameters: { x: 1, base: 1, height: 0 },
      constraints: [`base + height / (1 + ((k - ${K + REACH / 2}) / 0.02)^2) <= 10`],
      driver: [CALIBRATE, { type: "table", file: "rows.csv" }],
    },
    { "rows.csv": `name,base,height\n${rows.join("\n")}\n` },
  );
  expect(verdict.reasons[0]).toContain("in the row peaked");
  expectClose(verdict.constraints[0].margin.low, -11, 1e-3);
});

// The 1 % quantile of ten values lies between 55.6 and 85.6, by the noncentral t distribution.
describe.each([
  [65, "unconfirmed"],
  [25, "met"],
])("a strength of at least %i, from ten measurements, is %s", (least, grade) => {
  const common = { uncertain: { s: measured() }, driver: { type: "monte-carlo", samples: 400 } };

  test("through a program", async () => {
    const model = { command: ["sh", "copy.sh"], inputs: { s: "" }, outputs: { w: "" } };
    const study = { ...common, model, constraints: [`w >= ${least}`] };
    const { verdict } = await summaryOf(study, { "copy.sh": COPY });
    expect(verdict.grade).toBe(grade);
  });

  test("beside a free variable", async () => {
    const study = { ...common, variables: { d: { min: least - 1, max: least } }, constraints: ["s >= d"] };
    expect((await summaryOf(study)).verdict.grade).toBe(grade);
  });
});

test("a run without a search gives its statistics their intervals", async () => {
  const study = { uncertain: { s: measured() }, derived: { spread: "sd(s)" }, driver: "monte-carlo" };
  const { estimates } = await summaryOf(study);
  // χ² for 9 degrees of freedom lies between 2.700 and 19.023.
  expectClose(estimates.spread.low, 10 * Math.sqrt(9 / 19.023), 0.03);
  expectClose(estimates.spread.high, 10 * Math.sqrt(9 / 2.7), 0.03);
});
