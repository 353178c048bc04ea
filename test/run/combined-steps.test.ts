import { join } from "node:path";
import { expect, test } from "vitest";
import { loadStudy, runStudy } from "../../dist/index.js";
import { mistakesIn, run, scratch } from "../support.js";

const uncertain = { u: { distribution: "uniform", min: 0, max: 1 } };
const robust = { uncertain, derived: { m: "mean(x + u)" }, objectives: [{ minimize: "m" }] };
const table = { type: "table", file: "rows.csv" };
const withTable = (study, rows) =>
  join(scratch({ "s.json": JSON.stringify(study), "rows.csv": rows }), "s.json");

test.each([
  ["a parameter", { parameters: { x: 1 }, driver: table }],
  ["a variable, after a search", { variables: { x: { min: 1, max: 4, step: 1 } }, driver: ["grid", table] }],
])("a table's best row is named and checked again at its own value of %s", async (_, sections) => {
  const { summary } = await runStudy(withTable({ ...robust, ...sections }, "x\n4\n3\n"));
  expect(summary.best.x).toBe(3);
  expect(summary.recheck.best.x).toBe(3);
  expect(summary.recheck.best.m).toBeCloseTo(3.5, 3);
});

test("a column for an uncertain input that a statistic draws is refused", async () => {
  const study = withTable({ ...robust, parameters: { x: 1 }, driver: table }, "u\n5\n");
  await expect(loadStudy(study)).rejects.toThrow(/gives u a value in each row/);
});

test("--set of an input that every model has under `with` is refused, with the names that would work", async () => {
  const models = { front: { use: "guide", with: { force: "700 N" } } };
  const parameters = { diameter: "40 mm", radialClearance: "50 um" };
  const [mistake] = await mistakesIn({ models, parameters, driver: "grid" }, { set: { force: "2 kN" } });
  expect(mistake.mend).toContain("front.force");
});

test("a fit whose least clearance is exactly the limit meets it", async () => {
  const size = (name) => ({ distribution: "tolerance", nominal: "40 mm", class: name });
  const constraints = ["lowest(bore - rod) >= 25 um", "highest(bore - rod) <= 89 um"];
  const { summary } = await run({
    uncertain: { bore: size("H8"), rod: size("f7") },
    constraints,
    driver: "grid",
  });
  expect(summary.constraints.map(({ margin }) => margin)).toEqual([0, 0]);
});

test("a second search that finds a feasible design clears the first one's warning", async () => {
  const { summary } = await run({
    variables: { x: { min: 0, max: 1 } },
    objectives: [{ minimize: "x" }],
    constraints: ["0.4 <= x <= 0.6"],
    driver: [{ type: "grid", points: 2 }, "grid"],
  });
  expect(summary.status).toBe("complete");
  expect(summary.warnings.join()).not.toContain("No design");
  expect(summary.steps[0].warnings.join()).toContain("No design");
});
