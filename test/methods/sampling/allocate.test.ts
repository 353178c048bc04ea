import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sumTail } from "../../../src/numeric/probability/sum-tail.js";
import { triboptHere } from "../../cli/in-process.js";
import { expectClose, mistakesIn, run, scratch } from "../../support.js";
import { normalStack } from "./known-stacks.js";

const summaryOf = async (study) => (await run({ driver: "allocate", ...study })).summary;
const row = (name, nominal, more = {}) => ({ name, nominal: `${nominal} mm`, tolerance: "0.1 mm", ...more });
const widthsIn = ({ allocation }) => Object.values(allocation.tolerances).map(({ exactWidth }) => exactWidth);
const PAIR = [row("a", 20.3, { cost: 4 }), row("b", 20, { direction: "-" })];
const BAND = "0.1 mm <= gap <= 0.5 mm";

test.each([2, 4, 12, 40])(
  "%i normal parts get Lagrange's widths, and rounded ones that meet the rate",
  async (count) => {
    const { study, errorsOf } = normalStack(count);
    const { summary } = await run(study);
    const { exact, rounded, use } = errorsOf(summary);
    expect(exact).toBeLessThan(1e-5);
    expect(rounded).toBeLessThan(0.03);
    expect(use).toBeLessThan(1);
    expect(summary.verdict.grade).toBe("met");
    const halves = Object.values(summary.allocation.tolerances).map(({ chosen }) => chosen.upper);
    expect(halves).toEqual(halves.map((half) => Number(half.toPrecision(2))));
    // The later steps have the rounded values.
    const reach = halves.reduce(
      (sum, half, index) => sum + half * Math.abs(study.stacks.gap.rows[index].direction),
      0,
    );
    expectClose(summary.stack.gap.worst.high - summary.stack.gap.nominal, reach, 1e-9);
  },
);

test("a requirement for every part shares out the worst case by the roots of the costs", async () => {
  const summary = await summaryOf({
    stacks: { gap: { rows: PAIR } },
    constraints: [BAND],
    driver: ["allocate", "stack"],
  });
  expect(widthsIn(summary)).toEqual([0.8 / 3, 0.4 / 3].map((width) => expect.closeTo(width, 6)));
  expect(summary.verdict.grade).toBe("met");
  expectClose(summary.stack.gap.worst.high, 0.5, 0.01);
});

test.each([
  [{ require: BAND, for: "99.73 %" }],
  [{ require: "abs(gap - 0.3 mm) <= 0.2 mm", for: "99.73 %" }],
  ["probability(gap < 0.1 mm or gap > 0.5 mm) <= 0.27 %"],
  [{ require: "gap >= 0.1 mm", for: "99.865 %" }],
])("%j puts the limit at 3 sd", async (constraint) => {
  const summary = await summaryOf({ stacks: { gap: { rows: PAIR } }, constraints: [constraint] });
  expectClose(Math.hypot(...widthsIn(summary)), 0.4, 1e-4);
  expect(summary.verdict.grade).toBe("met");
});

test("a bought part, another input, a shifted mean and the finest width all take their share", async () => {
  const rows = [
    row("a", 20.3, { meanShift: "0.02 mm" }),
    row("b", 10, { direction: -1, fixed: true }),
    row("c", 10, { direction: -1, cost: 0.001, finest: "0.08 mm" }),
  ];
  const summary = await summaryOf({
    stacks: { gap: { rows } },
    uncertain: { growth: { distribution: "normal", mean: "0 mm", sd: "0.02 mm" } },
    constraints: [{ require: "gap + growth <= 0.5 mm", for: "99.865 %" }],
  });
  const [a, b, c] = widthsIn(summary);
  expect([b, c]).toEqual([undefined, 0.08]);
  expectClose(Math.hypot(a, 0.2, 0.08, 0.12), 2 * 0.18, 1e-3);
});

test("two chains that share a part get one tolerance for it", async () => {
  const shared = row("shared", 20, { direction: -1, cost: 2 });
  const summary = await summaryOf({
    stacks: { left: { rows: [row("a", 20.3), shared] }, right: { rows: [row("b", 20.3), shared] } },
    constraints: ["left", "right"].map((name) => ({ require: `${name} >= 0.1 mm`, for: "99.865 %" })),
  });
  // Both multipliers price it, so twice the cost gives it the same width as the others.
  expect(widthsIn(summary)).toEqual([0, 1, 2].map(() => expect.closeTo(0.4 / Math.SQRT2, 3)));
});

