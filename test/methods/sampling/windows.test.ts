import { join } from "node:path";
import { expect, test } from "vitest";
import { runStudy } from "../../../dist/index.js";
import { normalCdf } from "../../../src/numeric/probability/normal.js";
import { expectClose, scratch } from "../../support.js";
import { normal } from "./known-functions.js";
import { expectSoundIntervals, expectWarning, summaryOf } from "./support.js";

const driver = { type: "reliability", maxEvaluations: 20_000, precision: 0.02 };
const uncertain = { x: normal(0, 1), y: normal(0, 1), u: normal(0, 1) };
const tail = (sds) => normalCdf(-sds);
const between = (low, high) => tail(low) - tail(high);

/** The mean of a function of a standard normal number from `low` to `high`, by the midpoint rule. */
function meanOver(low, high, of) {
  const step = (high - low) / 4000;
  let sum = 0;
  for (let x = low + step / 2; x < high; x += step) sum += between(x - step / 2, x + step / 2) * of(x);
  return sum;
}

/** A part fails beyond 1 sd of `u` where the condition holds, and else beyond 6. */
function switchedBy(condition) {
  return { uncertain, derived: { limit: `(${condition}) ? 1 : 6` }, constraints: ["u <= limit"], driver };
}
const switchedRate = (share) => share * tail(1) + (1 - share) * tail(6);

function expectFailure({ reliability: { failure } }, truth) {
  expectClose(failure.value, truth, 0.1);
  // Twice the interval, so that no case is out of it by chance.
  expect(Math.abs(failure.value - truth)).toBeLessThan(failure.high - failure.low);
  expect(failure.high / failure.low).toBeLessThan(1.3);
}

test.each([30.5, 30.01])("friction that rises between 30 and %d mm/s", async (end) => {
  const study = {
    uncertain: {
      speed: normal("100 mm/s", "20 mm/s"),
      load: normal("1000 N", "100 N"),
      drive: normal("185 N", "15 N"),
    },
    derived: {
      mu: `(speed > 30 mm/s and speed < ${end} mm/s) ? 0.25 : 0.1`,
      reserve: "drive - mu * load",
    },
    constraints: ["probability(reserve < 0 N) <= 5 ppm"],
    driver,
  };
  const share = between((100 - end) / 20, 3.5);
  const truth = share * tail(-65 / Math.hypot(15, 25)) + (1 - share) * tail(85 / Math.hypot(15, 10));
  expectFailure(await summaryOf(study), truth);
  await expectSoundIntervals(study, 10, ({ reliability }) => [{ ...reliability.failure, truth }]);
});

test.each([
  ["4.5 < x < 4.5005", between(4.5, 4.5005)],
  ["1 < x < 1.0000001", between(1, 1.0000001)],
  ["not (x < 3 or x > 3.001)", between(3, 3.001)],
  ["abs(x - 3) / 3 < 0.0001", between(2.9997, 3.0003)],
  ["abs(x) < 0.00001", between(-0.00001, 0.00001)],
  ["(x - 3)^2 < 1e-6", between(2.999, 3.001)],
  ["floor(250 * x) == 750", between(3, 3.004)],
  ["9 < x^2 < 9.01", 2 * between(3, Math.sqrt(9.01))],
  ["y + 3 < x < y + 3.001", between(3 / Math.SQRT2, 3.001 / Math.SQRT2)],
  ["6 < x * y < 6.001", 2 * meanOver(0.3, 9, (x) => between(6 / x, 6.001 / x))],
  ["3 < x < 3 + 0.001 * exp(y / 2)", meanOver(-8, 8, (y) => between(3, 3 + 0.001 * Math.exp(y / 2)))],
  [
    "3 < x < 3.001 or -2.5 < x < -2.4999 or 3.2 < y < 3.203",
    between(3, 3.001) + between(2.4999, 2.5) + between(3.2, 3.203),
  ],
  ["1 < x < 1.01 and 2 < y < 2.001", between(1, 1.01) * between(2, 2.001)],
  ["1 < (y > 3 ? x : 0) < 1.001", between(1, 1.001) * tail(3)],
  ["4 < x < 4.4", between(4, 4.4)],
])("a part is weak where %s", async (condition, share) => {
  expectFailure(await summaryOf(switchedBy(condition)), switchedRate(share));
});

