import { describe, expect, test } from "vitest";
import { expectClose, rowsOf, run, shippedResult } from "../../support.js";

const NORMAL = { distribution: "normal", mean: 0, sd: 1 };
const UNIFORM = { distribution: "uniform", min: 0, max: 1 };

/** One design, x = 2, with u uniform on 0…1 unless `more` says otherwise. */
async function summaryAt(derived, more = {}) {
  const { summary } = await run({
    variables: { x: { values: [2] } },
    uncertain: { u: UNIFORM },
    derived,
    objectives: [{ minimize: "x" }],
    outputs: Object.keys(derived),
    driver: { type: "grid" },
    ...more,
  });
  return summary;
}

describe("statistics in expressions", () => {
  test.each([1024, 10_000])("match their closed forms on %i samples", async (innerSamples) => {
    const derived = {
      y: "1e9 + x * u",
      average: "mean(y) - 1e9",
      spread: "sd(y)",
      low: "quantile(y, 0.05) - 1e9",
      share: "probability(x * u > 1)",
      nested: "mean((y - mean(y))^2)",
    };
    const { best } = await summaryAt(derived, { uncertain: { u: NORMAL }, innerSamples });
    expectClose(best.average, 0, 0, 5e-3);
    expectClose(best.spread, 2, 5e-3);
    expectClose(best.low, -2 * 1.6448536, 1e-2);
    expectClose(best.share, 0.3085375, 0, 1e-3);
    expectClose(best.nested, 4, 1e-2);
    expectClose(best.y, 1e9, 0, 1e-6);
  });

  test("visit corners for lowest and highest only, and find a peak between them", async () => {
    const derived = {
      least: "lowest(u - v)",
      most: "highest(u - v)",
      peak: "highest(u * (1 - u))",
      share: "probability(u <= 0)",
    };
    const { best } = await summaryAt(derived, { uncertain: { u: UNIFORM, v: UNIFORM } });
    expect(best).toMatchObject({ least: -1, most: 1, share: 0 });
    expectClose(best.peak, 0.25, 1e-5);
  });

  test("use the same samples for every design, also where a distribution follows the design", async () => {
    const result = await run({
      variables: { x: { min: 1, max: 5, step: 1 } },
      uncertain: { u: { distribution: "normal", mean: "x", sd: "x" } },
      derived: { ratio: "quantile(u, 0.9) / x" },
      objectives: [{ minimize: "ratio" }],
      driver: { type: "grid" },
    });
    for (const { ratio } of rowsOf(result, "designs")) expectClose(ratio, result.summary.best.ratio, 1e-12);
    expectClose(result.summary.best.ratio, 2.2815516, 5e-3);
  });

  test("follow correlations", async () => {
    const more = { uncertain: { u: NORMAL, v: NORMAL }, correlations: [{ between: ["u", "v"], rank: 0.6 }] };
    const { best } = await summaryAt({ product: "mean(u * v)" }, more);
    expectClose(best.product, 2 * Math.sin((Math.PI * 0.6) / 6), 0.02);
  });
});

describe("with a quarter of the samples invalid", () => {
  const y = "sqrt(u - 0.25)^2";

  test("a design is infeasible above allowedInvalid, corners or not", async () => {
    const derived = { y, least: "lowest(y)" };
    expect((await summaryAt(derived)).status).toBe("infeasible");
    expect((await summaryAt(derived, { allowedInvalid: 0.249 })).status).toBe("infeasible");
    expect((await summaryAt(derived, { allowedInvalid: 0.25 })).status).toBe("complete");
  });

  test("a mean leaves them out", async () => {
    const { best } = await summaryAt({ y, average: "mean(y)" }, { allowedInvalid: 0.3 });
    expectClose(best.average, 0.375, 1e-3);
  });

  test.each([
    ["p <= 0.9", 0.5],
    ["0.9 >= p", 0.5],
    ["p >= 0.1", 0.25],
    ["1 - p <= 0.9", 0.25],
    ["-2 * p >= -1.8", 0.5],
    ["p^-1 <= 9", 0.25],
    ["0.5^p <= 0.9", 0.25],
  ])("a probability takes them against %s", async (constraint, expected) => {
    const more = { allowedInvalid: 0.3, constraints: [constraint] };
    expectClose((await summaryAt({ y, p: "probability(y > 0.5)" }, more)).best.p, expected, 1e-2);
  });
});

