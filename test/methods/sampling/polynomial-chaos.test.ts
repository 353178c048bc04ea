import { join } from "node:path";
import { expect, test } from "vitest";
import { expectClose, mistakesIn, rowsOf, run, scratch } from "../../support.js";
import { KNOWN_FUNCTIONS, normal, uniform, withTruths } from "./known-functions.js";
import { expectWarning, measured, summaryOf } from "./support.js";

const chaos = (samples) => ({ type: "polynomial-chaos", samples });

test("Ishigami's indices, mean and sd from 100 runs", async () => {
  const { Ishigami } = KNOWN_FUNCTIONS;
  const result = await run({ ...Ishigami.study, driver: chaos(100) });
  const { summary } = result;
  expect(summary).toMatchObject({ evaluations: 100, warnings: [], surrogate: { y: { rows: 100 } } });
  const rows = withTruths(summary, Ishigami);
  expect(rows).toHaveLength(6);
  for (const { value, low, high, truth } of rows) {
    expectClose(value, truth, 0, 1.5e-5);
    expect([low <= truth, truth <= high, high - low < 1e-3]).toEqual([true, true, true]);
  }
  expectClose(summary.statistics.y.mean, 3.5, 1e-6);
  expectClose(summary.statistics.y.sd ** 2, 49 / 8 + Math.PI ** 4 / 50 + Math.PI ** 8 / 1800 + 0.5, 1e-6);
  expect(rowsOf(result, "samples")).toHaveLength(100);
});

test("a sum has the mean and the variances of its terms, whatever their distributions", async () => {
  const file = join(scratch({ "m.csv": "m\n1\n1\n2\n6\n" }), "m.csv");
  // Each with its mean and variance, from the textbook's formulas.
  const inputs = {
    cut: [{ ...normal(0, 2), min: 0 }, 2 * Math.sqrt(2 / Math.PI), 4 * (1 - 2 / Math.PI)],
    logN: [{ distribution: "lognormal", mean: 2, sd: 1.5 }, 2, 2.25],
    logU: [{ distribution: "log-uniform", min: 1, max: Math.E ** 2 }, Math.expm1(2) / 2, Math.expm1(2) / 2],
    tri: [{ distribution: "triangular", min: 0, mode: 1, max: 5 }, 2, 21 / 18],
    wei: [{ distribution: "weibull", shape: 0.5, scale: 0.5 }, 1, 5],
    gum: [{ distribution: "gumbel", mean: 3, sd: 1 }, 3, 1],
    expo: [{ distribution: "exponential", mean: 2 }, 2, 4],
    m: [{ distribution: "measured", file, column: "m" }, 2.5, 4.25],
    fixed: [normal(1, 0), 1, 0],
  };
  const all = { ...inputs, listed: [undefined, 3, 14 / 3], stepped: [undefined, 1.5, 1.25] };
  const summary = await summaryOf({
    variables: { listed: { values: [1, 2, 6] }, stepped: { min: 0, max: 3, step: 1 } },
    uncertain: Object.fromEntries(Object.entries(inputs).map(([name, [entry]]) => [name, entry])),
    derived: { y: Object.keys(all).join(" + ") },
    driver: chaos(50),
  });
  const [mean, variance] = [1, 2].map((at) => Object.values(all).reduce((sum, each) => sum + each[at], 0));
  expectClose(summary.statistics.y.mean, mean, 1e-7);
  expectClose(summary.statistics.y.sd ** 2, variance, 1e-7);
  for (const [name, [, , own]] of Object.entries(all))
    expectClose(measured(summary, "total")[name].value, own / variance, 0, 1e-7);
});

test("an input whose mean is another input has the share of its own scatter, and a word has its share", async () => {
  const summary = await summaryOf({
    variables: { bush: { values: ["soft", "hard", "mid"] } },
    materials: { soft: { price: 0 }, hard: { price: 6 }, mid: { price: 3 } },
    uncertain: { a: normal(1, 1), b: normal("a", 2) },
    derived: { y: "b + bush.price" },
    driver: chaos(30),
  });
  const first = measured(summary, "first");
  for (const [name, variance] of Object.entries({ a: 1, b: 4, bush: 6 }))
    expectClose(first[name].value, variance / 11, 1e-7);
});

test("the fit of a jump is called poor, and its wide intervals cover", async () => {
  const known = KNOWN_FUNCTIONS["a product with jumps"];
  const summary = await summaryOf({ ...known.study, driver: chaos(60) });
  expectWarning(summary, /fit of y is poor/);
  expect(summary.surrogate.y.error).toBeGreaterThan(0.2);
  expect(withTruths(summary, known).filter(({ low, high, truth }) => truth < low || truth > high)).toEqual(
    [],
  );
});

/** Of max(0, z − onset) for a standard normal z, with Φ(−2.5) = 0.00620967 and φ(2.5) = 0.0175283. */
const RAMP = { mean: 0.0175283 - 2.5 * 0.00620967, square: (1 + 2.5 ** 2) * 0.00620967 - 2.5 * 0.0175283 };
const RAMP_VARIANCE = RAMP.square - RAMP.mean ** 2;

