import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Rng } from "../../src/methods/search/rng.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { triboptHere } from "../cli/in-process.js";
import { expectClose, run, scratch } from "../support.js";

const RANGE = { min: 1, max: 2 };
const STEPS = { min: 1, max: 100, step: 1 };
const NORMAL = { distribution: "normal", mean: 1, sd: 0.1 };
const UNIFORM = { distribution: "uniform", min: 0.9, max: 1.1 };
const FORMULA = { derived: { f: "x * y" } };
const PROGRAM = { model: { command: [process.execPath], inputs: { x: "", y: "" }, outputs: { f: "" } } };
const LEAST = { objectives: [{ minimize: "f" }] };
const FRONT = { objectives: [{ minimize: "f" }, { maximize: "x" }] };
const variables = (domain) => ({ variables: { x: domain, y: domain } });
const uncertain = (distribution, ...constraints) => ({
  uncertain: { x: UNIFORM, y: distribution },
  constraints,
});

test.each([
  ["differential-evolution", { ...FORMULA, ...variables(RANGE), ...LEAST }],
  ["grid", { ...FORMULA, ...variables(STEPS), ...LEAST }],
  ["nsga2", { ...FORMULA, ...variables(RANGE), ...FRONT }],
  ["sqp", { ...PROGRAM, ...variables(RANGE), ...LEAST }],
  ["bayesian", { ...PROGRAM, ...variables(STEPS), ...LEAST }],
  ["bayesian", { ...PROGRAM, ...variables(RANGE), ...FRONT }],
  ["grid", { ...FORMULA, ...variables(RANGE) }],
  ["monte-carlo", { ...PROGRAM, ...variables(STEPS) }],
  ["grid", { ...FORMULA, parameters: { x: 1, y: 2 } }],
  ["grid", { ...FORMULA, variables: { x: RANGE }, uncertain: { y: NORMAL } }],
  ["grid monte-carlo", { ...FORMULA, variables: { x: STEPS }, uncertain: { y: NORMAL }, ...LEAST }],
  ["monte-carlo", { ...FORMULA, ...uncertain(NORMAL, "f <= 2") }],
  ["stack monte-carlo", { ...FORMULA, ...uncertain(UNIFORM, "f <= 2") }],
  ["monte-carlo", { ...FORMULA, ...uncertain(UNIFORM, { require: "f <= 2", for: "99 %" }) }],
  ["monte-carlo reliability", { ...FORMULA, ...uncertain(NORMAL, { require: "f <= 2", for: "99.999 %" }) }],
  ["monte-carlo reliability", { ...FORMULA, ...uncertain(NORMAL, "probability(f > 2) <= 10 ppm") }],
])("chooses %s (%#)", async (expected, study) => {
  const { steps } = await loadToRun(study);
  expect(steps.map(({ driver }) => driver).join(" ")).toBe(expected);
});

test("a program gets few samples, but enough to confirm a constraint on each part", async () => {
  const samplesOf = async (scatter) => (await loadToRun({ ...PROGRAM, ...scatter })).steps[0].options.samples;
  expect(await samplesOf(uncertain(NORMAL))).toBeLessThanOrEqual(100);
  expect(await samplesOf(uncertain(NORMAL, "f <= 2"))).toBe(400);
});

