import { expect, test } from "vitest";
import { driverAdvice } from "../../src/methods/advice.js";
import { loadToRun } from "../../src/node/run-identity.js";

const RANGE = { min: 1, max: 2 };
const STEPS = { min: 1, max: 100, step: 1 };
const SCATTER = { distribution: "normal", mean: 1, sd: 0.1 };
const search = {
  variables: { x: RANGE, y: RANGE },
  derived: { f: "x * y" },
  objectives: [{ minimize: "f" }],
};
const stepped = { ...search, variables: { x: STEPS, y: STEPS } };
const front = { ...search, objectives: [{ minimize: "f" }, { maximize: "x" }] };
const scatter = { uncertain: { x: SCATTER, y: SCATTER }, derived: { f: "x * y" } };
const program = {
  variables: search.variables,
  model: { command: [process.execPath], inputs: { x: "", y: "" }, outputs: { f: "" } },
  objectives: search.objectives,
};

test.each([
  [
    search,
    { type: "differential-evolution", maxEvaluations: 60 },
    /needs 1,000 evaluations.* has 60\. sqp suits/,
  ],
  [stepped, { type: "sqp", maxEvaluations: 60 }, /stepped or listed\. bayesian suits/],
  [program, "nelder-mead", /thousands of times\. sqp suits/],
  [front, { type: "nsga2", maxEvaluations: 100 }, /bayesian suits/],
  [scatter, { type: "sobol", samples: 32 }, /polynomial-chaos suits/],
  [search, "nelder-mead", /^$/],
  [search, { type: "sqp", maxEvaluations: 60 }, /^$/],
  [stepped, "sqp", /stepped or listed\. grid suits/],
  [search, ["grid", { type: "nelder-mead", maxEvaluations: 60 }], /^$/],
])("speaks only against a driver that does not suit (%#)", async (study, driver, expected) => {
  const { problem, steps } = await loadToRun({ ...study, driver });
  expect(driverAdvice(problem, steps).join()).toMatch(expected);
});
