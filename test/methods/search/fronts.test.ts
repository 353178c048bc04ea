import { describe, expect, test } from "vitest";
import { SeenDesigns } from "../../../src/methods/nsga2/seen-designs.js";
import { FrontHistory } from "../../../src/methods/search/history.js";
import { scoreCache } from "../../../src/methods/search/score-cache.js";
import { expectClose, rowsOf, run } from "../../support.js";
import { hypervolumeOf, lastPopulation } from "./measures.js";
import { MULTIPLE } from "./problems.js";

const costsIn = (rows, count) =>
  rows.map((row) => Array.from({ length: count }, (_, index) => row[`f${index + 1}`]));
const beats = (a, b) =>
  a.every((cost, index) => cost <= b[index]) && a.some((cost, index) => cost < b[index]);
const asTexts = (points) => points.map(String).sort();

describe.each([
  { type: "grid", points: 9 },
  { type: "monte-carlo", samples: 600 },
  { type: "nsga2", population: 20, maxEvaluations: 600 },
])("$type", (driver) => {
  const formulas = [
    "x + n / 9",
    "(1 - x)^2 + y",
    "sin(5 * x) + (y - 0.5)^2 - n / 7",
    "cos(3 * y) * n",
    "abs(x - y)",
  ];

  test.each([2, 3, 5])("has the front and knee that brute force finds for %i objectives", async (count) => {
    const derived = Object.fromEntries(
      formulas.slice(0, count).map((formula, index) => [`f${index + 1}`, formula]),
    );
    const study = {
      variables: { x: { min: 0, max: 1 }, y: { min: 0, max: 1 }, n: { min: 1, max: 5, step: 1 } },
      derived,
      objectives: Object.keys(derived).map((name) => ({ minimize: name })),
      constraints: ["x + y >= 0.4"],
      driver,
    };
    const all = costsIn(
      rowsOf(await run(study), "designs").filter(({ x, y }) => x + y >= 0.4),
      count,
    );
    const front = all.filter((point) => !all.some((other) => beats(other, point)));
    const result = await run({ ...study, keep: 3 });
    expect(asTexts(costsIn(rowsOf(result, "pareto"), count))).toEqual(asTexts(front));

    const scaled = (cost, index) => {
      const column = front.map((point) => point[index]);
      return (cost - Math.min(...column)) / (Math.max(...column) - Math.min(...column));
    };
    const distance = (point) => Math.hypot(...point.map(scaled));
    expectClose(distance(costsIn([result.summary.best], count)[0]), Math.min(...front.map(distance)));
  });

  test("says so where the objectives do not conflict", async () => {
    const { summary } = await run({
      model: "guide",
      parameters: { force: "1000 N" },
      variables: {
        diameter: { min: "30 mm", max: "50 mm", step: "5 mm" },
        radialClearance: { values: ["0.05 mm", "0.1 mm"] },
      },
      objectives: [{ maximize: "frictionPath" }, { minimize: "contactPressure" }],
      driver,
    });
    expect(summary.front.size).toBe(1);
    expect(summary.warnings.join()).toContain("do not conflict");
  });

  test("keeps no design on the front for a gain that is rounding noise", async () => {
    const result = await run({
      variables: { a: { min: "1 um", max: "86 um", step: "1 um" } },
      derived: { total: "a + (87 um - a) * 3 / 3" },
      objectives: [{ maximize: "total" }, { minimize: "a" }],
      units: { total: "um" },
      driver,
    });
    expect(rowsOf(result, "pareto")).toEqual([{ a: 1, total: 87 }]);
  });
});

