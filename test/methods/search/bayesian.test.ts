import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { acquisitionOf } from "../../../src/methods/bayesian/acquisition.js";
import { logImprovement, logProbability } from "../../../src/methods/bayesian/log-normal.js";
import { openCells } from "../../../src/methods/bayesian/open-cells.js";
import { condition } from "../../../src/numeric/regression/gaussian-process.js";
import { expectClose, mistakesIn, rowsOf, run, scratch } from "../../support.js";
import { hypervolumeOf } from "./measures.js";

const UNIT = { min: 0, max: 1 };
const BOWL = "(x - 0.31)^2 + 2 * (y - 0.62)^2";
const study = (f, keys, more = {}) => ({
  variables: { x: UNIT, y: UNIT },
  derived: { f },
  objectives: [{ minimize: "f" }],
  driver: { type: "bayesian", ...keys },
  ...more,
});

describe("the acquisition", () => {
  test("keeps its digits far into the tail", () => {
    for (const z of [-1, -24, -26, -300]) {
      // The midpoint rule for the integrals of φ(z − t)/φ(z), and of t times that, over t > 0.
      const step = 1e-3 / Math.abs(z);
      const gaps = Array.from({ length: 30_000 }, (_, index) => (index + 0.5) * step);
      const logOf = (weight) =>
        Math.log(gaps.reduce((sum, t) => sum + weight(t) * Math.exp(z * t - (t * t) / 2) * step, 0)) -
        (z * z + Math.log(2 * Math.PI)) / 2;
      expectClose(
        logProbability(z).value,
        logOf(() => 1),
        0,
        1e-6,
      );
      expectClose(
        logImprovement(z).value,
        logOf((t) => t),
        0,
        1e-6,
      );
    }
  });

  const front = [
    [0.1, 0.8, 0.5],
    [0.4, 0.3, 0.7],
    [0.7, 0.6, 0.2],
    [0.4, 0.7, 0.4],
  ];
  const reference = [1, 1, 1];
  const processOf = (outputs) =>
    condition(
      {
        dimensions: 1,
        isUnordered: [false],
        points: Float64Array.of(0, 0.5, 1),
        outputs: Float64Array.from(outputs),
      },
      { lengths: Float64Array.of(0.5), nugget: 0 },
    );
  const objectives = [
    [0.9, 0.2, 0.6],
    [0.1, 0.4, 0.9],
    [0.5, 0.3, 0.1],
  ].map(processOf);

  test("is the gain in hypervolume where the costs are certain", () => {
    const gain = hypervolumeOf([...front, [0.2, 0.4, 0.3]], reference) - hypervolumeOf(front, reference);
    expectClose(Math.exp(acquisitionOf(objectives, openCells(front, reference), [])([0.5])), gain, 1e-6);
  });

  test("has the gradient that differences give", () => {
    const acquisition = acquisitionOf(objectives, openCells(front, reference), [processOf([0.3, -0.1, 0.2])]);
    const gradient = new Float64Array(1);
    acquisition([0.3], gradient);
    expectClose(gradient[0], (acquisition([0.3 + 1e-6]) - acquisition([0.3 - 1e-6])) / 2e-6, 1e-6);
  });
});

test("is not upset by a huge penalty, by a plateau or by infinite values", async () => {
  for (const f of [
    `x + y > 1.1 ? 1e12 : ${BOWL}`,
    `min(0.1, ${BOWL})`,
    `x + y > 1.1 ? exp(1000 * (x + y)) : ${BOWL}`,
  ])
    expect((await run(study(f, { maxEvaluations: 30 }))).summary.best.f, f).toBeLessThan(1e-3);
});

test("spreads a front of two objectives, in batches", async () => {
  const more = { objectives: [{ minimize: "x" }, { minimize: "f" }] };
  const result = await run(study("(1 - x)^2 + (y - 0.4)^2", { maxEvaluations: 28, batch: 4 }, more));
  const costs = rowsOf(result, "pareto").map(({ x, f }) => [x, f]);
  // The whole front has 2/3.
  expect(hypervolumeOf(costs, [1, 1])).toBeGreaterThan(0.63);
  expect(result.summary.evaluations).toBe(28);
});

