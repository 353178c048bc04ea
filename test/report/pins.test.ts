import { expect, test } from "vitest";
import { fromTaggedJson } from "../../src/results/stored/tagged-json.js";
import { reportOf } from "./support.js";

test("the pinned answer carries the run's verdict, and not that of its nominal part", async () => {
  // At its median the part has 0.1 to spare, but 40 % of the parts fail.
  const { page } = await reportOf(`
variables: { x: { values: [1, 2] } }
uncertain: { u: { distribution: uniform, min: 0, max: 1 } }
objectives: [{ maximize: x }]
constraints: [u <= 0.6]
driver: [grid, { type: monte-carlo, samples: 1000, sampling: latin-hypercube }]`);
  const { answer } = fromTaggedJson(page.match(/id="page-data">(.*?)<\/script>/s)[1]);
  const named = (name) => answer.values.find((value) => value.name === name);
  expect(answer.note).toBe("Failed.");
  expect(named("x").cell).toBe(2);
  expect(named("u <= 0.6").label).toBe("violated");
  expect(named("yield").cell).toBeCloseTo(60, 0);
});
