import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../../dist/index.js";
import { normalQuantile } from "../../../src/numeric/probability/normal.js";
import { randomStream } from "../../../src/numeric/sampling/random.js";
import { triboptHere } from "../../cli/in-process.js";
import { tableFile } from "../../study/tables/support.js";
import { expectClose, mistakesIn, ROOT, rowsOf, run, scratch } from "../../support.js";

const GUIDE_STUDY = join(ROOT, "studies/guide-calibration.yaml");

function steps(from, to, count) {
  return Array.from({ length: count }, (_, index) => from + ((to - from) * index) / (count - 1));
}

function csvOf(xs, curve) {
  return `x,y\n${xs.map((x) => `${x},${curve(x)}`).join("\n")}\n`;
}

function fitStudy(formula, bounds, content, keys = {}) {
  const variables = Object.fromEntries(
    Object.entries(bounds).map(([name, [min, max]]) => [name, { min, max }]),
  );
  return {
    variables,
    derived: { y: formula },
    driver: { type: "calibrate", file: tableFile(content), ...keys },
  };
}

async function fit(...args) {
  const { summary } = await run(fitStudy(...args));
  return { ...summary, ...summary.calibration };
}

test("the paper's 23 cells give a wear resistance of 1.10e10 and a wear rate index of 0.0019", async () => {
  const result = await runStudy(GUIDE_STUDY, { workers: 1 });
  const { fitted, maxResidual } = result.summary.calibration;
  expect(fitted.bushWearResistance.value.toPrecision(3)).toBe("1.10e+10");
  expect(fitted.wearRateIndex.value.toPrecision(2)).toBe("0.0019");
  expect(maxResidual).toBeLessThan(0.003);
  expect(rowsOf(result, "residuals").map(({ row }) => row)).toEqual(steps(2, 24, 23));
  expect(result.summary.warnings).toEqual([]);
});

test("freeing the wear exponent and threshold too gives the paper's printed values", async () => {
  const { summary } = await run({
    model: "guide",
    variables: {
      bushWearResistance: { min: 1e9, max: 1e12 },
      wearRateIndex: { min: 0, max: 0.01 },
      bushWearExponent: { min: 1, max: 3 },
      bushWearThreshold: { min: "0.001 MPa", max: "1 MPa" },
    },
    driver: { type: "calibrate", file: join(ROOT, "studies/guide-calibration.csv") },
  });
  expectClose(summary.best.bushWearExponent, 1.9, 0.005);
  expectClose(summary.best.bushWearThreshold, 0.05, 0.01);
});

test("the block that the command prints can be pasted into a study", async () => {
  const { stdout } = await triboptHere(["run", GUIDE_STUDY, "--no-report"], scratch());
  const [block] = /^uncertain:\n(.+\n)+/m.exec(stdout);
  const pasted = `model: guide\ndriver: grid\n${block}parameters:\n  force: 500 N\n  diameter: 40 mm\n  radialClearance: 50 um\n`;
  expectClose((await run(pasted)).summary.best.frictionPath, 4026, 0.003);
});

describe.each(["relative", "absolute"])(
  "with %s residuals, exact data give back the constants of",
  (residual) => {
    test.each([
      ["a * exp(-b * x)", { a: [0, 100, 2.5], b: [0, 10, 1.3] }, [0, 4], (x) => 2.5 * Math.exp(-1.3 * x)],
      ["a * x^b", { a: [1e-20, 1e5, 3e-13], b: [0, 10, 3.3] }, [100, 5000], (x) => 3e-13 * x ** 3.3],
      ["a * x^b", { a: [0, 1, 3e-13], b: [0, 10, 3.3] }, [100, 5000], (x) => 3e-13 * x ** 3.3],
      [
        "a * exp(b / x)",
        { a: [1, 1e20, 4e11], b: [-1e6, -1, -9000] },
        [300, 400],
        (x) => 4e11 * Math.exp(-9000 / x),
      ],
      ["a * sqrt(x - b)", { a: [0, 100, 2], b: [-5, 500, 0.99] }, [1, 5], (x) => 2 * Math.sqrt(x - 0.99)],
      ["a / max(x - b, 0)", { a: [0, 100, 2], b: [0, 50, 0.5] }, [1, 5], (x) => 2 / (x - 0.5)],
      ["a * sin(b * x) + 5", { a: [0, 4, 2], b: [1, 15, 7.3] }, [0, 5], (x) => 2 * Math.sin(7.3 * x) + 5],
    ])("%s %j", async (formula, bounds, [from, to], curve) => {
      const { fitted, warnings } = await fit(formula, bounds, csvOf(steps(from, to, 30), curve), {
        residual,
      });
      for (const [name, [, , truth]] of Object.entries(bounds)) expectClose(fitted[name].value, truth, 1e-7);
      expect(warnings).toEqual([]);
    });
  },
);

