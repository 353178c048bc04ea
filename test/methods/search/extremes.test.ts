import { expect, onTestFinished, test, vi } from "vitest";
import { defineModel, quantity } from "../../../dist/index.js";
import { expectClose, run } from "../../support.js";

const namesOf = (count) => Array.from({ length: count }, (_, index) => `p${index}`);
/** Every other part is subtracted. */
const stackOf = (count) =>
  namesOf(count).reduce((sum, name, index) => `${sum} ${index % 2 ? "-" : "+"} ${name}`);

/** One design, of parts that are 10 ± 0.1 mm. */
async function summaryOf(count, derived, more = {}) {
  const part = { distribution: "uniform", min: "9.9 mm", max: "10.1 mm" };
  const { summary } = await run({
    variables: { x: { values: [1] } },
    uncertain: Object.fromEntries(namesOf(count).map((name) => [name, part])),
    derived: { gap: stackOf(count), ...derived },
    objectives: [{ minimize: "x" }],
    outputs: Object.keys(derived),
    driver: { type: "grid" },
    ...more,
  });
  return summary;
}

test.each([2, 12, 14, 100])("a stack of %i parts has its true extremes, and no warning", async (count) => {
  const { best, warnings } = await summaryOf(count, { most: "highest(gap)", least: "lowest(2 * x * gap)" });
  expectClose(best.most, 0.1 * count);
  expectClose(best.least, -0.2 * count);
  expect(warnings).toEqual([]);
});

test("other quantities of 20 parts have theirs, at a corner or inside", async () => {
  const { best } = await summaryOf(20, {
    growth: "highest(exp(gap / (1 mm)) * p0 / p1)",
    size: "highest(abs(gap - 0.01 mm))",
    inside: "highest(gap - p0 - (p0 - 10.03 mm)^2 / (0.01 mm))",
  });
  expectClose(best.growth, (Math.exp(2) * 10.1) / 9.9);
  expectClose(best.size, 2.01);
  expectClose(best.inside, 1.9 - 10);
});

test("a rub that no sample of 40 parts shows is found", async () => {
  const { best } = await summaryOf(40, { rub: "highest(max(0 mm, -2 * gap - 7.9 mm))" });
  expectClose(best.rub, 0.1);
});

test("a peak between few samples is found", async () => {
  const derived = { peak: "highest(-sin(p0 / (1 mm) * 20) - ((p1 - 10.02 mm) / (1 mm))^2)" };
  // From 198 to 202, the sine is −1 at 63.5π.
  expectClose((await summaryOf(2, derived, { innerSamples: 8 })).best.peak, 1);
});

test("the one invalid corner of 30 parts makes a design infeasible, and weighs less than a sample", async () => {
  const derived = { least: "lowest(sqrt(gap / (1 mm) + 2.9))" };
  expect((await summaryOf(30, derived)).status).toBe("infeasible");
  expect((await summaryOf(30, derived, { allowedInvalid: 1 / 1024 })).status).toBe("complete");
});

test("the top of a bent ridge is found, and breaks its limit", async () => {
  const wide = { distribution: "uniform", min: -2, max: 2 };
  const { best, verdict } = await summaryOf(
    1,
    {},
    {
      uncertain: { a: wide, b: wide, c: wide },
      derived: { top: "highest(10 - 100 * (b - a^2)^2 - (1 - a)^2 - 100 * (c - b^2)^2 - (1 - b)^2)" },
      outputs: ["top"],
      constraints: ["top <= 9.99"],
    },
  );
  expectClose(best.top, 10, 1e-7);
  expect(verdict.grade).toBe("failed");
});

/** For each design beyond the first, which leaves out the checks of the chosen one. */
async function runsOfOwnModel(count, used) {
  // A model that seems slow has its rows remembered, which would make the counts depend on the machine's load.
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  let runs = 0;
  const model = defineModel({
    name: "stack",
    summary: "A stack",
    inputs: Object.fromEntries(namesOf(used).map((name) => [name, quantity("mm", "A part")])),
    outputs: { total: quantity("mm", "The gap") },
    evaluate(x) {
      runs++;
      return { total: namesOf(used).reduce((sum, name, index) => sum + (index % 2 ? -x[name] : x[name]), 0) };
    },
  });
  const runsFor = async (values) => {
    runs = 0;
    const more = { model, innerSamples: 16, variables: { x: { values } } };
    expectClose((await summaryOf(count, { most: "highest(x * total)" }, more)).best.most, 0.1 * used);
    return runs;
  };
  return (await runsFor([1, 2])) - (await runsFor([1]));
}

test("a user's model of 14 parts runs under two hundred times a design", async () => {
  expect(await runsOfOwnModel(14, 14)).toBeLessThan(16 + 64 + 8 * 14);
});

test("inputs that an extreme does not depend on add no corners", async () => {
  expect(await runsOfOwnModel(12, 2)).toBeLessThan(16 + 4 + 8);
});