test.each([
  ["a contact", normal(0.25, 0.1), "3000 * max(0, -gap)", 300 ** 2 * RAMP_VARIANCE],
  ["a jump", normal(0, 1), "(gap > 2.5 ? 100 : 0)", 100 ** 2 * 0.00620967 * (1 - 0.00620967)],
  [
    "a stop at the end of a range",
    uniform(0, 1),
    "2e4 * max(0, gap - 0.995)",
    4e8 * (0.005 ** 3 / 3 - 0.005 ** 4 / 4),
  ],
])("%s in a tail makes the fit poor, and the intervals cover", async (_, gap, formula, variance) => {
  const study = {
    uncertain: { gap, f: normal(100, 3), e: normal(1, 0.02) },
    derived: { y: `f * e + ${formula}` },
  };
  const whole = variance + 3 ** 2 + 2 ** 2 + 0.06 ** 2;
  for (let seed = 1; seed <= 6; seed++) {
    const summary = await summaryOf({ ...study, seed, driver: chaos(100) });
    expectWarning(summary, /fit of y is poor/);
    expect(summary.evaluations).toBe(100);
    const { low, high } = measured(summary, "first").gap;
    expect([low <= variance / whole, variance / whole <= high], `seed ${seed}`).toEqual([true, true]);
    expect(Math.abs(Math.log(summary.statistics.y.sd ** 2 / whole))).toBeLessThan(Math.log(9));
  }
});

test("a kink that only the tail runs reach is in the sd, and the range seen is stated", async () => {
  const summary = await summaryOf({
    uncertain: { gap: normal(0.25, 0.1), f: normal(100, 3), e: normal(1, 0.02) },
    derived: { y: "f * e + 3000 * max(0, -gap)" },
    seed: 2,
    driver: chaos(100),
  });
  expectClose(summary.statistics.y.sd, Math.sqrt(300 ** 2 * RAMP_VARIANCE + 13), 0.1);
  expectWarning(summary, /the runs in the tails contradict it/);
  expect(summary.surrogate.y.seen).toBeGreaterThan(0.9999);
});

test.each([
  ["a difference", 3, "x0 + x2 + 100 * max(0, x0 - x1 - 4)"],
  ["a sum of four", 4, "x0 + 100 * max(0, x0 + x1 + x2 + x3 - 6)"],
  ["one of many inputs", 14, "x0 + x1 + 100 * max(0, x12 - 3)"],
  ["an output that is else constant", 2, "max(0, x0 - 3.5) + 0 * x1"],
])("a far kink in %s is noticed", async (_, count, y) => {
  const uncertain = Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`x${index}`, normal(0, 1)]),
  );
  expectWarning(await summaryOf({ uncertain, derived: { y }, driver: chaos(100) }), /fit of y is poor/);
});

test.each([16, 30])("%i runs notice a kink too", async (samples) => {
  const study = {
    uncertain: { a: normal(0, 1), b: normal(0, 1), c: normal(0, 1) },
    derived: { y: "a + b + 100 * max(0, c - 2.5)" },
  };
  expectWarning(await summaryOf({ ...study, driver: chaos(samples) }), /fit of y is poor/);
});

test("noise is not taken for a polynomial, however many terms there are to choose from", async () => {
  const uncertain = { a: uniform(0, 1), b: uniform(0, 1), c: uniform(0, 1) };
  const summary = await summaryOf({ uncertain, derived: { y: "sin(1e6 * a * b * c)" }, driver: chaos(30) });
  expect(summary.surrogate.y.error).toBeGreaterThan(0.9);
  expectWarning(summary, /is poor/);
});

test("a few invalid runs widen the intervals, and many leave the indices undefined", async () => {
  const withInvalidBelow = (limit) =>
    summaryOf({
      uncertain: { a: uniform(0, 1), b: uniform(0, 1) },
      derived: { y: `a + 2 * b + 0 * sqrt(a - ${limit})` },
      driver: chaos(36),
    });
  const few = await withInvalidBelow(0.125);
  expectWarning(few, /4 of 32 evenly spread runs are invalid and are left out/);
  // Of the 4 runs in the tails, one has a low a.
  expect(few.surrogate.y.rows).toBe(28 + 3);
  expect(few.surrogate.y.seen).toBeLessThan(0.95);
  const { value, low } = measured(few, "first").a;
  expectClose(value, 0.2, 1e-7);
  expect(low).toBeLessThan(0.18);
  const many = await withInvalidBelow(0.5);
  expectWarning(many, /16 of 32 evenly spread runs are invalid, so no polynomial/);
  expect(measured(many, "first").a.value).toBeNull();
});

test("correlations and a huge sample are refused", async () => {
  const study = { uncertain: { a: normal(0, 1), b: normal(0, 1) }, derived: { y: "a + b" } };
  const correlations = [{ between: ["a", "b"], rank: 0.5 }];
  const [correlated] = await mistakesIn({ ...study, correlations, driver: chaos(20) });
  expect(correlated.cause).toMatch(/needs independent inputs, and a and b are correlated/);
  const [huge] = await mistakesIn({ ...study, driver: chaos(20_000) });
  expect(huge.cause).toMatch(/at most 10,000 samples/);
});
