import { expect, test } from "vitest";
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
