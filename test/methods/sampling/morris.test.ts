import { expect, test } from "vitest";
import { expectClose } from "../../support.js";
import { normal, uniform } from "./known-functions.js";
import { expectSoundIntervals, expectWarning, measured, summaryOf } from "./support.js";

const morris = (trajectories, levels = 4) => ({ type: "morris", trajectories, levels });
const UNIT_PAIR = { a: uniform(0, 1), b: uniform(0, 1) };

test.each([2, 4, 5])(
  "a linear effect is the change over the range, in the output's unit, on %i levels",
  async (levels) => {
    const summary = await summaryOf({
      variables: { a: { min: "0 mm", max: "2 mm" }, b: { min: "1 m", max: "2 m" }, idle: { min: 0, max: 1 } },
      derived: { y: "3 * a - b / 100 + idle * 0 mm" },
      units: { y: "um" },
      driver: morris(10, levels),
    });
    expect(summary.evaluations).toBe(40);
    const muStar = measured(summary, "muStar");
    expectClose(muStar.a.value, 6000);
    expectClose(muStar.b.value, 10_000);
    expect(muStar.idle).toMatchObject({ value: 0, low: 0, high: 0 });
    expect(Object.values(measured(summary, "sigma")).map((row) => row.value)).toEqual([0, 0, 0]);
  },
);

test("an interaction shows in sigma, and both intervals are sound", async () => {
  // The effect of a is b − 1/2, which is ±1/2 or ±1/6, each as often.
  const study = { uncertain: UNIT_PAIR, derived: { y: "a * (b - 0.5)" }, driver: morris(30) };
  await expectSoundIntervals(study, 100, (summary) => [
    { ...measured(summary, "muStar").a, truth: 1 / 3 },
    { ...measured(summary, "sigma").a, truth: Math.sqrt((1 / 4 + 1 / 36) / 2) },
  ]);
});

test("a normal input has finite levels, at stated quantiles", async () => {
  const summary = await summaryOf({
    uncertain: { x: normal(10, 2) },
    derived: { y: "x" },
    driver: morris(8, 2),
  });
  expectClose(measured(summary, "muStar").x.value, 6 * 2, 1e-6);
  expectWarning(summary, /levels of x are at the quantiles 0.00135 and 0.99865/);
});

test("steps that touch an invalid point are left out and counted", async () => {
  const derived = { y: "2 * a + 5 * b + 0 * sqrt(a - 0.1)" };
  const summary = await summaryOf({ uncertain: UNIT_PAIR, derived, driver: morris(40) });
  expect(summary.invalid[0].count).toBeGreaterThan(10);
  expectClose(measured(summary, "muStar").a.value, 2);
  expectClose(measured(summary, "muStar").b.value, 5);
  expectWarning(summary, /left out.*Of 40 steps for each input there remain: a \d+, b \d+/);
});

test("a discrete variable's effect is scaled by the steps that it really takes", async () => {
  const summary = await summaryOf({
    variables: {
      side: { values: ["left", "right"] },
      few: { min: 1, max: 3, step: 1 },
      many: { min: 0, max: 10, step: 1 },
      only: { values: [7] },
    },
    derived: { y: '(side == "left" ? 1 : 4) + few + many + only' },
    driver: morris(20, 5),
  });
  for (const [input, change] of Object.entries({ side: 3, few: 2, many: 10, only: 0 })) {
    expectClose(measured(summary, "muStar")[input].value, change);
    expect(measured(summary, "sigma")[input].value).toBe(0);
  }
});
