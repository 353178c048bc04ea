import { expect, test } from "vitest";
import { normalCdf } from "../../../src/numeric/probability/normal.js";
import { expectClose, mistakesIn, rowsOf, run, scratch } from "../../support.js";
import { normal, uniform } from "./known-functions.js";
import { expectWarning, interruptedAfter, measured, summaryOf } from "./support.js";

const driver = { type: "reliability", maxEvaluations: 6000, precision: 0 };
const tail = (sds) => normalCdf(-sds);
const pair = { a: normal(0, 1), b: normal(0, 1) };

function expectFailure({ reliability: { failure } }, truth, relative = 0.1) {
  expectClose(failure.value, truth, relative);
  // Twice the interval, so that no case is out of it by chance.
  expect(Math.abs(failure.value - truth)).toBeLessThan(failure.high - failure.low);
  expect(failure.high / failure.low).toBeLessThan(1 + 5 * relative);
}

test("a plane at 1e-9 gives its β, its design point and its α², and an unused input is named", async () => {
  const uncertain = { load: normal("100 N", "30 N"), strength: normal("400 N", "40 N"), idle: uniform(0, 1) };
  const result = await run({ uncertain, constraints: ["load <= strength"], driver });
  const { reliability, evaluations, verdict } = result.summary;
  expectFailure(result.summary, tail(6), 0.03);
  expectClose(reliability.index, 6, 1e-3);
  expectClose(reliability.likeliest.load, 100 + 30 * 6 * 0.6, 0.01);
  expectClose(reliability.likeliest.strength, 400 - 40 * 6 * 0.8, 0.01);
  const importance = measured(result.summary, "importance", "failure");
  expectClose(importance.load.value, 0.36, 0.05);
  expectClose(importance.strength.value, 0.64, 0.05);
  expect(importance.idle).toMatchObject({ value: 0, high: 0 });
  expect(rowsOf(result, "sensitivity")).toHaveLength(3);
  expect(evaluations).toBeGreaterThan(5950);
  expect(evaluations).toBeLessThanOrEqual(6000);
  expect(verdict.grade).toBe("failed");
});

test.each([
  ["both ends of a range", { constraints: ["-4 <= a <= 4.2"] }, tail(4) + tail(4.2)],
  ["a jump with no slope", { constraints: ["floor(abs(a + b) / 7) <= 0"] }, 2 * tail(7 / Math.SQRT2)],
  [
    "a slope that leads away",
    { constraints: ["6 - b - 99 * floor(max(0, -a / 4.5)) >= 0"] },
    tail(4.5) + tail(6),
  ],
  ["a ring", { constraints: ["a^2 + b^2 <= 25"] }, Math.exp(-12.5)],
  ["invalid parts", { derived: { y: "sqrt(4 - a) + b" }, constraints: ["y <= 50"] }, tail(4)],
  ["two conditions at once", { constraints: ["probability(a > 3 and b > 2) <= 1 %"] }, tail(3) * tail(2)],
  [
    "correlated inputs",
    { correlations: [{ between: ["a", "b"], rank: 0.5 }], constraints: ["a + b <= 8"] },
    tail(8 / Math.sqrt(2 + 4 * Math.sin(Math.PI / 12))),
  ],
  [
    "a corner of bounded inputs",
    {
      uncertain: { a: uniform(0, 1), b: uniform(0, 1), c: uniform(0, 1) },
      constraints: ["a + b + c >= 0.01"],
    },
    0.01 ** 3 / 6,
  ],
  [
    "a discrete input",
    { variables: { n: { values: [0, 1, 2, 3] } }, constraints: ["a + n <= 7"] },
    (tail(4) + tail(5) + tail(6) + tail(7)) / 4,
  ],
])("%s", async (_, study, truth) => {
  expectFailure(await summaryOf({ uncertain: pair, ...study, driver }), truth, 0.12);
});

