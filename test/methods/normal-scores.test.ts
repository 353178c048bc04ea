import { test } from "vitest";
import { Engine } from "../../src/engine/engine.js";
import { callingThreadExecutor } from "../../src/node/model-binders.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { expectClose } from "../support.js";

/** The values of the inputs `a` and `b` at these scores. */
async function valuesAt(uncertain, scores, more = {}) {
  const { problem } = await loadToRun({
    uncertain,
    derived: { y: Object.keys(uncertain).join("+") },
    driver: "local",
    ...more,
  });
  const slots = Object.keys(uncertain).map((name) =>
    problem.quantities.findLastIndex((each) => each.name === name),
  );
  const engine = new Engine(problem, { executor: await callingThreadExecutor(problem) });
  const rows = await engine.evaluate({
    count: 1,
    scores: new Map(scores.map((z, index) => [slots[index], Float64Array.of(z)])),
  });
  return slots.map((slot) => rows.values.get(slot)[0]);
}

// Φ(−9), from Abramowitz and Stegun's asymptotic series 26.2.12.
const TAIL =
  (Math.exp(-40.5) / Math.sqrt(2 * Math.PI) / 9) * (1 - 1 / 81 + 3 / 81 ** 2 - 15 / 81 ** 3 + 105 / 81 ** 4);

test.each([
  [{ distribution: "normal", mean: 0, sd: 1 }, -9, 9],
  [{ distribution: "normal", mean: 0, sd: 1, min: -50, max: 50 }, -9, 9],
  [
    { distribution: "lognormal", mean: Math.exp(0.5), sd: Math.sqrt(Math.E * (Math.E - 1)) },
    Math.exp(-9),
    Math.exp(9),
  ],
  [{ distribution: "weibull", shape: 1, scale: 1 }, TAIL, -Math.log(TAIL)],
  [{ distribution: "exponential", mean: 2 }, 2 * TAIL, -2 * Math.log(TAIL)],
  [
    { distribution: "gumbel", mean: 0.5772156649, sd: Math.PI / Math.sqrt(6) },
    -Math.log(-Math.log(TAIL)),
    -Math.log(TAIL),
  ],
  [
    { distribution: "tolerance", nominal: 0, upper: 3, lower: -3, inspected: false, meanShift: 1.5 },
    -7.5,
    10.5,
  ],
  [{ distribution: "uniform", min: -1, max: 0 }, -1, -TAIL],
  [{ distribution: "triangular", min: -2, mode: -1, max: 0 }, -2 + Math.sqrt(2 * TAIL), -Math.sqrt(2 * TAIL)],
])("scores of ∓9 are exact in %j", async (a, low, high) => {
  expectClose((await valuesAt({ a }, [-9]))[0], low, 1e-6);
  expectClose((await valuesAt({ a }, [9]))[0], high, 1e-6);
});

test("scores go through the copula", async () => {
  const normal = { distribution: "normal", mean: 0, sd: 1 };
  const values = await valuesAt({ a: normal, b: normal }, [9], {
    correlations: [{ between: ["a", "b"], rank: 0.5 }],
  });
  expectClose(values[1], 9 * 2 * Math.sin(Math.PI / 12), 1e-12);
});
