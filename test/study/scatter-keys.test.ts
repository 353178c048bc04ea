import { expect, test } from "vitest";
import { expectClose, run } from "../support.js";
import { onlyMistake, refusalOf, valueIn } from "./support.js";

const SIZE = { distribution: "tolerance", nominal: "10 mm", upper: "0.3 mm", lower: "-0.3 mm" };

function sampling(a, constraints = []) {
  const driver = { type: "monte-carlo", samples: 2 ** 15, sampling: "sobol" };
  return { uncertain: { a }, derived: { y: "a" }, outputs: ["y"], constraints, driver };
}

test.each([
  [{ ...SIZE, inspected: false }, 1 - 0.0026998],
  // Φ(1.5) − Φ(−4.5)
  [{ ...SIZE, inspected: false, meanShift: "150 um" }, 0.9331894],
  [{ ...SIZE, meanShift: "150 um" }, 1],
])("%j leaves the right share within its limits", async (a, share) => {
  const { summary } = await run(sampling(a, ["9.7 mm <= y <= 10.3 mm"]));
  expectClose(summary.yield.value, share, 2e-4);
});

test.each([
  [{ distribution: "gumbel", mean: "20 degC", sd: "3 K" }, 20, 3],
  [{ distribution: "exponential", mean: "5 kN" }, 5, 5],
])("%j has its mean and sd", async (a, mean, sd) => {
  const { y } = (await run(sampling(a))).summary.statistics;
  expectClose(y.mean, mean, 2e-3);
  expectClose(y.sd, sd, 1e-2);
});

test.each([
  [{ ...SIZE, meanShift: "1 N" }, /meanShift/],
  [{ ...SIZE, meanShift: 0.1 }, /meanShift/],
  [{ ...SIZE, shape: "uniform", meanShift: "1 um" }, /meanShift has no meaning for a uniform shape/],
  [{ distribution: "exponential", mean: 0 }, /mean must be above 0/],
  [{ distribution: "gumbel", mean: 1, sd: -1 }, /sd is below 0/],
])("%j is refused", async (a, cause) => {
  expect(await onlyMistake(sampling(a))).toMatch(cause);
});

// From Abramowitz and Stegun, tables 4.15, 4.16 and 7.1.
test.each([
  ["sinh(1)", 1.175201194],
  ["cosh(1)", 1.543080635],
  ["tanh(1)", 0.761594156],
  ["erf(1)", 0.8427007929],
  ["erf(-1e-20)", -2e-20 / Math.sqrt(Math.PI)],
  ["hypot(3,4)", 5],
  ["hypot(3 mm, 0.4 cm, 12 mm) / (1 mm)", 13],
])("%s", async (expression, value) => {
  expectClose(await valueIn("", expression), value);
});

test("a function's name is free for a study's own use, and its units are checked", async () => {
  expect(await valueIn("", "hypot(erf, tanh) * hypot", { erf: 3, tanh: 4, hypot: 2 })).toBe(10);
  expect(await refusalOf("tanh(2 mm)")).toMatch(/needs a pure number/);
  expect(await refusalOf("hypot(2 mm, 3 N)")).toMatch(/hypot/);
});