test("the input that drives the failures need not drive the spread", async () => {
  const summary = await summaryOf({ uncertain: pair, constraints: ["a + exp(3 * (b - 3)) <= 20"], driver });
  expect(measured(summary, "importance", "failure").b.value).toBeGreaterThan(0.95);
});

test("a sure event and an impossible one get plain answers", async () => {
  const study = (limit) => ({ uncertain: { a: uniform(0, 1) }, constraints: [`a <= ${limit}`], driver });
  const sure = await summaryOf(study(-1));
  expect(sure.reliability).toMatchObject({ failure: { value: 1, high: 1 }, index: -Infinity });
  const impossible = await summaryOf(study(2));
  expect(impossible.reliability).toEqual({
    failure: { value: 0, low: 0, high: expect.any(Number) },
    index: Infinity,
  });
  expect(impossible.reliability.failure.high).toBeLessThan(1e-5);
  expect([sure.verdict.grade, impossible.verdict.grade]).toEqual(["failed", "met"]);
});

test("each constraint is held to its own limit, however much more often another fails", async () => {
  const constraints = [
    "probability(a > 2.5) <= 1 %",
    "probability(b > 5) <= 0.1 ppm",
    "quantile(b, 1e-6) >= -5",
  ];
  const summary = await summaryOf({
    uncertain: pair,
    constraints,
    driver: { ...driver, maxEvaluations: 12_000 },
  });
  expect(summary.verdict.constraints.map(({ grade }) => grade)).toEqual(["met", "failed", "met"]);
  expectClose(summary.constraints[1].ppm.value, 1e6 * tail(5), 0.1);
});

test("more regions than the budget can find leave the answer open, with the truth in its interval", async () => {
  const names = Array.from({ length: 20 }, (_, index) => `x${index}`);
  const summary = await summaryOf({
    uncertain: Object.fromEntries(names.map((name) => [name, normal(0, 1)])),
    constraints: [
      `probability(${names.map((name) => `floor(abs(${name}) / 4.5)`).join(" + ")} > 0) <= 100 ppm`,
    ],
    driver,
  });
  expect(summary.reliability.failure.high).toBeGreaterThan(40 * tail(4.5));
  expect(summary.verdict.grade).not.toBe("met");
  expectWarning(summary, /interval is widened/);
});

test("fifty measured parts show no rate of a few ppm", async () => {
  const table = `size\n${Array.from({ length: 50 }, (_, row) => row / 50).join("\n")}\n`;
  const file = `${scratch({ "parts.csv": table })}/parts.csv`;
  const uncertain = { size: { distribution: "measured", file, column: "size" } };
  const summary = await summaryOf({ uncertain, constraints: ["probability(size > 2) <= 10 ppm"], driver });
  expect(summary.reliability.failure.high).toBeGreaterThan(0.05);
  expect(summary.verdict.grade).toBe("unconfirmed");
});

test("it stops at its precision, repeats with its seed, and can be interrupted", async () => {
  const study = {
    uncertain: pair,
    constraints: ["a <= 3"],
    driver: { ...driver, maxEvaluations: 20_000, precision: 0.05 },
  };
  const [first, again, other] = [
    await summaryOf(study),
    await summaryOf(study),
    await summaryOf(study, { seed: 9 }),
  ];
  expect(first.evaluations).toBeLessThan(12_000);
  expect(again).toEqual(first);
  expect(other.reliability.failure.value).not.toBe(first.reliability.failure.value);
  const stopped = await summaryOf(study, interruptedAfter(2000));
  expect(stopped.status).toBe("interrupted");
  expect(stopped.reliability.failure.high).toBeGreaterThan(tail(3));
  expect((await summaryOf(study, { signal: AbortSignal.abort() })).status).toBe("interrupted");
});

test("a study without a constraint is refused", async () => {
  const mistakes = await mistakesIn({ uncertain: pair, derived: { y: "a + b" }, driver });
  expect(JSON.stringify(mistakes)).toMatch(/needs a constraint/);
});
