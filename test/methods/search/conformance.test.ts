import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../../dist/index.js";
import { expectClose, rowsOf, run, scratch, tribopt } from "../../support.js";
import { SEARCHES } from "../suites.js";

const UNIT = { min: 0, max: 1 };
const BOWL = "(x - 0.31)^2 + 2 * (y - 0.62)^2";

describe.each(Object.entries(SEARCHES))("%s", (type, { accuracy, with: optionsFor }) => {
  const study = (f, more = {}, budget = 2000) => ({
    variables: { x: UNIT, y: UNIT },
    objectives: [{ minimize: "f" }],
    driver: { type, ...optionsFor(budget) },
    ...more,
    derived: { f, ...more.derived },
  });
  const designsOf = (result) => rowsOf(result, "designs");

  test("finds the optimum, and lists designs best first", async () => {
    const result = await run(study(BOWL));
    expect(result.summary.status).toBe("complete");
    expectClose(result.summary.best.x, 0.31, 0, accuracy);
    expectClose(result.summary.best.y, 0.62, 0, accuracy);
    const costs = designsOf(result).map(({ f }) => f);
    expect(costs).toEqual(costs.toSorted((a, b) => a - b));
  });

  test("maximizes, and meets a target", async () => {
    const most = await run(study(`-(${BOWL})`, { objectives: [{ maximize: "f" }] }));
    expectClose(most.summary.best.x, 0.31, 0, accuracy);
    const aimed = await run(study("x + y", { objectives: [{ target: "f", value: 0.7 }] }));
    expectClose(aimed.summary.best.f, 0.7, 0, accuracy);
  });

  test("stays inside the bounds, and says that the optimum lies on one", async () => {
    const result = await run(study("x - y"));
    expect(designsOf(result).every(({ x, y }) => x >= 0 && x <= 1 && y >= 0 && y <= 1)).toBe(true);
    expect(result.summary.warnings.join()).toMatch(/lower bound of x.*upper bound of y/);
  });

  test("gives the same design at any scale of the objective and the variables", async () => {
    const plain = (await run(study(BOWL))).summary.best;
    for (const factor of [1e6, 1e-6]) {
      const { best } = (await run(study(`${factor} * (${BOWL})`))).summary;
      expectClose(best.x, plain.x, 0, 1e-6);
      expectClose(best.y, plain.y, 0, 1e-6);
    }
    const variables = { x: { min: "0 um", max: "1 um" }, y: { min: "0 km", max: "1 km" } };
    const { best } = (await run(study("(x / (1 um) - 0.31)^2 + 2 * (y / (1 km) - 0.62)^2", { variables })))
      .summary;
    expectClose(best.x, plain.x, 0, 1e-6);
    expectClose(best.y, plain.y, 0, 1e-6);
  });

  test("keeps whole, stepped and listed variables to their values", async () => {
    const variables = {
      x: UNIT,
      n: { min: -3, max: 9, step: 1 },
      s: { min: 0.1, max: 0.3, step: 0.1 },
      size: { values: [8, 2, 5] },
      grade: { values: ["H7", "H8", "H9"] },
    };
    const f = "(x - 0.5)^2 + (n - 4.2)^2 - 9 * s + abs(size - 5) + upperLimit(40 mm, grade) / (10 um)";
    const result = await run(study(f, { variables }, type === "grid" ? 9 : 4000));
    const valuesOf = (name) => new Set(designsOf(result).map((design) => design[name]));
    expect([...valuesOf("n")].every((n) => Number.isInteger(n) && n >= -3 && n <= 9)).toBe(true);
    expect([0.1, 0.2, 0.3]).toEqual(expect.arrayContaining([...valuesOf("s")]));
    expect([2, 5, 8]).toEqual(expect.arrayContaining([...valuesOf("size")]));
    expect(result.summary.best).toMatchObject({ n: 4, s: 0.3, size: 5, grade: "H7" });
  });

  test.each([4, 37, 101, 650])("makes at most %i evaluations, none of them twice", async (budget) => {
    const result = await run(study(BOWL, {}, budget));
    expect(result.summary.evaluations).toBeLessThanOrEqual(budget);
    expect(new Set(designsOf(result).map(({ x, y }) => `${x} ${y}`)).size).toBe(result.summary.evaluations);
  });

  test("evaluates a small discrete space once, and stops", async () => {
    const variables = { x: { min: 0, max: 1, step: 0.25 }, y: { values: [0.2, 0.6, 0.9] } };
    const result = await run(study(BOWL, { variables }));
    expect(result.summary.evaluations).toBe(15);
    expect(new Set(designsOf(result).map(({ x, y }) => `${x} ${y}`)).size).toBe(15);
    expect(result.summary.best).toMatchObject({ x: 0.25, y: 0.6 });
  });

  test("ends without a repeat in a discrete space just above its budget", async () => {
    const steps = { min: 0, max: 1, step: 0.05 };
    const result = await run(study(BOWL, { variables: { x: steps, y: steps } }, 440));
    expect(new Set(designsOf(result).map(({ x, y }) => `${x} ${y}`)).size).toBe(result.summary.evaluations);
    expect(result.summary.best).toMatchObject({ x: 0.3, y: 0.6 });
  });

  test("runs with every variable fixed", async () => {
    const { summary } = await run(study(BOWL), { set: { x: 0.31, y: 0.62 } });
    expect(summary.status).toBe("complete");
    expect(summary.best?.f ?? summary.statistics.f.max).toBe(0);
  });

  test("repeats for a seed, and differs between seeds", async () => {
    const courses = [];
    for (const seed of [0, 1, 11, 111, 11])
      courses.push(JSON.stringify(designsOf(await run(study(BOWL), { seed }))));
    expect(courses[4]).toBe(courses[2]);
    expect(new Set(courses).size).toBe(type === "grid" ? 1 : 4);
  });

  test("writes the same bytes with one worker and with two", async () => {
    const robust = study(
      `mean(${BOWL} + sin(u * x) / 100)`,
      {
        uncertain: { u: { distribution: "normal", mean: 0, sd: 1 } },
        constraints: ["probability(x + u / 10 < 0.3) <= 0.2"],
        innerSamples: 8192,
      },
      400,
    );
    const folder = scratch({ "study.json": JSON.stringify(robust) });
    const alone = await runStudy(join(folder, "study.json"), {
      workers: 1,
      out: join(folder, "1"),
      report: false,
    });
    expect(alone.summary.status).toBe("complete");
    // A thread joins only a run that is slow enough, as it is in a new process.
    expect(tribopt(["run", "study.json", "--no-report", "--workers", "2", "--out", "2"], folder).status).toBe(
      0,
    );
    const [one, two] = ["1", "2"].map((out) =>
      ["summary.json", "designs.csv"].map((file) => readFileSync(join(folder, out, file), "utf8")),
    );
    expect(two).toEqual(one);
  });

  test("finds its way in a space that is mostly invalid", async () => {
    const { summary } = await run(study(`${BOWL} + 0 * sqrt(0.04 - (x - 0.2)^2 - (y - 0.7)^2)`));
    expect(summary.status).toBe("complete");
    expect(summary.invalid[0].count).toBeGreaterThan(0);
    expectClose(summary.best.x, 0.31, 0, accuracy);
  });

  test("fails, with the reason, where all is invalid", async () => {
    const { summary } = await run(study("sqrt(-1 - x - y)"));
    expect(summary.status).toBe("failed");
    expect(summary.best).toBeUndefined();
    expect(summary.warnings[0]).toContain(summary.invalid[0].reason);
    expect(summary.warnings.join()).not.toMatch(/converged/);
  });

  test("stops at a constraint", async () => {
    const { summary } = await run(study("x^2 + y^2", { constraints: ["x + y >= 1"] }));
    // Sides that differ only by rounding count as equal.
    expect(summary.best.x + summary.best.y).toBeGreaterThanOrEqual(1 - 2e-14);
    expectClose(summary.best.f, 0.5, 0, accuracy);
  });

  test("gives the nearest design, and each violation, where none is feasible", async () => {
    const variables = { x: { min: 0, max: 3 }, y: UNIT };
    const { summary } = await run(study("x + y", { variables, constraints: ["x <= 1", "x >= 2"] }));
    // Between the limits the relative violations sum to (x − 1) + (2 − x)/2, which is least at 1.
    expect(summary.status).toBe("infeasible");
    expectClose(summary.best.x, 1, 0, 3 * accuracy);
    expectClose(summary.constraints[0].margin, 1 - summary.best.x, 0, 1e-12);
    expectClose(summary.constraints[1].margin, summary.best.x - 2, 0, 1e-12);
  });

  test("takes an infinite life for the best possible", async () => {
    const { summary } = await run({
      model: "guide",
      parameters: { radialClearance: "0.05 mm" },
      variables: { force: { min: "20 N", max: "1000 N" }, diameter: { min: "30 mm", max: "60 mm" } },
      objectives: [{ maximize: "frictionPath" }],
      driver: { type, ...optionsFor(1000) },
    });
    expect(summary.best.frictionPath).toBe(Infinity);
  });

  test("meets a chance constraint, and checks its choice on fresh samples outside the budget", async () => {
    const more = {
      uncertain: { u: { distribution: "normal", mean: 0, sd: 0.1 } },
      derived: { risk: "probability(x + u < 0.3)" },
      constraints: ["risk <= 0.05"],
    };
    const { summary } = await run(study("x + (y - 0.5)^2", more, 900));
    expectClose(summary.best.x, 0.3 + 0.1 * 1.6448536, 0, 0.05 + accuracy);
    expect(summary.evaluations).toBeLessThanOrEqual(900);
    expect(summary.recheck.best.x).toBe(summary.best.x);
    expect(summary.recheck.best.risk).not.toBe(summary.best.risk);
    expectClose(summary.recheck.best.risk, summary.best.risk, 0, 2 / 1024);
  });

  test("returns what it has when interrupted", async () => {
    const stop = new AbortController();
    const onProgress = ({ evaluations }) => evaluations >= 50 && stop.abort();
    const { summary } = await run(study(BOWL, {}, 1_000_000), { signal: stop.signal, onProgress });
    expect(summary.status).toBe("interrupted");
    expect(summary.evaluations).toBeLessThan(100_000);
    expectClose(summary.best.f, (summary.best.x - 0.31) ** 2 + 2 * (summary.best.y - 0.62) ** 2);
  });
});
