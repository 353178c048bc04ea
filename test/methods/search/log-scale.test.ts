import { expect, test } from "vitest";
import { valueOnLogSlider } from "../../../src/report/what-if/travel.js";
import { expectClose, mistakesIn, rowsOf, run } from "../../support.js";

const x = { min: "1 um", max: "100 mm", scale: "log" };
const study = (driver, variable = x) => ({
  variables: { x: variable },
  derived: { f: "(log10(x / (1 um)) - 0.5)^2" },
  objectives: [{ minimize: "f" }],
  driver,
});
const valuesOf = (result) =>
  rowsOf(result, "designs")
    .map((design) => design.x)
    .sort((a, b) => a - b);

test("a grid steps by equal ratios", async () => {
  expect(valuesOf(await run(study({ type: "grid", points: 6 })))).toEqual([1, 10, 100, 1e3, 1e4, 1e5]);
});

test("random designs fall into each decade equally often", async () => {
  const values = valuesOf(await run(study({ type: "monte-carlo", samples: 1000 })));
  for (const decade of [0, 1, 2, 3, 4])
    expectClose(values.filter((value) => Math.floor(Math.log10(value)) === decade).length, 200, 0.2);
});

test("a search starts at the geometric middle, and a small optimum is not taken for the bound", async () => {
  const first = await run(study({ type: "nelder-mead", maxEvaluations: 1 }));
  expectClose(first.summary.best.x, 10 ** 2.5, 1e-12);
  const { summary } = await run(study({ type: "nelder-mead", starts: 1 }));
  expectClose(summary.best.x, Math.sqrt(10), 1e-6);
  expect(summary.warnings).toEqual([expect.stringContaining("a single start")]);
});

test.each([
  [{ ...x, min: "0 um" }, "a min above 0"],
  [{ ...x, step: "1 um" }, "without step or values"],
  [{ min: "10 degC", max: "90 degC", scale: "log" }, "zero is arbitrary"],
])("refuses %o", async (variable, reason) => {
  expect(JSON.stringify(await mistakesIn(study("grid", variable)))).toContain(reason);
});

test("a slider's middle is the geometric middle, and its ends are the bounds", () => {
  const values = [0, 0.5, 1].map((share) => valueOnLogSlider(share, [0.012345, 81]));
  expect(values).toEqual(["0.012345", "1", "81"]);
});