const LINE = "x,y\n1,2.1\n2,3.9\n3,6.2\n4,7.8\n5,10.1\n";
const ABSOLUTE = { residual: "absolute" };

test("a straight line has the values and intervals of linear regression", async () => {
  const { fitted, rmse, maxResidual } = await fit("a * x + b", { a: [-9, 9], b: [-9, 9] }, LINE, ABSOLUTE);
  // Slope 19.9 / 10; the squared residuals sum to 0.107; t(0.975, 3) = 3.182446.
  const spread = 3.182446 * Math.sqrt(0.107 / 3);
  expectClose(fitted.a.value, 1.99, 1e-7);
  expectClose(fitted.a.high - 1.99, spread / Math.sqrt(10), 1e-6);
  expectClose(0.05 - fitted.b.low, spread * Math.sqrt(1 / 5 + 9 / 10), 1e-6);
  expectClose(rmse, Math.sqrt(0.107 / 5));
  expectClose(maxResidual, 0.21, 1e-6);
});

test("95 % intervals cover the true constants about as often", async () => {
  let covered = 0;
  for (let seed = 0; seed < 100; seed++) {
    const stream = randomStream("noise", seed);
    const noisy = (x) => 3e6 * Math.exp(-0.7 * x) * (1 + 0.02 * normalQuantile(stream.double()));
    const content = csvOf(steps(0, 4, 8), noisy);
    const { fitted } = await fit("a * exp(-b * x)", { a: [1e5, 1e8], b: [0, 2] }, content, { starts: 1 });
    covered +=
      Number(fitted.a.low < 3e6 && 3e6 < fitted.a.high) + Number(fitted.b.low < 0.7 && 0.7 < fitted.b.high);
  }
  expect(covered).toBeGreaterThanOrEqual(180);
  expect(covered).toBeLessThan(200);
});

test("an optimum on a bound is exactly there, with the other constant at its best", async () => {
  const { fitted, warnings } = await fit("a * x + b", { a: [0, 1.5], b: [-9, 9] }, LINE, ABSOLUTE);
  expect(fitted.a.value).toBe(1.5);
  expectClose(fitted.b.value, 6.02 - 1.5 * 3, 1e-7);
  expect(warnings).toEqual([expect.stringContaining("upper bound of a")]);
});

test("an optimum against an invalid region leaves the other constant at its best", async () => {
  const { fitted } = await fit("a * x + b + 0 * sqrt(1.5 - a)", { a: [0, 4], b: [-9, 9] }, LINE, ABSOLUTE);
  expectClose(fitted.a.value, 1.5, 1e-4);
  expectClose(fitted.b.value, 6.02 - 1.5 * 3, 1e-3);
});

