import erfc from "@stdlib/math-base-special-erfc";
import { expect, test } from "vitest";
import { expectClose, mistakesIn, run } from "../../support.js";
import { summaryOf } from "./support.js";

const phi = (z) => erfc(-z / Math.SQRT2) / 2;
const cutNormal = (mean, sd, min, max) => {
  const above = (x) => phi((mean - x) / sd);
  return (x) => (above(min) - above(x)) / (above(min) - above(max));
};
const LOG_VARIANCE = Math.log(1 + (2 / 5) ** 2);

/** Each distribution with its distribution function. */
const CASES = [
  [{ distribution: "uniform", min: -1, max: 3 }, (x) => (x + 1) / 4],
  [{ distribution: "log-uniform", min: 0.01, max: 100 }, (x) => (Math.log10(x) + 2) / 4],
  [{ distribution: "normal", mean: 3, sd: 2 }, (x) => phi((x - 3) / 2)],
  [{ distribution: "normal", mean: 0, sd: 1, min: -1, max: 2 }, cutNormal(0, 1, -1, 2)],
  [{ distribution: "normal", mean: 0, sd: 1, min: 8 }, cutNormal(0, 1, 8, Infinity)],
  [
    { distribution: "lognormal", mean: 5, sd: 2 },
    (x) => phi((Math.log(x / 5) + LOG_VARIANCE / 2) / Math.sqrt(LOG_VARIANCE)),
  ],
  [
    { distribution: "triangular", min: 0, mode: 1, max: 4 },
    (x) => (x < 1 ? x ** 2 / 4 : 1 - (4 - x) ** 2 / 12),
  ],
  [{ distribution: "weibull", shape: 0.7, scale: 2 }, (x) => -Math.expm1(-((x / 2) ** 0.7))],
  [
    { distribution: "tolerance", nominal: 10, upper: 0.5, lower: -0.1, cpk: 1.25 },
    cutNormal(10.2, 0.08, 9.9, 10.5),
  ],
  [
    { distribution: "tolerance", nominal: 10, upper: 0.5, lower: -0.1, shape: "uniform" },
    (x) => (x - 9.9) / 0.6,
  ],
];

test.each(CASES)("%j passes the Kolmogorov–Smirnov test", async (x, cdf) => {
  const { tables } = await run({ uncertain: { x }, outputs: ["x"], driver: "monte-carlo" });
  const { cells } = tables
    .find((table) => table.name === "samples")
    .columns.find((column) => column.name === "x");
  const gaps = cells
    .toSorted((a, b) => a - b)
    .map((value, rank) => Math.abs(cdf(value) - (rank + 0.5) / 10_000));
  // The test's 0.1 % point.
  expect(Math.max(...gaps)).toBeLessThan(1.95 / Math.sqrt(10_000));
});

test.each(CASES)("%j reaches as far into its tails as it should", async (x, cdf) => {
  const samples = 2 ** 18;
  const driver = { type: "monte-carlo", samples, sampling: "sobol" };
  const { min, max, quantiles } = (await summaryOf({ uncertain: { x }, outputs: ["x"], driver, keep: 1 }))
    .statistics.x;
  // These points put one sample in each of `samples` equal shares.
  for (const share of [cdf(min), 1 - cdf(max)]) expectClose(share, 0.5 / samples, 1.001);
  for (const [level, quantile] of Object.entries(quantiles))
    expectClose(cdf(quantile), Number(level), 0, 2 / samples);
});

test("random normal draws pass 4 sd as often as they should", async () => {
  const { constraints } = await summaryOf({
    uncertain: { x: { distribution: "normal", mean: 0, sd: 1 } },
    constraints: ["x > 4", "x < -4"],
    driver: { type: "monte-carlo", samples: 4e6 },
  });
  const expected = 4e6 * 3.1671e-5;
  for (const { passRate } of constraints)
    expectClose(passRate.value * 4e6, expected, 0, 3.3 * Math.sqrt(expected));
});

test.each([
  { distribution: "log-uniform", min: -1, max: 10 },
  { distribution: "normal", mean: 1, sd: -1 },
  { distribution: "lognormal", mean: 1, sd: -1 },
  { distribution: "uniform", min: 2, max: 1 },
  { distribution: "triangular", min: 2, mode: 1.5, max: 1 },
])("%j is refused at load, by name", async (load) => {
  const mistakes = await mistakesIn({ uncertain: { load }, derived: { y: "load" }, driver: "monte-carlo" });
  expect(mistakes[0].cause).toMatch(/^load: /);
});
