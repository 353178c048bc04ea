import { expect, test } from "vitest";
import { expectClose } from "../../support.js";
import { normal, uniform } from "./known-functions.js";
import { expectWarning, measured, summaryOf } from "./support.js";

const valuesOf = (summary, measure) =>
  Object.fromEntries(Object.entries(measured(summary, measure)).map(([input, row]) => [input, row.value]));

test("elasticities are a power law's exponents, and swings span each range", async () => {
  const summary = await summaryOf({
    variables: { width: { min: "10 mm", max: "40 mm", start: "20 mm" } },
    uncertain: { force: normal("1000 N", "50 N"), share: uniform(1, 3) },
    derived: { y: "force * sqrt(share / 2) / width^2" },
    units: { y: "MPa" },
    driver: "local",
  });
  const [elasticity, swing] = [valuesOf(summary, "elasticity"), valuesOf(summary, "swing")];
  for (const [input, exponent] of Object.entries({ width: -2, force: 1, share: 0.5 }))
    expectClose(elasticity[input], exponent, 1e-5);
  expectClose(swing.width, 10 - 0.625);
  expectClose(swing.force, (6 * 50) / 400, 1e-6);
  expectClose(swing.share, 2.5 * (Math.sqrt(1.5) - Math.sqrt(0.5)));
});

test.each([1, 2])("at the bound %i nothing outside the bounds is evaluated", async (start) => {
  const derived = { y: "x^3 + 0 * sqrt((x - 1) * (2 - x))" };
  const summary = await summaryOf({ variables: { x: { min: 1, max: 2, start } }, derived, driver: "local" });
  expect(summary.invalid).toEqual([]);
  expectClose(valuesOf(summary, "elasticity").x, 3, 1e-5);
});

test("discrete variables take only their own values, and words have a swing alone", async () => {
  const summary = await summaryOf({
    variables: {
      teeth: { min: 1, max: 9, step: 1 },
      size: { values: [8, 1, 2, 5], start: 2 },
      kind: { values: ["plain", "tough", "soft"] },
    },
    derived: { y: 'round(teeth)^2 * round(size) * (kind == "plain" ? 2 : kind == "tough" ? 1 : 4)' },
    driver: "local",
  });
  const elasticity = valuesOf(summary, "elasticity");
  expect(Object.keys(elasticity).sort()).toEqual(["size", "teeth"]);
  expectClose(elasticity.teeth, 2);
  expectClose(elasticity.size, 1);
  expect(valuesOf(summary, "swing")).toEqual({ teeth: 80 * 2, size: 7 * 25, kind: 3 * 50 });
});

test("a size as made follows the variable that is its nominal size", async () => {
  const summary = await summaryOf({
    variables: { diameter: { min: "30 mm", max: "50 mm" } },
    uncertain: { bore: { distribution: "tolerance", nominal: "diameter", upper: "1 mm", lower: "-1 mm" } },
    derived: { y: "bore^2" },
    units: { y: "mm^2" },
    driver: "local",
  });
  expectClose(valuesOf(summary, "elasticity").diameter, 2, 1e-6);
  expectClose(valuesOf(summary, "swing").bore, 41 ** 2 - 39 ** 2);
});

test("a peak between the ends has a swing, and an output of 0 has no elasticity", async () => {
  const summary = await summaryOf({
    variables: { x: { min: 0, max: 4 } },
    derived: { y: "(x - 2)^2" },
    driver: "local",
  });
  expect(valuesOf(summary, "swing").x).toBe(4);
  expect(valuesOf(summary, "elasticity").x).toBeNull();
  expectWarning(summary, /y is 0 at the nominal point/);
});

test("an invalid end leaves no swing, and an invalid nominal point fails the run", async () => {
  const validFrom = (limit) =>
    summaryOf({
      variables: { x: { min: 0, max: 4 } },
      derived: { y: `sqrt(x - ${limit})` },
      driver: "local",
    });
  const summary = await validFrom(1);
  expect(valuesOf(summary, "swing").x).toBeNull();
  expectClose(valuesOf(summary, "elasticity").x, 1, 1e-5);
  expectWarning(summary, /An end of the range of x is invalid/);
  const failed = await validFrom(3);
  expect(failed.status).toBe("failed");
  expectWarning(failed, /nominal point is invalid/);
});

test("after a search with nothing uncertain, the variables move from the best design", async () => {
  const summary = await summaryOf({
    variables: { x: { min: 0, max: 10 } },
    derived: { cost: "(x - 2)^2 + 1", y: "exp(x)" },
    objectives: [{ minimize: "cost" }],
    outputs: ["y"],
    driver: ["grid", "local"],
  });
  expectClose(valuesOf(summary, "elasticity").x, 2, 1e-5);
  expectClose(measured(summary, "elasticity", "cost").x.value, 0, 0, 1e-9);
});