describe("constants that the data cannot determine", () => {
  test("a product has no intervals, and the constant beside it keeps its own", async () => {
    const bounds = { a: [0.1, 5], b: [0.01, 100], c: [-9, 9] };
    const { fitted, warnings } = await fit("a * b * x + c", bounds, LINE, ABSOLUTE);
    expect(warnings).toEqual([expect.stringContaining("cannot tell a and b apart")]);
    expect([fitted.a.low, fitted.b.high]).toEqual([null, null]);
    expectClose(fitted.a.value * fitted.b.value, 1.99, 1e-6);
    expectClose(0.05 - fitted.c.low, 3.182446 * Math.sqrt((0.107 / 3) * 1.1), 1e-5);
  });

  test.each([
    ["a * x + 0 * b", LINE, /cannot determine b/],
    ["a * x + b * x^1.01", LINE, /hardly tell a and b apart/],
    ["a^2 * x + b", LINE, /from another, with a = -?1\.4/],
    ["a * x + b", "x,y\n1,2\n2,5\n", /no more measurements than constants/],
  ])("%s", async (formula, content, warning) => {
    expect((await fit(formula, { a: [-90, 90], b: [-90, 90] }, content)).warnings.join()).toMatch(warning);
  });
});

test("several outputs, with units and gaps, are fitted together", async () => {
  const result = await run({
    variables: { stiffness: { min: "1 N/mm", max: "1e5 N/mm" }, preload: { min: "0 N", max: "1 kN" } },
    derived: { load: "preload + stiffness * travel", energy: "stiffness * travel^2 / 2" },
    driver: {
      type: "calibrate",
      file: tableFile("travel [mm],load [kN],energy [J]\n1,0.25,\n2,,0.4\n3,0.65,0.9\n"),
    },
  });
  expectClose(result.summary.best.stiffness, 200);
  expectClose(result.summary.best.preload, 50, 1e-8);
  expect(rowsOf(result, "residuals").map(({ output }) => output)).toEqual([
    "load",
    "energy",
    "load",
    "energy",
  ]);
});

test("a row that is invalid at any values is left out by name; if all are, the run fails", async () => {
  const content = "x,y\n1,2\n-1,7\n4,4\n9,6\n";
  const { fitted, warnings } = await fit("a * sqrt(x)", { a: [0, 9] }, content);
  expectClose(fitted.a.value, 2);
  expect(warnings).toEqual([expect.stringMatching(/leaves out.*line 3: y is not a real number/)]);
  expect(await fit("sqrt(-a) * x", { a: [1, 9] }, content)).toMatchObject({ status: "failed" });
});

test("a measurement of 0 has no relative residual", async () => {
  const content = "x,y\n0,0\n1,2\n2,4\n";
  expect((await fit("a * x", { a: [0, 9] }, content)).warnings.join()).toMatch(/absolute, because .* line 2/);
  const [{ cause }] = await mistakesIn(fitStudy("a * x", { a: [0, 9] }, content, { residual: "relative" }));
  expect(cause).toMatch(/0 in line 2/);
});

test.each([
  ["no measured column", "x,z\n1,2\n", /no column is named after a model's output/],
  ["a row without a measurement", "x,y\n1,2\n2,\n", /y: the cell is empty/],
  ["an unreadable input", "x,y\n1,2\n2,3\nn/a,3\n", /"n\/a" is not a number/],
  ["no constant left to fit", "a,x,y\n1,1,2\n", /nothing to fit/],
])("%s is refused", async (_, content, cause) => {
  expect((await mistakesIn(fitStudy("a * x", { a: [0, 9] }, content)))[0].cause).toMatch(cause);
});

test.each([["grid"], [{ type: "monte-carlo", samples: 10 }]])(
  "%j runs at the fitted values",
  async (later) => {
    const study = fitStudy("a * x", { a: [0, 9] }, "x,y\n1,2\n2,4\n");
    const uncertain = { x: { distribution: "uniform", min: 10, max: 10.001 } };
    const result = await run({ ...study, uncertain, driver: [study.driver, later] });
    for (const { y } of rowsOf(result, later === "grid" ? "designs" : "samples")) expectClose(y, 20, 1e-4);
  },
);

test("an interrupted fit gives its best values so far", async () => {
  const interruption = new AbortController();
  const onProgress = ({ evaluations }) => evaluations > 100 && interruption.abort();
  const study = fitStudy("a * x + b", { a: [-9, 9], b: [-9, 9] }, LINE, ABSOLUTE);
  const { summary } = await run(study, { signal: interruption.signal, onProgress });
  expect(summary.status).toBe("interrupted");
  expectClose(summary.calibration.fitted.a.value, 1.99, 0.01);
});
