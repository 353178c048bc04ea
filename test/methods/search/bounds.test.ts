import { describe, expect, test } from "vitest";
import { run } from "../../support.js";

async function warningsFor(x) {
  const { summary } = await run({ variables: { x }, objectives: [{ maximize: "x" }], driver: "grid" });
  return summary.warnings;
}

test.each(["mm", "deg", "in", "rpm", "degF"])(
  "an optimum on the last of some steps in %s is warned of",
  async (unit) => {
    const warnings = await warningsFor({ min: `10 ${unit}`, max: `45 ${unit}`, step: `5 ${unit}` });
    expect(warnings).toEqual([expect.stringContaining("upper bound of x")]);
  },
);

test("a list of values has no bound to warn of", async () => {
  expect(await warningsFor({ values: ["10 deg", "20 deg", "45 deg"] })).toEqual([]);
});

describe.each(["nelder-mead", "differential-evolution"])("%s over nine decades", (type) => {
  const search = async (min, cost, constraints = []) => {
    const driver = { type, maxEvaluations: 2000 };
    const study = { variables: { k: { min, max: 1e-3 } }, derived: { cost }, constraints, driver };
    const { summary } = await run({ ...study, objectives: [{ minimize: "cost" }] });
    return { k: summary.best.k, warnings: summary.warnings.filter((text) => text.includes("bound")) };
  };

  test.each([1e-12, 0])("does not take 1e-10 for a bound of %s", async (min) => {
    const { k, warnings } = await search(min, "(k / 1e-10 - 1)^2");
    expect(k / 1e-10).toBeCloseTo(1, 1);
    expect(warnings).toEqual([]);
  });

  test("does not take a constraint at 1e-10 for the bound", async () => {
    expect((await search(1e-12, "k", ["k >= 1e-10"])).warnings).toEqual([]);
  });

  test.each([1e-12, 0])("warns of a true bound at %s", async (min) => {
    expect((await search(min, "k")).warnings).toEqual([expect.stringContaining("lower bound of k")]);
  });
});