test("refuses four objectives, and table keys without a file", async () => {
  const objectives = ["x", "y", "f", "g"].map((minimize) => ({ minimize }));
  const derived = { f: BOWL, g: "x * y" };
  expect((await mistakesIn(study(BOWL, {}, { objectives, derived })))[0].cause).toMatch(/up to 3 objectives/);
  expect((await mistakesIn(study(BOWL, { sheet: "runs" })))[0].cause).toMatch(/has no file/);
});

describe("earlier runs", () => {
  const number = { kind: "quantity", unit: "" };
  const bowl = (x, y) => (x - 0.31) ** 2 + 2 * (y - 0.62) ** 2;
  const GRID = [0, 0.25, 0.5, 1].flatMap((x) => [0, 0.5, 0.75, 1].map((y) => `${x},${y},1,${bowl(x, y)}`));
  const started = (lines, more = {}, header = "x,y,load,f") => {
    const calls = [];
    const evaluate = ({ x, y }) => {
      calls.push(`${x},${y},`);
      return { f: bowl(x, y), mass: x + y };
    };
    const file = join(scratch({ "runs.csv": [header, ...lines].join("\n") }), "runs.csv");
    const model = {
      name: "bowl",
      inputs: { x: number, y: number, load: number },
      outputs: { f: number, mass: number },
      evaluate,
    };
    const rest = { model, derived: {}, parameters: { load: 1 }, ...more };
    return { calls, study: study("", { file, maxEvaluations: 4 }, rest) };
  };

  test("guide the search, and are neither run again nor counted", async () => {
    const { calls, study } = started([...GRID, "0.9,0.1,1,"]);
    const result = await run(study);
    expect(result.summary.evaluations).toBe(4);
    expect(calls.filter((call) => !GRID.some((line) => line.startsWith(call)))).toHaveLength(4);
    expect(result.summary.best.f).toBeLessThan(1e-3);
    expect(result.summary.bestRow).toBeUndefined();
    expect(rowsOf(result, "designs").filter((design) => design["earlier run"])).toHaveLength(17);
  });

  test("leave the answer not confirmed if one of them is the best", async () => {
    const { summary } = await run(started([...GRID, "0.9,0.1,1,-5"], { constraints: ["f <= 1"] }).study);
    expect(summary.best).toMatchObject({ x: 0.9, y: 0.1, f: -5 });
    expect(summary.bestRow.line).toBe(18);
    expect(JSON.stringify(summary.verdict)).toMatch(/unconfirmed.*earlier run in line 18/);
    const again = await run(started([...GRID, "0.9,0.1,1,-5"]).study, { set: { x: 0.9, y: 0.1 } });
    expect(again.summary.best.f).toBe(bowl(0.9, 0.1));
  });

  test("leave only the other designs of a small space to run", async () => {
    const variables = { x: { values: [0, 0.25, 0.3] }, y: { values: [0.5, 0.75] } };
    const { calls, study } = started(GRID, { variables });
    expect((await run(study)).summary.best).toMatchObject({ x: 0.3, y: 0.5 });
    expect(calls.toSorted()).toEqual(["0.3,0.5,", "0.3,0.75,"]);
  });

  test("are never recommended from another load, or from outside the bounds", async () => {
    const { summary } = await run(started([...GRID, "0.9,0.1,2,-5", "1.1,0.1,1,-5", "7,0,1,-5"]).study);
    expect(summary.best.f).toBeGreaterThanOrEqual(0);
    expect(summary.warnings.join()).toMatch(
      /line 18 .* load is not 1.*line 20 .* far.*cannot take .* line 19/,
    );
    const fixed = await run(started([...GRID, "0.9,0.1,1,-5"]).study, { set: { y: 0.5 } });
    expect(fixed.summary.best.f).toBeGreaterThanOrEqual(bowl(0.31, 0.5));
  });

  test("are refused without a variable or a result, or with text for a result", async () => {
    const causeOf = async (...args) => (await mistakesIn(started(...args).study))[0].cause;
    expect(await causeOf(["0,1"], {}, "x,f")).toMatch(/no column for y/);
    expect(await causeOf(GRID, { constraints: ["2 * mass <= 1"] })).toMatch(/no column for mass/);
    expect(await causeOf([...GRID, "0,0.1,1,diverged"])).toMatch(/"diverged" is not a number/);
  });
});
