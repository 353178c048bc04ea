import { expect, test } from "vitest";
import { evaluateTask } from "../../../src/engine/evaluate-task.js";
import { Workbench } from "../../../src/engine/workbench.js";
import { loadToRun } from "../../../src/node/run-identity.js";
import { expectClose, mistakesIn, run } from "../../support.js";

const UNIT = { distribution: "uniform", min: 0, max: 1 };

function wideStudy(count, keys, input = UNIT, section = "uncertain") {
  const names = Array.from({ length: count }, (_, index) => `x${index}`);
  const inputs = Object.fromEntries(names.map((name) => [name, input]));
  return { [section]: inputs, derived: { y: `${names.join(" + ")} + 9 * x0` }, ...keys };
}

test("a run of wide rows is not held whole, and its statistics still cover every sample", async () => {
  const { summary } = await run(
    wideStudy(100, { keep: 10, driver: { type: "monte-carlo", samples: 50_000 } }),
  );
  expectClose(summary.statistics.y.sd, Math.sqrt(199 / 12), 0.01);
  const share = summary.sensitivity.find(({ input, measure }) => input === "x0" && measure === "first");
  expectClose(share.value, 100 / 199, 0.03);
});

test("a proposal gets back only the columns that it asks for", async () => {
  const { problem } = await loadToRun(wideStudy(3, { driver: "morris" }));
  const [x0, y] = ["x0", "y"].map((name) => problem.quantities.findLastIndex((each) => each.name === name));
  const proposal = { count: 1, probabilities: new Map([[x0, Float64Array.of(0.25)]]), returned: [y] };
  const rows = await evaluateTask.run(new Workbench(problem, []), proposal);
  expect([...rows.values, ...rows.probabilities]).toEqual([[y, Float64Array.of(3.5)]]);
});

const MANY_OUTPUTS = Array.from({ length: 500 }, (_, index) => `x${index}`);

test.each([
  ["monte-carlo", { keep: 1e7, driver: { type: "monte-carlo", samples: 1e7 } }, "Lower keep"],
  ["morris", { outputs: MANY_OUTPUTS, driver: { type: "morris", trajectories: 5000 } }, "fewer trajectories"],
  ["sobol", { outputs: MANY_OUTPUTS, driver: { type: "sobol", secondOrder: true } }, "fewer outputs"],
])("%s refuses at load a size that cannot fit", async (_, keys, mend) => {
  expect(JSON.stringify(await mistakesIn(wideStudy(500, keys)))).toMatch(
    new RegExp(`GB of numbers.*${mend}`),
  );
});

test.each([
  { type: "grid", points: 2 },
  { type: "monte-carlo", samples: 1e7 },
  { type: "nsga2", maxEvaluations: 1e7 },
  { type: "differential-evolution", maxEvaluations: 1e7 },
  { type: "nelder-mead", maxEvaluations: 1e7 },
])("a search by $type refuses to keep more than fits", async (driver) => {
  const keys = { keep: 1e7, objectives: [{ minimize: "y" }], driver };
  const mistakes = await mistakesIn(wideStudy(30, keys, { min: 0, max: 1 }, "variables"));
  expect(JSON.stringify(mistakes)).toMatch(/GB of numbers.*Lower keep/);
});
