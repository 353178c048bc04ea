import { expect, it } from "vitest";
import { expectClose, run } from "../support.js";
import { calculate, cautioning, reasonFor } from "./rows.js";

const PART = {
  diameter: "20 mm",
  wallThickness: "2 mm",
  bushLength: "25 mm",
  interference: "0.1 mm",
  housingDiameter: "60 mm",
};

it("is the textbook's shrink fit where both rings are of one metal", async () => {
  // Shigley's eq. 3-57, with a radial interference of 0.05 mm.
  const [a, b, c] = [100, 144, 900];
  const pressure = ((210e3 * 0.05) / (2 * 12 ** 3)) * (((c - b) * (b - a)) / (c - a));
  const y = await calculate("press-fit", { ...PART, bush: "steel" });
  expectClose(y.fitPressure, pressure);
  expectClose(y.pushOutForce, 0.15 * pressure * Math.PI * 24 * 25);
});

it("closes a thin soft bush by the whole interference", async () => {
  const y = await calculate("press-fit", { ...PART, wallThickness: "0.001 mm" });
  expectClose(y.boreClosure, 0.1, 1e-3);
});

// Half of the 0.1 mm relaxes, and POM loses the rest against steel at 20 − 0.05/(24·73.5e-6) = −8.3 °C.
it.each([
  ["-8 degC", "met", []],
  ["-9 degC", "failed", cautioning("comes loose")],
])("at %s its hold is %s", async (temperature, grade, cautions) => {
  const { summary } = await run({ model: "press-fit", parameters: { ...PART, temperature }, driver: "grid" });
  expect(summary.verdict.grade).toBe(grade);
  expect(summary.limits).toMatchObject([{ name: "held", grade }]);
  expect((await calculate("press-fit", { ...PART, temperature })).cautions).toEqual(cautions);
});

it("fails where a tenth of the parts come loose", async () => {
  const { interference: _, ...parameters } = PART;
  const uncertain = { interference: { distribution: "uniform", min: "-0.01 mm", max: "0.09 mm" } };
  const { summary } = await run({ model: "press-fit", parameters, uncertain, driver: "monte-carlo" });
  expect(summary.verdict.grade).toBe("failed");
});

it("is invalid where the housing has no wall", async () => {
  expect(await reasonFor("press-fit", { ...PART, housingDiameter: "24 mm" })).toContain("no wall");
});