describe("nsga2", () => {
  const frontFor = async ({ study, reference }) => {
    const result = await run({ ...study, keep: 1, driver: { type: "nsga2" } });
    return { ...result, front: costsIn(rowsOf(result, "pareto"), reference.length) };
  };

  test("reaches a hypervolume of 0.8677 on ZDT1, in its last population too", async () => {
    const { front, summary } = await frontFor(MULTIPLE.zdt1);
    expect(summary.evaluations).toBe(20_000);
    expect(hypervolumeOf(front, [1.1, 1.1])).toBeGreaterThan(0.8677);
    const ranges = [0, 1].map((index) => front.map((point) => point[index]));
    const scale = (cost, index) =>
      (cost - Math.min(...ranges[index])) / (Math.max(...ranges[index]) - Math.min(...ranges[index]));
    expectClose(
      summary.front.hypervolume,
      hypervolumeOf(
        front.map((point) => point.map(scale)),
        [1.1, 1.1],
      ),
    );

    const population = await lastPopulation(MULTIPLE.zdt1.study, 1);
    expect(population).toHaveLength(100);
    expect(hypervolumeOf(population, [1.1, 1.1])).toBeGreaterThan(0.8677);
  });

  test("reaches all five pieces of ZDT3's front", async () => {
    const { front } = await frontFor(MULTIPLE.zdt3);
    const curve = (f1) => 1 - Math.sqrt(f1) - f1 * Math.sin(10 * Math.PI * f1);
    for (const middle of [0.04, 0.22, 0.43, 0.635, 0.838])
      expect(front.some(([f1, f2]) => Math.abs(f1 - middle) < 0.01 && f2 - curve(f1) < 0.01)).toBe(true);
  });

  test("reaches both ends of the constrained front of OSY", async () => {
    const { front } = await frontFor(MULTIPLE.osy);
    expectClose(front[0][0], -274, 0.01);
    expectClose(front.at(-1)[1], 4, 0.03);
  });

  test("spreads along a thin feasible ring", async () => {
    const { front } = await frontFor(MULTIPLE.ring);
    expect(hypervolumeOf(front, [1.1, 1.1])).toBeGreaterThan(0.97 * (1.21 - Math.PI / 4));
  });

  test("covers the sphere of DTLZ2", async () => {
    const { front } = await frontFor(MULTIPLE.dtlz2);
    expect(hypervolumeOf(front, [1.1, 1.1, 1.1])).toBeGreaterThan(0.97 * (1.331 - Math.PI / 6));
  });

  test("finds the whole front of a discrete space with a tenth of its evaluations", async () => {
    const levels = { min: 0, max: 11, step: 1 };
    const study = {
      variables: {
        a: levels,
        b: levels,
        c: levels,
        grade: { values: ["H6", "H7", "H8", "H9", "H10", "H11"] },
      },
      derived: {
        band: "upperLimit(40 mm, grade) / (10 um)",
        f1: "a + (b - 4)^2 + band",
        f2: "(11 - a)^2 / 9 + abs(c - a) + 20 / band",
      },
      objectives: [{ minimize: "f1" }, { minimize: "f2" }],
    };
    const frontBy = async (driver) => asTexts(costsIn(rowsOf(await run({ ...study, driver }), "pareto"), 2));
    const exact = await frontBy({ type: "grid" });
    const found = await frontBy({ type: "nsga2", population: 30, maxEvaluations: 1036 });
    expect(found.filter((point) => exact.includes(point)).length).toBeGreaterThan(0.9 * exact.length);
  });
});

test("the history of a front is its hypervolume at each stage, on the scale of the last", () => {
  const history = new FrontHistory(2, 3);
  for (const [index, costs] of [
    [20, 300],
    [10, 300],
    [30, 100],
  ].entries()) {
    history.add(costs);
    history.advance(index + 1);
  }
  const { points } = history.result(3, [new Float64Array([10, 30]), new Float64Array([300, 100])]);
  expect(points.map(({ evaluations }) => evaluations)).toEqual([1, 2, 3]);
  for (const [index, area] of [0.06, 0.11, 0.21].entries()) expectClose(points[index].value, area);
});

describe("memory does not grow with the history", () => {
  test("the designs seen are forgotten, the longest unmet first", () => {
    const seen = new SeenDesigns(7);
    for (let key = 0; key < 100; key++) {
      expect(seen.add(key)).toBe(true);
      expect(seen.add(0)).toBe(false);
    }
    expect([seen.add(98), seen.add(1)]).toEqual([false, true]);
  });

  test("and so are their scores", () => {
    const cache = scoreCache();
    const score = { costs: [1], violation: 0, excesses: [] };
    for (let key = 0; key <= 200_000; key++) cache.set(key, score);
    expect([cache.get(0), cache.get(199_999)]).toEqual([undefined, score]);
  });
});
