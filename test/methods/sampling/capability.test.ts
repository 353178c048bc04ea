import { expect, test } from "vitest";
import { passagesOf } from "../../../src/findings/outcome.js";
import { verdictOf } from "../../../src/findings/verdict/verdict.js";
import { recordOf } from "../../report/support.js";
import { expectClose } from "../../support.js";
import { normal, uniform } from "./known-functions.js";
import { summaryOf } from "./support.js";

const driver = { type: "monte-carlo", samples: 8192, sampling: "sobol" };
const study = (constraints, more = {}) => ({
  parameters: { least: 7 },
  uncertain: { a: normal(10, 1), b: normal(0, 1) },
  derived: { y: "a" },
  constraints,
  innerSamples: 2,
  driver,
  ...more,
});

test.each([
  [["least <= y <= 12"], [[5 / 6, 2 / 3]]],
  [["y >= least + 1"], [[undefined, 2 / 3]]],
  [
    ["y >= 7", "12 >= y"],
    [
      [5 / 6, 1],
      [5 / 6, 2 / 3],
    ],
  ],
  [["y <= 9"], [[undefined, -1 / 3]]],
  [["abs(y - 9.5) <= 2.5"], [[5 / 6, 2 / 3]]],
  [["a + b <= 13"], [[undefined, Math.SQRT1_2]]],
  [["probability(y < least or y > 12) <= 5 %"], [[5 / 6, 2 / 3]]],
  [["probability(y >= 7) >= 0.9"], [[undefined, 1]]],
  [["quantile(y, 0.05) >= 7"], [[undefined, 1]]],
  [["probability(y < 7 and y > 12) <= 5 %"], [[undefined, undefined]]],
  [["y >= b"], [[undefined, undefined]]],
  [["sd(y) <= 2"], [[undefined, undefined]]],
])("Cp and Cpk of %j", async (texts, expected) => {
  const { constraints } = await summaryOf(study(texts));
  const near = (value) => (value === undefined ? undefined : expect.closeTo(value, 2));
  expect(constraints.map(({ cp, cpk }) => [cp, cpk])).toEqual(expected.map((pair) => pair.map(near)));
});

test("ppm is the share that fails, and has an interval where none does", async () => {
  const { constraints } = await summaryOf(study(["y <= 12", "y <= 20"]));
  expectClose(constraints[0].ppm.value, 22_750, 0.01);
  expect(constraints[0].ppm.low).toBeLessThan(22_750);
  expect(constraints[0].ppm.high).toBeGreaterThan(22_750);
  expect(constraints[1].ppm).toEqual({
    value: 0,
    low: 0,
    high: expect.closeTo((1e6 * 3.8415) / (8192 + 3.8415), 1),
  });
});

test("with load cases, they are those of the worst", async () => {
  const cases = { cold: { shift: 0 }, hot: { shift: 1 } };
  const { constraints } = await summaryOf(study(["7 <= y <= 13"], { cases, derived: { y: "a + shift" } }));
  expect(constraints[0]).toMatchObject({ cp: expect.closeTo(1, 2), cpk: expect.closeTo(2 / 3, 2) });
});

test.each([
  [normal(10, 1), undefined],
  [{ distribution: "lognormal", mean: 10, sd: 2 }, /Cpk misleads for y, which is skewed/],
  [uniform(8, 12), /short-tailed and not normal: it implies 9,3\d\d ppm, and the samples show 0\./],
  [{ distribution: "tolerance", nominal: 10, upper: 3, lower: -3 }, /whose tails are not normal/],
])("Cpk is said to mislead, or not, for %j", async (a, doubt) => {
  const { steps } = await recordOf(JSON.stringify(study(["7 <= y <= 13"], { uncertain: { a } })));
  const { lines } = passagesOf(steps[0], verdictOf(steps)).find(({ heading }) => heading === "Capability");
  expect(lines).toEqual(doubt ? [expect.stringMatching(doubt)] : []);
});
