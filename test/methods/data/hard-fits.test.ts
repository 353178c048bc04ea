import { linearRegression } from "simple-statistics";
import { expect, test } from "vitest";
import { triboptHere } from "../../cli/in-process.js";
import { tableFile } from "../../study/tables/support.js";
import { expectClose, run, scratch } from "../../support.js";

const WEAR = [5.02, 5.23, 5.49, 5.71, 5.97, 6.19].map((wear, index) => [1.7e9 + 120 * index, wear]);
const OFFSET = { min: -1e7, max: 1e7 };

const csvOf = (points) => `x,y\n${points.join("\n")}\n`;

async function fit(y, variables, points) {
  const driver = { type: "calibrate", file: tableFile(csvOf(points)), residual: "absolute" };
  const { summary } = await run({ variables, derived: { y }, driver });
  return { ...summary.calibration.fitted, warnings: summary.warnings };
}

test.each([
  { min: -1, max: 1 },
  { min: 0, max: 0.01 },
  { min: 1e-6, max: 1 },
])("a slope over clock times, from $min to $max, is that of linear regression", async (range) => {
  const { b, warnings } = await fit("a + b * x", { a: OFFSET, b: range }, WEAR);
  expectClose(b.value, linearRegression(WEAR.map(([time, wear]) => [time - 1.7e9, wear])).m, 1e-5);
  expectClose((b.high - b.low) / 2, 0.000074, 0.01);
  expect(warnings).toEqual([]);
});

test("constants that are tied stay so beside clock times", async () => {
  const slope = { min: 0, max: 0.01 };
  const { warnings } = await fit("a + (b + c) * x", { a: OFFSET, b: slope, c: slope }, WEAR);
  expect(warnings).toContainEqual(expect.stringContaining("cannot tell b and c apart"));
});

test("the printed block reproduces a fit whose constants all but cancel", async () => {
  const study = {
    variables: { a: OFFSET, b: { min: -1, max: 1 } },
    derived: { y: "a + b * x" },
    driver: { type: "calibrate", file: "wear.csv", residual: "absolute" },
  };
  const folder = scratch({ "study.json": JSON.stringify(study), "wear.csv": csvOf(WEAR) });
  const { stdout } = await triboptHere(["run", "study.json", "--no-report"], folder);
  const [a, b] = stdout
    .match(/uncertain:\n {2}a: .*mean: (\S+), .*\n {2}b: .*mean: (\S+), /)
    .slice(1)
    .map(Number);
  const line = linearRegression(WEAR.map(([time, wear]) => [time - 1.7e9, wear]));
  for (const [time] of WEAR) expectClose(a + b * time, line.b + line.m * (time - 1.7e9), 1e-5);
});

test.each([
  [0.2, 4, 0.3],
  [4, 0.2, 2],
])("of two terms that can swap, starts of %s and %s give the first %s", async (first, second, expected) => {
  const points = Array.from({ length: 12 }, (_, index) => {
    const x = index / 3;
    return [x, Math.exp(-0.3 * x) + Math.exp(-2 * x) + 1e-4 * (-1) ** index];
  });
  const rate = (start) => ({ min: 0, max: 5, start });
  const { p, warnings } = await fit("exp(-p * x) + exp(-q * x)", { p: rate(first), q: rate(second) }, points);
  expectClose(p.value, expected, 0.01);
  expect(warnings).toEqual([expect.stringContaining("cannot tell this fit from another")]);
});

test.each([
  [1e-12, 1e-10, 0],
  [0, 1e-13, 0],
  [1e-12, 1e-13, 1],
])("from %s to 1e-3, a constant of %s draws %i warnings of a bound", async (min, truth, count) => {
  const points = [1, 2, 3, 4].map((x) => [x, truth * x * (1 + 0.01 * (-1) ** x)]);
  const { warnings } = await fit("k * x", { k: { min, max: 1e-3 } }, points);
  expect(warnings.filter((text) => text.includes("lower bound of k"))).toHaveLength(count);
});
