import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose, rowsOf, run } from "../support.js";

const SEEDED = { seed: 14, numRuns: 60 };
/** Each unit with its size in the last one's hundred-thousandths, so that every typed value is an exact decimal. */
const FAMILIES = [
  { m: 1e6, mm: 1e3, um: 1 },
  { GPa: 1e6, MPa: 1e3, kPa: 1 },
  { deg: 1 },
  { rpm: 1 },
  { in: 1 },
  { kN: 1e3, N: 1 },
];

/** `count` thousandths of the family's smallest unit, typed in one of its units. */
function typed(count, family, pick) {
  const [unit, size] = Object.entries(family)[pick % Object.keys(family).length];
  return `${count}e-${3 + Math.log10(size)} ${unit}`;
}

/** Ways to say that a + b is at most c. */
const LIMITS = [
  "a + b <= c",
  "c >= b + a",
  "c - a - b >= 0",
  "0 >= a - c + b",
  "room >= b",
  "b <= room <= c",
  "(c - a) / b >= 1",
  "3 * (c - b) >= a * 3",
  "sqrt((c - a)^2) >= b",
  "min(c - a, c) >= b",
  "(a + b <= c ? 1 : 0) >= 1",
  "(room >= b ? 1 : 0) >= 1",
  "floor(room / b) >= 1",
  "ceil(b / room) <= 1",
];

const study = (values, constraints) => ({
  parameters: { a: values[0], b: values[1] },
  variables: { c: { values: [values[2]] } },
  derived: { room: "c - a" },
  constraints,
  driver: "grid",
});
const sizes = fc.record({
  a: fc.integer({ min: 1, max: 9e7 }),
  b: fc.integer({ min: 1, max: 9e4 }),
  family: fc.constantFrom(...FAMILIES),
  picks: fc.array(fc.nat(2), { minLength: 3, maxLength: 3 }),
});

describe("values that are equal as typed", () => {
  test("meet a limit, in any units and however it is written", () =>
    fc.assert(
      fc.asyncProperty(sizes, async ({ a, b, family, picks }) => {
        const values = [a, b, a + b].map((count, index) => typed(count, family, picks[index]));
        const { summary } = await run(study(values, LIMITS));
        expect(summary.constraints.map(({ margin }) => margin)).toEqual(LIMITS.map(() => 0));
        expect(summary.status).toBe("complete");
      }),
      SEEDED,
    ));

  test("are met exactly where whole-number arithmetic says so", () =>
    fc.assert(
      fc.asyncProperty(sizes, fc.integer({ min: -1, max: 1 }), async ({ a, b, family, picks }, extra) => {
        fc.pre(b > 1);
        const values = [a, b, a + b + extra].map((count, index) => typed(count, family, picks[index]));
        const { summary } = await run(study(values, [...LIMITS, "a + b < c"]));
        const isMet = summary.verdict.constraints.map(({ grade }) => grade === "met");
        expect(isMet).toEqual([...LIMITS.map(() => extra >= 0), extra > 0]);
      }),
      SEEDED,
    ));

  test.each([
    ["floor(0.3 / 0.1)", 3],
    ["ceil(0.07 / 0.01)", 7],
    ["floor((40.025 mm - 40 mm) / 5 um)", 5],
    ["round(1.005 * 100)", 101],
    ["floor(2.99999999)", 2],
    ["(20.3 degC - 20.1 degC == 0.2 K ? 1 : 0)", 1],
    ["(cos(90 deg) <= 0 ? 1 : 0)", 1],
    ["(0.1 + 0.2 != 0.3 ? 1 : 0)", 0],
  ])("%s is %s, at load and in a run", async (formula, expected) => {
    const variables = { x: { min: 0, max: `1 + ${formula}`, step: 1 } };
    const result = await run({ variables, derived: { y: `0 * x + ${formula}` }, driver: "grid" });
    expect(rowsOf(result, "designs").map(({ y }) => y)).toEqual(new Array(expected + 2).fill(expected));
  });

  test("pass in every sample", async () => {
    const { summary } = await run({
      uncertain: { x: { distribution: "uniform", min: "39 mm", max: "41 mm" } },
      derived: { bore: "x + 25 um" },
      constraints: ["bore - x >= 25 um", "bore - x < 25 um"],
      driver: { type: "monte-carlo", samples: 20_000 },
    });
    expect(summary.constraints.map(({ passRate }) => passRate.value)).toEqual([1, 0]);
  });
});

describe("the allowance for rounding", () => {
  test("does not cover a shortfall of 1e-8 of the limit", async () => {
    const { summary } = await run(
      study(["0.02 mm", "0.05 mm", "0.0699999993 mm"], ["c >= a + b", "room >= b"]),
    );
    expect(summary.status).toBe("infeasible");
    for (const { margin } of summary.constraints) expectClose(margin, -7e-10, 1e-4);
  });

  test("leaves the yield of an output with mean 1e9 and spread 1", async () => {
    const { summary } = await run({
      uncertain: { x: { distribution: "normal", mean: 1e9, sd: 1 } },
      constraints: ["x <= 1000000001", "(x - 1e9)^2 <= 1"],
      driver: { type: "monte-carlo", samples: 16_384, sampling: "sobol" },
    });
    // Φ(1), and 2Φ(1) − 1.
    for (const [index, share] of [0.841345, 0.682689].entries())
      expectClose(summary.constraints[index].passRate.value, share, 0, 3e-4);
  });
});
