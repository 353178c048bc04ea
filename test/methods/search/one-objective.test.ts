import { describe, expect, test } from "vitest";
import { expectClose, mistakesIn, rowsOf, run } from "../../support.js";
import { rastrigin, rosenbrock, SINGLE, schwefel } from "./problems.js";

/** The optima are published ones. */
async function expectSolved({ study, optimum }, driver, seed = 1) {
  const { summary } = await run({ ...study, driver, seed, keep: 1 });
  expect(summary.status).toBe("complete");
  expectClose(summary.best.f, optimum, 1e-5, optimum === 0 ? 1e-8 : 0);
  return summary;
}

describe("nelder-mead", () => {
  const type = "nelder-mead";

  test.each([
    { maxEvaluations: 250 },
    { starts: 1, maxEvaluations: 250 },
    { starts: 8, maxEvaluations: 250 },
  ])("solves Rosenbrock with %o", async (options) => {
    await expectSolved(rosenbrock(2), { type, ...options });
  });

  test.each([{}, { starts: 1 }, { starts: 8 }])("is there after 250 evaluations with %o", async (options) => {
    const stop = new AbortController();
    const onProgress = ({ evaluations }) => evaluations >= 240 && stop.abort();
    const study = { ...rosenbrock(2).study, driver: { type, ...options } };
    const { summary } = await run(study, { signal: stop.signal, onProgress });
    expect(summary.evaluations).toBeLessThanOrEqual(250);
    expect(summary.best.f).toBeLessThan(1e-8);
  });

  test.each([5, 10])("solves Rosenbrock in %i dimensions", async (size) => {
    const { warnings } = await expectSolved(rosenbrock(size), { type });
    expect(warnings.join()).not.toMatch(/converged/);
  });

  test.each(["pressureVessel", "g06", "g11"])("solves the constrained problem %s", async (name) => {
    await expectSolved(SINGLE[name], { type });
  });

  test("does not flatten against the bound that it starts on", async () => {
    const { summary } = await run({
      variables: { x: { min: 0, max: 4, start: 4 } },
      derived: { f: "x^2 - 3" },
      objectives: [{ minimize: "f" }],
      driver: { type, starts: 1 },
    });
    expect(summary.best).toEqual({ x: 0, f: -3 });
  });

  test("says when the budget ends first", async () => {
    const { summary } = await run({ ...rosenbrock(5).study, driver: { type, maxEvaluations: 60 } });
    expect(summary.warnings.join()).toContain("had not converged after 60 evaluations");
  });
});

describe("differential-evolution", () => {
  const type = "differential-evolution";

  test.each([1, 2])("solves the stepped pressure vessel within 50,000 evaluations, seed %i", async (seed) => {
    const { best, evaluations } = await expectSolved(SINGLE.pressureVessel, { type }, seed);
    expect(best).toMatchObject({ shell: 0.8125, head: 0.4375 });
    expect(evaluations).toBeLessThanOrEqual(50_000);
  });

  test.each(["g05", "g06", "g10", "g11"])(
    "finds the optimum in the thin feasible region of %s",
    async (name) => {
      await expectSolved(SINGLE[name], { type });
    },
  );

  test.each(Object.entries({ rastrigin: rastrigin(5), schwefel: schwefel(4), eggholder: SINGLE.eggholder }))(
    "finds the best of the many optima of %s",
    async (_, problem) => {
      await expectSolved(problem, { type });
    },
  );

  test("evaluates the start that it is given", async () => {
    const result = await run({ ...rosenbrock(2).study, driver: { type, maxEvaluations: 1 } });
    expectClose(result.summary.best.f, 24.2);
    expect(result.summary.warnings.join()).toContain("had not converged");
  });
});

test.each(["nelder-mead", "differential-evolution"])("%s refuses no objective, and two", async (type) => {
  const study = { ...rosenbrock(2).study, driver: { type } };
  expect(JSON.stringify(await mistakesIn({ ...study, objectives: [] }))).toContain("needs an objective");
  const objectives = [{ minimize: "f" }, { minimize: "x1" }];
  expect(JSON.stringify(await mistakesIn({ ...study, objectives }))).toContain("nsga2");
});

test.each([
  { type: "monte-carlo", samples: 3000 },
  { type: "nsga2", population: 3000, maxEvaluations: 3000 },
  { type: "differential-evolution", population: 3000, maxEvaluations: 3000 },
])("$type draws the ends of a whole-number variable as often as the middle", async (driver) => {
  const variables = { n: { min: 1, max: 3, step: 1 }, x: { min: 0, max: 1 } };
  const result = await run({ variables, derived: { f: "n + x" }, objectives: [{ minimize: "f" }], driver });
  const designs = rowsOf(result, "designs");
  for (const level of [1, 2, 3]) expectClose(designs.filter(({ n }) => n === level).length, 1000, 0.1);
});
