import { describe, expect, test } from "vitest";
import { expectClose, run } from "../../support.js";

const range = (min, max) => ({ min, max });
const study = (variables, f, constraints) => ({
  variables,
  derived: { f },
  objectives: [{ minimize: "f" }],
  constraints,
  keep: 1,
});
const ORDERS = [50, 100, 150, 200, 250, 300].map((order) => `abs(5.2 * h - ${order})`);
const keepOut = (h) =>
  study({ w: range(5, 30), h }, "w * h", [
    "6e5 / (w * h^2) <= 150",
    "h <= 6 * w",
    `min(${ORDERS.join(", ")}) >= 20`,
  ]);
/** The area is 4000/h up to h = 28.8 and h²/6 beyond, and the band about 150 Hz forbids h from 25 to 32.7. */
const KEEP_OUT = keepOut(range(10, 80));
const BOWL = study({ x: range(-3, 5), y: range(-3, 5) }, "(x - 1)^2 + (y - 2)^2", ["x + y <= 1"]);
const localWarning = ({ warnings }) => warnings.find((text) => /optimum (is|may be) local/.test(text));

describe.each([
  ["sqp", [1, 2, 3, 4, 5, 6, 7, 8]],
  ["nelder-mead", [1, 2, 3]],
])("%s", (type, seeds) => {
  test.each([
    ["bands that a frequency must keep out of", KEEP_OUT, 160],
    ["those bands, and a stepped height", keepOut({ ...range(10, 80), step: 0.5 }), 160],
    ["five narrow windows", study({ x: range(1, 30) }, "x", ["sin(x) >= 0.9"]), Math.asin(0.9)],
  ])("finds the best part of a region split by %s, and calls it local", async (_, split, optimum) => {
    for (const seed of seeds) {
      const { summary } = await run({ ...split, driver: type, seed });
      expectClose(summary.best.f, optimum, 1e-5);
      expect(localWarning(summary)).toMatch(/\d+ of \d+ starts reached it/);
    }
  });

  test.each([
    ["a design", BOWL],
    ["a cost of 0", study(BOWL.variables, "(x - 1)^2 + (y - 2)^2", [])],
    ["a target that a whole curve meets", { ...BOWL, objectives: [{ target: "f", value: 4 }] }],
  ])("makes no more starts where the first agree on %s", async (_, single) => {
    const { summary } = await run({ ...single, driver: type });
    const { summary: ofFour } = await run({ ...single, driver: { type, starts: 4 } });
    expect(summary.evaluations).toBe(ofFour.evaluations);
    expect(localWarning(summary)).toBeUndefined();
  });

  test("keeps to the starts and the budget that are stated", async () => {
    const summaryWith = async (keys) =>
      (await run({ ...KEEP_OUT, driver: { type, ...keys }, seed: 3 })).summary;
    expect(localWarning(await summaryWith({ starts: 1 }))).toContain("a single start");
    expect(localWarning(await summaryWith({ starts: 6 }))).toContain("of 6 starts");
    const maxEvaluations = type === "sqp" ? 600 : 6000;
    const limited = await summaryWith({ maxEvaluations });
    expect(limited.evaluations).toBeLessThanOrEqual(maxEvaluations);
    expect(limited.warnings.join()).not.toContain("not converged");
  });
});