test("an invalid corner alone makes a design infeasible", async () => {
  expect((await summaryAt({ most: "highest(sqrt(u - 1e-9))" })).status).toBe("infeasible");
});

describe("warnings", () => {
  const warningsFor = async (constraint, more = {}) =>
    (await summaryAt({ y: "x * u" }, { constraints: [constraint], ...more })).warnings.join("\n");

  test.each([
    "quantile(y, 0.99999) <= 3",
    "probability(y > 3) <= 1e-5",
    "probability(y < 3) >= 0.99999",
    "1 - probability(y < 3) <= 0.001 %",
  ])("are silent on %s, whose tail is estimated", async (constraint) => {
    expect(await warningsFor(constraint)).toBe("");
  });

  test("are silent where the samples suffice", async () => {
    expect(await warningsFor("probability(y > 3) <= 0.01")).toBe("");
    expect(await warningsFor("probability(y > 3) <= 0.001", { innerSamples: 3000 })).toBe("");
    expect(await warningsFor("highest(y) <= 3")).toBe("");
  });

  test("name what samples cannot show", async () => {
    expect(await warningsFor("highest(y) <= 30", { uncertain: { u: NORMAL } })).toContain("no bounds on u");
  });

  test("say that the answer is not the design that the search's own samples flattered", async () => {
    // Of 16 stratified samples one lies above 15/16, and the search slips x below it.
    const { summary } = await run({
      variables: { x: { min: 0, max: 1 } },
      uncertain: { u: UNIFORM },
      derived: { risk: "probability(u > x)" },
      objectives: [{ minimize: "x" }],
      constraints: ["risk <= 0.0625"],
      innerSamples: 16,
      driver: { type: "nelder-mead" },
    });
    expect(summary.verdict.grade).toBe("met");
    expect(summary.best.x).toBeGreaterThan(15 / 16);
    expectClose(summary.recheck.best.risk, 1 - summary.best.x, 0, 1 / 256);
    expect(summary.warnings.join()).toMatch(
      /own best design, with x 0.9\d*, is not shown to meet "risk <= 0.0625"/,
    );
  });
});

describe("a list of drivers", () => {
  const study = {
    variables: { x: { min: 0, max: 10 } },
    uncertain: { u: UNIFORM },
    derived: { f: "(x - 3.3)^2", y: "x + u" },
    objectives: [{ minimize: "f" }],
    outputs: ["y"],
  };
  const sampling = { type: "monte-carlo", samples: 4000 };

  test("starts a later search at the best design, and samples at the last one", async () => {
    const driver = [
      { type: "grid", points: 11 },
      { type: "nelder-mead", maxEvaluations: 1 },
      { type: "nelder-mead" },
      sampling,
    ];
    const { summary } = await run({ ...study, driver });
    expect(summary.steps[0].best.x).toBe(3);
    expectClose(summary.steps[1].best.x, 3);
    expectClose(summary.best.x, 3.3, 1e-6);
    expectClose(summary.statistics.y.min, 3.3, 1e-3);
    expect(summary.evaluations).toBe(summary.steps.reduce((sum, step) => sum + step.evaluations, 0));
  });

  test("analyses no infeasible design, but lets a later search try", async () => {
    const constraints = ["4.2 <= x <= 4.4"];
    const coarse = { type: "grid", points: 3 };
    const stopped = (await run({ ...study, constraints, driver: [coarse, sampling] })).summary;
    expect([stopped.status, stopped.steps.length]).toEqual(["infeasible", 1]);
    const saved = (await run({ ...study, constraints, driver: [coarse, { type: "nelder-mead" }, sampling] }))
      .summary;
    expect([saved.status, saved.steps.length]).toEqual(["complete", 3]);
  });
});

describe("the shipped studies", () => {
  test("guide-fit chooses a life that its Monte Carlo step confirms", async () => {
    const { summary } = await shippedResult("guide-fit");
    expect(summary.front.size).toBeGreaterThan(1);
    expectClose(summary.best.life95, summary.statistics.frictionPath.quantiles["0.05"], 0.01);
  });

  test("roller-screw-robust keeps every sample in the band", async () => {
    const { statistics, best } = (await shippedResult("roller-screw-robust")).summary;
    expect(statistics.kpf.min).toBeGreaterThanOrEqual(Math.max(0.3325, best.leastKpf));
    expect(statistics.kpf.max).toBeLessThanOrEqual(Math.min(0.3675, best.mostKpf));
  });
});