test("one early sample that lands in a window does not make the window seem negligible", async () => {
  // About one seed in some thousands draws such a sample.
  const summary = await summaryOf({
    seed: 4279,
    uncertain: { x: uncertain.x, u: uncertain.u },
    derived: { limit: "3 < x < 3.01 ? 1 : 4.5" },
    constraints: ["u <= limit"],
    driver: { ...driver, maxEvaluations: 2500, precision: 0.1 },
  });
  expectClose(summary.reliability.failure.value, between(3, 3.01) * tail(1) + tail(4.5), 0.2);
});

test("each load case has its own window", async () => {
  const cases = { cold: { start: 3 }, hot: { start: -3.2 } };
  const summary = await summaryOf({ ...switchedBy("start < x < start + 0.001"), cases });
  expectFailure(summary, switchedRate(between(3, 3.001) + between(3.199, 3.2)));
});

test("a window in which a part is invalid", async () => {
  const derived = { limit: "sqrt(3 < x < 3.001 ? -1 : 36)" };
  expectFailure(await summaryOf({ ...switchedBy(""), derived }), between(3, 3.001) + tail(6));
});

test.each([
  ["feeds a module", "a: '3 < x < 3.001 ? 1 : 6', limit: b + 0 * y", "a", between(3, 3.001)],
  [
    "reads a module's rounded output",
    "a: x + y, limit: '3 < b < 3.001 ? 1 : 6'",
    "Math.round(a * 1e5) / 1e5",
    between(3.000005 / Math.SQRT2, 3.000995 / Math.SQRT2),
  ],
])("a window that %s", async (_, derived, output, share) => {
  const folder = scratch({
    "model.mjs": `import { defineModel, quantity } from "tribopt";
export default defineModel({
  name: "copy",
  summary: "Passes a number on",
  inputs: { a: quantity("", "In") },
  outputs: { b: quantity("", "Out") },
  evaluate: ({ a }) => ({ b: ${output} }),
});`,
    "study.yaml": `model: ./model.mjs
uncertain: ${JSON.stringify(uncertain)}
derived: { ${derived} }
constraints: [u <= limit]
driver: ${JSON.stringify(driver)}`,
  });
  const { summary } = await runStudy(join(folder, "study.yaml"), { workers: 1 });
  expectFailure(summary, switchedRate(share));
});

test("harmless conditions cost little", async () => {
  const studyWith = (limit) => ({ ...switchedBy(""), derived: { limit } });
  // A product, since a weighted sum is not explored at all.
  const plain = await summaryOf(studyWith("4.5 + 0 * x * y"));
  const summary = await summaryOf(studyWith("1 < x < 1.01 or y > 2 ? 4.6 : 4.5"));
  const share = 1 - (1 - between(1, 1.01)) * (1 - tail(2));
  expectFailure(summary, share * tail(4.6) + (1 - share) * tail(4.5));
  expect(summary.evaluations).toBeLessThan(1.25 * plain.evaluations);
});

test.each([
  ["the evaluations run out", "3 < x < 3.001", 900, between(3, 3.001)],
  ["it holds only on a speck", "hypot(x - 2, y) < 0.01", 5000, (1e-4 * Math.exp(-2)) / 2],
])("a condition widens the interval where %s", async (_, condition, maxEvaluations, share) => {
  const summary = await summaryOf({ ...switchedBy(condition), driver: { ...driver, maxEvaluations } });
  expect(summary.reliability.failure.high).toBeGreaterThan(switchedRate(share));
  expect(summary.evaluations).toBeLessThanOrEqual(maxEvaluations);
  expectWarning(summary, /interval is widened/);
});