function randomStudy(rng: Rng) {
  const named = (stem, count, choices) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [stem + index, rng.pick(choices)]));
  const some = (entries) => entries.filter(() => rng.chance(0.4));
  const domains = [RANGE, RANGE, STEPS, { values: [3] }, { values: [1, 2, 4] }, { ...RANGE, scale: "log" }];
  const chosen = named("x", rng.pick([0, 0, 1, 2, 3, 8, 40]), domains);
  const drawn = named("u", rng.pick([0, 1, 2, 15]), [NORMAL, UNIFORM]);
  const [hasWord, hasCases, hasProgram, hasScatter] = [
    rng.chance(0.3),
    rng.chance(0.3),
    rng.chance(0.3),
    "u0" in drawn,
  ];
  const terms = [
    "load",
    ...Object.keys({ ...chosen, ...drawn }),
    ...(hasWord ? ['(kind == "a" ? 1 : 2)'] : []),
  ];
  const ofStatistics = ["mean(f) <= 500", "sd(f) <= 9", "probability(f > 500) <= 1 ppm", "highest(f) <= 900"];
  return {
    ...(hasCases ? { cases: { light: { load: 1 }, heavy: { load: 2 } } } : { parameters: { load: 1 } }),
    ...(hasProgram && { model: { command: [process.execPath], inputs: { sum: "" }, outputs: { f: "" } } }),
    variables: { ...chosen, ...(hasWord && { kind: { values: ["a", "b"] } }) },
    uncertain: drawn,
    correlations: "u1" in drawn && rng.chance(0.5) ? [{ between: ["u0", "u1"], rank: 0.5 }] : [],
    derived: { sum: terms.join(" + "), ...(!hasProgram && { f: "sum" }), g: "f^2", h: "1 / f", k: "f - 1" },
    objectives: some([{ minimize: "f" }, { maximize: "g" }, { target: "h", value: 1 }, { minimize: "k" }]),
    constraints: some([
      "f <= 900",
      { require: "g >= 0", for: "99.99 %" },
      { require: "load <= 3", for: "99.999 %" },
      ...(hasScatter ? ofStatistics : []),
    ]),
    innerSamples: rng.pick([16, 1024, 1024, 65_536]),
  };
}

test("every driver accepts the step that is chosen for it, and a program gets at most hundreds of designs", async () => {
  const rng = new Rng(1, "studies without a driver");
  const seen = new Set<string>();
  for (let trial = 0; trial < 400; trial++) {
    const study = randomStudy(rng);
    const { steps } = await loadToRun(study);
    for (const { driver, options } of steps) {
      seen.add(driver);
      if ("model" in study) expect(options.maxEvaluations ?? options.samples ?? 0).toBeLessThanOrEqual(500);
    }
  }
  const searches = ["grid", "sqp", "nelder-mead", "differential-evolution", "bayesian", "nsga2"];
  expect(seen).toEqual(new Set([...searches, "stack", "monte-carlo", "reliability"]));
});

test("the chosen search finds the optimum under a limit on a quantile", async () => {
  const { summary } = await run({
    variables: { x: { min: 1, max: 5 } },
    uncertain: { u: UNIFORM },
    objectives: [{ minimize: "x" }],
    constraints: ["quantile(x * u, 0.25) >= 1.9"],
  });
  // The lower quartile of u is 0.95.
  expectClose(summary.best.x, 2, 1e-3);
});

test("check, the answer, the summary and the report say which steps were chosen, and none warns of it", async () => {
  const folder = scratch({ "study.yaml": JSON.stringify({ ...FORMULA, ...uncertain(UNIFORM, "f <= 2") }) });
  const told = /Steps chosen by tribopt.*stack \(.*monte-carlo \(100,000 samples\)/s;
  const passing = {
    status: 0,
    stdout: expect.stringMatching(told),
    stderr: expect.not.stringMatching(/driver/),
  };
  expect(await triboptHere(["check", "study.yaml"], folder)).toMatchObject(passing);
  expect(await triboptHere(["run", "study.yaml", "--out", "out"], folder)).toMatchObject(passing);
  const summary = JSON.parse(readFileSync(join(folder, "out/summary.json"), "utf8"));
  expect(summary.chosenSteps.map(({ driver }) => driver)).toEqual(["stack", "monte-carlo"]);
  expect(summary.verdict.grade).toBe("met");
  expect((await triboptHere(["report", "out"], folder)).status).toBe(0);
  expect(readFileSync(join(folder, "out/report.html"), "utf8")).toMatch(told);
});
