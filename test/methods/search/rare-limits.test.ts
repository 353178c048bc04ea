import { expect, test } from "vitest";
import { normalCdf } from "../../../src/numeric/probability/normal.js";
import { expectClose, run } from "../../support.js";

const normal = { distribution: "normal", mean: 0, sd: 1 };
const tail = (sds) => normalCdf(-sds);

// Each with the true share that fails, over the limit, at a size.
test.each([
  [
    "both ends",
    "probability(abs(a + b) > size) <= 10 ppm",
    {},
    (size) => (2 * tail(size / Math.SQRT2)) / 1e-5,
  ],
  [
    "passing, at 1e-9",
    "probability(exp(a / 3) < size and b > -size) >= 0.999999999",
    {},
    (size) => (tail(3 * Math.log(size)) + tail(size)) / 1e-9,
  ],
  ["a jump", "probability(floor(a / size) > 0) <= 1 ppm", {}, (size) => tail(size) / 1e-6],
  ["invalid parts", "probability(sqrt(size - a) > 99) <= 1 ppm", {}, (size) => tail(size) / 1e-6],
  [
    "correlated inputs",
    "probability(a + b > size) <= 10 ppm",
    { correlations: [{ between: ["a", "b"], rank: 0.5 }] },
    (size) => tail(size / Math.sqrt(2 + 4 * Math.sin(Math.PI / 12))) / 1e-5,
  ],
  [
    "load cases",
    "probability(sign * a > size) <= 10 ppm",
    { cases: { push: { sign: 1 }, pull: { sign: -1 } } },
    (size) => (2 * tail(size)) / 1e-5,
  ],
])("a search ends just inside a rare limit, and is confirmed: %s", async (_, constraint, more, ratioAt) => {
  const { summary } = await run({
    variables: { size: { min: 1, max: 10 } },
    uncertain: { a: normal, b: normal },
    objectives: [{ minimize: "size" }],
    constraints: [constraint],
    driver: { type: "nelder-mead", starts: 1, maxEvaluations: 50 },
    ...more,
  });
  expect(ratioAt(summary.best.size)).toBeLessThan(1);
  expect(ratioAt(summary.best.size)).toBeGreaterThan(0.85);
  expect(summary.verdict.grade).toBe("met");
});

test("the final check gives the probability itself, where the search leaves room", async () => {
  const { summary } = await run({
    variables: { size: { values: [5] } },
    uncertain: { a: normal },
    derived: { ppm: "1e6 * probability(a > mean(a) + size)" },
    objectives: [{ minimize: "size" }],
    constraints: ["ppm <= 1"],
    driver: "grid",
  });
  expectClose(summary.best.ppm, 1.02e6 * tail(5), 0.02);
  expectClose(summary.recheck.best.ppm, 1e6 * tail(5), 0.01);
});