test("a row with a class gets another grade of its letter", async () => {
  const rows = [
    { name: "bore", nominal: "40 mm", class: "H11" },
    { name: "shaft", nominal: "40 mm", class: "f11", direction: -1 },
  ];
  const { allocation, verdict } = await summaryOf({
    stacks: { gap: { rows } },
    constraints: ["gap <= 0.105 mm"],
    driver: ["allocate", "stack"],
  });
  // 25 µm of allowance leave 80 µm, which hold IT8 twice.
  expect(allocation.tolerances.bore.chosen).toEqual({ upper: 0.039, lower: 0, className: "H8" });
  expect(allocation.tolerances.shaft.chosen).toEqual({ upper: -0.025, lower: -0.064, className: "f8" });
  expect(verdict.grade).toBe("met");
});

test.each(["H5/p5", "H7/p9", "H11/p11"])("the grades do not depend on the start, here %s", async (fit) => {
  const [hole, shaft] = fit.split("/");
  const rows = [
    { name: "shaft", nominal: "40 mm", class: shaft },
    { name: "bore", nominal: "40 mm", class: hole, direction: -1, cost: 3 },
  ];
  const { allocation } = await summaryOf({
    stacks: { grip: { rows } },
    constraints: ["1 um <= grip <= 60 um"],
  });
  // p starts at 26 µm, so the bore may be IT7, of 25 µm; the shaft too, and IT8 would reach 65 µm.
  expect(Object.values(allocation.tolerances).map(({ chosen }) => chosen.className)).toEqual(["p7", "H7"]);
});

test("uniform parts are not taken for normal ones", async () => {
  const rows = [1, 2, 3].map((index) => row(`p${index}`, 10, { shape: "uniform" }));
  const summary = await summaryOf({
    stacks: { gap: { rows } },
    constraints: [{ require: "gap <= 30.3 mm", for: "99.9 %" }],
  });
  // Irwin and Hall: the last x widths of the range hold x³/6.
  expectClose(widthsIn(summary)[0], 0.3 / (1.5 - Math.cbrt(0.006)), 0.005);
  expect(summary.verdict.grade).toBe("met");
  expectClose(sumTail(2.5, 0, [1, 1, 1]), 0.25 ** 3 / 6, 0.05);
});

test("where no tolerances will do, the old ones stay and the run fails", async () => {
  const summary = await summaryOf({
    stacks: { gap: { rows: PAIR } },
    constraints: [{ require: "gap >= 0.35 mm", for: "99 %" }],
  });
  expect([summary.status, summary.verdict.grade, summary.allocation.cost]).toEqual([
    "infeasible",
    "failed",
    undefined,
  ]);
  expect(summary.warnings.join()).toMatch(/even with every free row at its finest/);
});

test.each([
  [{ stacks: { gap: { rows: PAIR } } }, /no requirement/],
  [
    { stacks: { gap: { rows: [row("a", 1, { fixed: true })] } }, constraints: [BAND] },
    /no tolerance to choose/,
  ],
])("it refuses %j", async (study, cause) => {
  expect((await mistakesIn({ ...study, driver: "allocate" }))[0].cause).toMatch(cause);
});

describe("tolerances.csv", () => {
  const rows = [
    {
      name: "Housing, long",
      nominal: "60.3 mm",
      upper: "0.3 mm",
      lower: "+0.2 mm",
      cpk: 1.33,
      inspected: false,
    },
    { name: "=Sleeve", nominal: "40 mm", class: "h11", direction: "-" },
    { name: "Pin", nominal: "40 mm", direction: -0.5, shape: "uniform" },
    { name: "Face", kind: "position", tolerance: "0.1 mm" },
  ];

  test("reads as the same stack, with the new tolerances", async () => {
    const constraints = [{ require: "0.45 mm <= gap <= 0.7 mm", for: "99.9 %" }];
    const study = (gap, ...first) =>
      JSON.stringify({ stacks: { gap }, constraints, driver: [...first, "stack", "monte-carlo"] });
    const folder = scratch({
      "a.json": study({ rows, generalTolerance: "c" }, "allocate"),
      "b.json": study({ file: join("a", "tolerances.csv") }),
    });
    const resultOf = async (name) =>
      JSON.parse(
        (await triboptHere(["run", `${name}.json`, "--json", "--no-report", "--out", name], folder)).stdout,
      );
    const [first, again] = [await resultOf("a"), await resultOf("b")];
    expect([first.verdict.grade, again.verdict.grade]).toEqual(["met", "met"]);
    expectClose(again.stack.gap.worst.low, first.stack.gap.worst.low, 1e-9);
    expectClose(again.statistics.gap.sd, first.statistics.gap.sd, 1e-9);
  });
});
