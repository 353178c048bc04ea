import { median } from "simple-statistics";
import { expect, test } from "vitest";
import { expectClose, mistakesIn, shippedResult } from "../../support.js";
import { KNOWN_FUNCTIONS, normal, uniform, withTruths } from "./known-functions.js";
import { expectSoundIntervals, expectWarning, measured, summaryOf } from "./support.js";

const { Ishigami } = KNOWN_FUNCTIONS;
const sobol = (samples, secondOrder = false) => ({ type: "sobol", samples, secondOrder });
const largestError = (summary, known) =>
  Math.max(...withTruths(summary, known).map(({ value, truth }) => Math.abs(value - truth)));
const UNIT_PAIR = { a: uniform(0, 1), b: uniform(0, 1) };

test("Ishigami's indices at base size 1024 have less than half of SALib's error", async () => {
  expect([...Ishigami.first, ...Ishigami.total].map((index) => +index.toFixed(4))).toEqual([
    0.3139, 0.4424, 0, 0.5576, 0.4424, 0.2437,
  ]);
  const errors = [];
  for (let seed = 0; seed < 11; seed++) {
    const summary = await summaryOf({ ...Ishigami.study, driver: sobol(1024), seed });
    expect(summary.evaluations).toBe(1024 * 5);
    errors.push(largestError(summary, Ishigami));
  }
  expect(median(errors)).toBeLessThan(0.0097 / 2);
});

test.each(Object.entries(KNOWN_FUNCTIONS))(
  "%s has its known indices, within sound intervals",
  async (_, known) => {
    expect(largestError(await summaryOf({ ...known.study, driver: sobol(10_001) }), known)).toBeLessThan(
      0.012,
    );
    await expectSoundIntervals({ ...known.study, driver: sobol(256) }, 30, (summary) =>
      withTruths(summary, known),
    );
  },
);

test("a run too long for a control variate is right as well", async () => {
  const summary = await summaryOf({ ...Ishigami.study, driver: sobol(2 ** 18) });
  expect(largestError(summary, Ishigami)).toBeLessThan(5e-4);
});

test.each([4096, 140_000])(
  "second-order indices name the pairs that interact, at base size %i",
  async (samples) => {
    const uncertain = Object.fromEntries(["a", "b", "c", "d"].map((name) => [name, normal(0, 1)]));
    const derived = { y: "a + 2 * a * d + b * c + 3 * c * d" };
    const summary = await summaryOf({ uncertain, derived, driver: sobol(samples, true) });
    expect(summary.evaluations).toBe(samples * 10);
    const shares = { "a:b": 0, "a:c": 0, "a:d": 4 / 15, "b:c": 1 / 15, "b:d": 0, "c:d": 9 / 15 };
    const second = measured(summary, "second");
    expect(Object.keys(second)).toEqual(Object.keys(shares));
    for (const [pair, share] of Object.entries(shares)) expectClose(second[pair].value, share, 0, 0.01);
    expectClose(measured(summary, "first").a.value, 1 / 15, 0, 0.01);
    expectClose(measured(summary, "total").d.value, 13 / 15, 0, 0.01);
  },
);

test("the guide tolerance study has SALib's total indices, and a tie is not blamed on the sample", async () => {
  const { summary } = await shippedResult("guide-tolerance");
  const total = measured(summary, "total", "frictionPath");
  for (const [input, index] of Object.entries({ friction: 0.487, bore: 0.22, rod: 0.22, force: 0.099 }))
    expectClose(total[input].value, index, 0, 0.01);
  expect(summary.steps[1].warnings).toEqual([]);
});

test("all outputs come from one pass, over words and whole numbers too", async () => {
  const summary = await summaryOf({
    variables: { teeth: { min: 1, max: 3, step: 1 }, side: { values: ["left", "right"] } },
    derived: { y: 'teeth + (side == "left" ? 2 : 0)', z: "teeth^2" },
    driver: sobol(4096),
  });
  expect(summary.evaluations).toBe(4096 * 4);
  expectClose(measured(summary, "first").teeth.value, 2 / 3 / (2 / 3 + 1), 0, 0.01);
  expectClose(measured(summary, "total").side.value, 1 / (2 / 3 + 1), 0, 0.01);
  expect(measured(summary, "total", "z").side.value).toBe(0);
  expect(summary.warnings).toEqual([]);
});

test("an input that is drawn round another has only its own scatter as its share", async () => {
  const summary = await summaryOf({
    variables: { size: { min: 0, max: 6 } },
    uncertain: { made: normal("size", 1) },
    derived: { y: "made", z: "made - mean(made)" },
    innerSamples: 64,
    driver: sobol(512),
  });
  expectClose(measured(summary, "total").size.value, 3 / 4, 0, 1e-3);
  expectClose(measured(summary, "first").made.value, 1 / 4, 0, 1e-3);
  expectClose(measured(summary, "total", "z").made.value, 1, 0, 1e-3);
});

test("an input with no effect cannot be told from zero, and a weak one can", async () => {
  const uncertain = { ...UNIT_PAIR, idle: normal(0, 1) };
  const summary = await summaryOf({
    uncertain,
    derived: { y: "a + 1e-3 * b + 0 * idle" },
    driver: sobol(1024),
  });
  expect(measured(summary, "total").idle).toMatchObject({ value: 0, low: 0 });
  expectClose(measured(summary, "total").b.value, 1e-6, 0.1);
  expectWarning(summary, /total index of idle cannot be told from zero/);
});

test.each([2, 5, 16])("%i base samples are called too few to rank the inputs", async (samples) => {
  expectWarning(await summaryOf({ ...Ishigami.study, driver: sobol(samples) }), /too small to rank/);
});

test("invalid samples are counted and explained, and many of them leave no index", async () => {
  const invalidBelow = (limit) =>
    summaryOf({
      uncertain: UNIT_PAIR,
      derived: { y: `a + b + 0 * sqrt(a - ${limit})` },
      driver: sobol(1024),
    });
  const few = await invalidBelow(0.01);
  expectClose(few.invalid[0].count, 0.01 * 4096, 0.3);
  expectWarning(few, /of 1,024 base samples have an invalid evaluation and are left out.*may be biased/);
  expectClose(measured(few, "total").a.value, 0.99 ** 2 / (1 + 0.99 ** 2), 0, 0.03);
  const many = await invalidBelow(0.3);
  expectWarning(many, /indices are undefined/);
  expect(new Set(many.sensitivity.map((row) => row.value))).toEqual(new Set([null]));
  expect((await invalidBelow(2)).status).toBe("failed");
});

test("correlated inputs are refused, with what to use", async () => {
  const correlations = [{ between: ["a", "b"], rank: 0.5 }];
  const mistakes = await mistakesIn({
    uncertain: UNIT_PAIR,
    derived: { y: "a + b" },
    correlations,
    driver: "sobol",
  });
  expect(JSON.stringify(mistakes)).toMatch(/a and b are correlated.*Use monte-carlo/);
});
