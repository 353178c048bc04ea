import { expect, test } from "vitest";
import { loadToRun } from "../../src/node/run-identity.js";

test("a tolerance keeps what its drawing gives, also in each load case", async () => {
  const { problem } = await loadToRun({
    cases: { cold: { size: "40 mm" }, hot: { size: "41 mm" } },
    uncertain: {
      bore: { distribution: "tolerance", nominal: "size", class: "H7", cpk: 1.33 },
      shim: { distribution: "tolerance", nominal: "2 mm", upper: "0.1 mm", lower: "0 mm", shape: "uniform" },
    },
    derived: { rest: "bore - shim" },
    driver: "stack",
  });
  const definitionOf = (name) => problem.quantities.findLast((each) => each.name === name).definition;
  const valueAt = (slot) => problem.quantities[slot].definition.value;
  const shim = Object.entries(definitionOf("shim").tolerance).map(([part, slot]) => [part, valueAt(slot)]);
  expect(Object.fromEntries(shim)).toEqual({ nominal: 0.002, upper: 0.0001, lower: 0 });
  const { nominal, cpk, className } = definitionOf("bore@hot").tolerance;
  expect([valueAt(nominal), valueAt(cpk), problem.words[valueAt(className)]]).toEqual([0.041, 1.33, "H7"]);
});
