import { join } from "node:path";
import { expect, test } from "vitest";
import { defineModel, quantity, runStudy } from "../../dist/index.js";
import { expectAlike, expectClose, mistakesIn, rowsOf, run, scratch } from "../support.js";
import { onlyMistake } from "./support.js";

const CASES = { cold: { share: "70 %", force: "60 N" }, hot: { share: "30 %", force: "150 N" } };

function beam(more = {}) {
  return {
    variables: { area: { values: ["1 mm^2", "2 mm^2", "3 mm^2"] } },
    cases: CASES,
    derived: { stress: "force / area", meanForce: "caseMean(force)" },
    units: { stress: "MPa" },
    objectives: [{ minimize: "area" }],
    constraints: ["stress <= 80 MPa"],
    outputs: ["meanForce"],
    driver: "grid",
    ...more,
  };
}

/** The summary of a study without variables. */
async function valuesOf(study, options = {}) {
  return rowsOf(await run({ driver: "grid", ...study }, options), "designs")[0];
}

test("a constraint holds in every case, and the summary names the one that governs", async () => {
  const { summary } = await run(beam());
  expect(summary.best).toEqual({ area: 2, meanForce: 87, "stress@cold": 30, "stress@hot": 75 });
  expect(summary.constraints).toEqual([
    { text: "stress <= 80 MPa", margin: 5, case: "hot", cases: { cold: 50, hot: 5 }, unit: "MPa" },
  ]);
  const failed = await run(beam({ constraints: ["stress <= 40 MPa"] }));
  expect(failed.summary.verdict.reasons.join()).toContain("its margin is -10 MPa in the case hot");
});

test.each([
  [{ minimize: "stress" }, 3, 50],
  [{ maximize: "stress" }, 1, 60],
  // The stresses are 60 and 150, 30 and 75, or 20 and 50.
  [{ target: "stress", value: "50 MPa" }, 2, 75],
  [{ target: "stress", value: "55 MPa" }, 2, 30],
])("%o takes its worst case, under its own name", async (objective, area, stress) => {
  const { summary } = await run(beam({ objectives: [objective], constraints: [] }));
  expect(summary.best).toMatchObject({ area, stress, "stress@hot": 150 / area });
});

test("a case builds on a parameter, on another case, or leaves the parameter as it is", async () => {
  const values = await valuesOf({
    parameters: { force: "100 N" },
    cases: { rest: {}, run: { force: "2 * force" }, crash: { force: "force@run + 0.3 kN" } },
    derived: { mean: "caseMean(force)", range: "caseMax(force) - caseMin(force)", part: "force / mean" },
    outputs: ["force", "mean", "range", "part@crash"],
  });
  expect(values).toMatchObject({ "force@rest": 100, "force@run": 200, "force@crash": 500, range: 400 });
  expectClose(values.mean, 800 / 3);
  expectClose(values["part@crash"], 15 / 8);
});

test("a case without a share of the duty does not spoil a mean", async () => {
  const cases = { run: { share: 1, rate: 2 }, stall: { share: 0, rate: 0 } };
  expect((await valuesOf({ cases, derived: { y: "caseMean(1 / rate)" }, outputs: ["y"] })).y).toBe(0.5);
});

test("a material's property may follow from a case", async () => {
  const values = await valuesOf({
    materials: { mine: { modulus: "softening * 3 GPa" } },
    cases: { cold: { softening: 1 }, hot: { softening: 0.5 } },
    derived: { y: "mine.modulus / (1 GPa)" },
    outputs: ["y"],
  });
  expect(values).toMatchObject({ "y@cold": 3, "y@hot": 1.5 });
});

test("--set fixes a name in all cases, or in one", async () => {
  const all = await run(beam(), { set: { force: "70 N" } });
  expect(all.summary.best).toEqual({ area: 1, meanForce: 70, stress: 70 });
  const one = await run(beam(), { set: { "force@cold": "240 N" } });
  expect(one.summary.best).toMatchObject({ area: 3, "stress@cold": 80, "stress@hot": 50 });
  expect(await onlyMistake(beam(), { set: { "force@hit": "1 N" } })).toContain('Did you mean "hot"');
});

test.each([
  [{ cold: { force: "60 N" }, hot: {} }, /"hot" has no value for force \| Add it.* under parameters/],
  [{ ...CASES, hot: { share: "20 %", force: "1 N" } }, /add up to 90 %.*cold 70 %, hot 20 % \| Add 10 %/],
  [{ ...CASES, hot: { force: "1 N" } }, /"hot" has no share \| .*leave 30 %/],
  [{ ...CASES, hot: { share: 30, force: "1 N" } }, /cases.hot.share: .*3000 %/],
  [
    { ...CASES, hot: { ...CASES.hot, area: "1 mm^2" } },
    /"hot" gives area, which is declared under variables/,
  ],
  [{ "a@b": { force: "1 N" } }, /cannot name a case/],
  [[{ force: "1 N" }], /must be named cases/],
])("the cases %j are refused", async (cases, message) => {
  expect(await onlyMistake(beam({ cases }))).toMatch(message);
});

test("a value that must serve all cases cannot come from one, and a name keeps its dimension", async () => {
  const variables = { area: { min: "1 mm^2", max: "force / (1 MPa)" } };
  expect(await onlyMistake(beam({ variables }))).toMatch(/force differs between the cases.*caseMax\(force\)/);
  const mistakes = await mistakesIn(beam({ cases: { cold: { force: "1 N" }, hot: { force: "1 mm" } } }));
  expect(mistakes.map(({ cause }) => cause).join()).toContain('cases.hot.force: to be like the case "cold"');
});

test("a study without cases keeps its own share, cases and caseMean", async () => {
  const parameters = { share: 2, cases: 3, caseMean: 5 };
  expect((await valuesOf({ parameters, derived: { y: "share * cases * caseMean" } })).y).toBe(30);
});

async function runWithFiles(study, files) {
  const folder = scratch({ ...files, "study.json": JSON.stringify(study) });
  return runStudy(join(folder, "study.json"), { workers: 1 });
}

test("a table gives the same cases, with the table keys", async () => {
  const csv = "Load case;Anteil [%];Fz;rig\ncold;70;0,06;1\nhot;30;0,15;1\nother;50;9;2\n";
  const columns = { share: "Anteil", force: { header: "Fz", unit: "kN" } };
  const cases = { file: "loads.csv", columns, where: "rig == 1" };
  const { summary } = await runWithFiles(beam({ cases, units: { stress: "MPa", meanForce: "N" } }), {
    "loads.csv": csv,
  });
  const typed = await run(beam());
  expect([summary.best, summary.constraints]).toEqual([typed.summary.best, typed.summary.constraints]);
});

test.each([
  ["case,force [N]\ncold,60\nhot,\n", /"hot" has no value for force/],
  ["case,force [N],shares\ncold,60,0.5\nhot,70,0.5\n", /Did you mean "share"/],
  ["case,force [N]\nhot,60\nhot,70\n", /two cases are named "hot"/],
])("the table %j is refused", async (csv, message) => {
  await expect(runWithFiles(beam({ cases: "loads.csv" }), { "loads.csv": csv })).rejects.toThrow(message);
});

test("a step's table gives a name in one case, and measures a result of one case or of its own row", async () => {
  const rows = await runWithFiles(beam({ objectives: [], driver: { type: "table", file: "rows.csv" } }), {
    "rows.csv": "area [mm^2],force@hot [N]\n2,100\n",
  });
  expect(rowsOf(rows, "designs")[0]).toMatchObject({ "stress@cold": 30, "stress@hot": 50 });
  const variables = { area: { min: "1 mm^2", max: "9 mm^2" } };
  const fit = beam({
    variables,
    objectives: [],
    constraints: [],
    driver: { type: "calibrate", file: "m.csv" },
  });
  for (const csv of ["stress@hot [MPa]\n30\n30\n", "force [N],stress [MPa]\n10,2\n20,4\n30,6\n"])
    expectClose((await runWithFiles(fit, { "m.csv": csv })).summary.best.area, 5, 1e-6);
  await expect(runWithFiles(fit, { "m.csv": "stress [MPa]\n29\n31\n" })).rejects.toThrow(
    /which case was measured/,
  );
});

test("a model runs once where no case affects it, and its notes name the case where one does", async () => {
  const inputs: number[] = [];
  const root = defineModel({
    name: "root",
    inputs: { x: quantity("", "A number") },
    outputs: { y: quantity("", "Its root") },
    evaluate({ x }, caution) {
      inputs.push(x);
      if (x > 5) caution("x is large");
      return x < 0 ? { invalid: "x is negative" } : { y: Math.sqrt(x) };
    },
  });
  const models = { fixed: { use: root, with: { x: 4 } }, loaded: { use: root, with: { x: "load" } } };
  const study = (hot) => ({ models, cases: { cold: { load: 1 }, hot: { load: hot } }, driver: "grid" });
  const result = await run(study(9));
  expect(inputs.toSorted()).toEqual([1, 4, 9]);
  expect(rowsOf(result, "designs")[0]).toMatchObject({ "fixed.y": 2, "loaded.y@cold": 1, "loaded.y@hot": 3 });
  expect(result.summary.warnings.join()).toContain("x is large (in the case hot)");
  expect((await run(study(-1))).summary.invalid[0].reason).toBe("x is negative (in the case hot)");
});

/** u is uniform from 0 to 1. The parts below 0.03 fail when cold, and those above 0.96 when hot: 7 % in all. */
function twoTails(constraint, driver) {
  return {
    uncertain: { u: { distribution: "uniform", min: 0, max: 1 } },
    cases: { cold: { room: "u - 0.03" }, hot: { room: "0.96 - u" } },
    constraints: [constraint],
    driver,
  };
}

test("a part passes only if it passes in all cases", async () => {
  const { summary } = await run(
    twoTails("room >= 0", { type: "monte-carlo", samples: 4096, sampling: "sobol" }),
  );
  expectClose(summary.yield.value, 0.93, 0, 0.002);
  expect(summary.verdict.reasons.join()).toContain("Most fail in the case hot");
});

test.each([
  ["probability(room >= 0) >= 95 %", -0.02, 0.01],
  ["100 * probability(room < 0) <= 5", -2, 1],
  // 5 % of the parts have less room than q where (q + 0.03) + (q + 0.04) = 0.05.
  ["quantile(room, 0.05) >= 0", -0.01, 0.01],
])("%s is broken by the cases together, though each meets it", async (constraint, margin, inHot) => {
  const variables = { variables: { v: { values: [1] } }, objectives: [{ minimize: "v" }] };
  const { summary } = await run({ ...twoTails(constraint, "grid"), ...variables });
  const [found] = summary.constraints;
  const scale = found.unit === "%" ? 100 : 1;
  expectClose(found.margin, margin * scale, 0.2);
  expectClose(found.cases.hot, inHot * scale, 0.2);
  expect(summary.verdict.reasons.join()).toContain("in all cases together, of which hot is the worst");
  const sampled = await run(twoTails(constraint, { type: "monte-carlo", samples: 8192 }));
  expect(sampled.summary.verdict.grade).toBe("failed");
});

test("rare failures in different cases add up", async () => {
  const { summary } = await run({
    uncertain: { z: { distribution: "normal", mean: 0, sd: 1 } },
    cases: { cold: { room: "z + 4" }, hot: { room: "3.4 - z" } },
    constraints: ["room >= 0"],
    driver: { type: "reliability", precision: 0.03 },
  });
  // Φ(−4) + Φ(−3.4), from a table of the normal distribution.
  expectClose(summary.reliability.failure.value, 31.67e-6 + 336.93e-6, 0.06);
  expect(summary.verdict.reasons.join()).toContain("The likeliest failure is in the case hot");
});

test("cases that allow different shares of failures are judged each by its own", async () => {
  const study = (allowed) => {
    const { cases, ...rest } = twoTails("probability(room < 0) <= allowed", {
      type: "monte-carlo",
      samples: 64,
    });
    return { ...rest, cases: { cold: { ...cases.cold, allowed: 0.1 }, hot: { ...cases.hot, allowed } } };
  };
  expect((await run(study(0.06))).summary.verdict.grade).toBe("met");
  expect((await run(study(0.02))).summary.verdict.grade).toBe("failed");
});

test("a part keeps its place in a distribution that the cases change", async () => {
  const study = {
    cases: { cold: { load: "60 N" }, hot: { load: "150 N" } },
    uncertain: {
      force: { distribution: "normal", mean: "load", sd: "0.1 * load" },
      peak: { distribution: "triangular", min: "load", mode: "load", max: "2 * load" },
    },
    correlations: [{ between: ["force", "peak"], rank: 0.5 }],
    derived: { top: "highest(peak)" },
    outputs: ["force", "top"],
    driver: { type: "monte-carlo", samples: 2048 },
  };
  const result = await run(study);
  expectClose(result.summary.statistics["force@hot"].sd, 15, 0.05);
  for (const row of rowsOf(result, "samples")) {
    expectClose(row["force@hot"], 2.5 * row["force@cold"]);
    expectClose(row["peak@hot"], 2.5 * row["peak@cold"]);
    expectClose(row["top@hot"], 300);
  }
});

test("a tolerance whose nominal size a case gives keeps its limits and its spread", async () => {
  const { summary } = await run({
    cases: { cold: { size: "20 mm" }, hot: { size: "21 mm" } },
    uncertain: { bore: { distribution: "tolerance", nominal: "size", upper: "0.3 mm", lower: "-0.3 mm" } },
    derived: { least: "lowest(bore)" },
    outputs: ["bore", "least"],
    driver: { type: "monte-carlo", samples: 2048, sampling: "sobol" },
  });
  // A normal distribution that is cut off at 3 sd keeps 0.98658 of its sd.
  expectClose(summary.statistics["bore@hot"].sd, 0.098658, 0.005);
  expectClose(summary.statistics["least@hot"].mean, 20.7);
});

test("a table's limit on a probability holds for the cases together", async () => {
  const study = twoTails("probability(room >= 0) >= needed", { type: "table", file: "rows.csv" });
  const result = await runWithFiles(study, { "rows.csv": "needed\n0.9\n0.95\n" });
  expect(rowsOf(result, "designs").map(({ feasible }) => feasible)).toEqual([true, false]);
});

/** A study of a bush: once with cases, and once with a model and a constraint for each. */
function bothWays(seed, driver) {
  const pick = (index, low, high) =>
    low + (high - low) * ((Math.sin(seed * 12.9898 + index * 78.233) + 1) / 2);
  const names = ["a", "b", "c"].slice(0, 2 + (seed % 2));
  const loads = names.map((_, index) => ({
    load: `${pick(index, 50, 300)} N`,
    temperature: `${pick(index + 5, 0, 60)} degC`,
  }));
  const shares = names.length === 2 ? [0.25, 0.75] : [0.5, 0.125, 0.375];
  const common = {
    parameters: { bushLength: "30 mm", wallThickness: "2 mm", radialClearance: "80 um", distance: "100 km" },
    variables: { diameter: { min: "15 mm", max: "40 mm" } },
    uncertain: { factor: { distribution: "uniform", min: 0.8, max: 1.2 } },
    innerSamples: 16,
    seed,
    driver,
  };
  const withCases = {
    ...common,
    model: "bushing",
    cases: Object.fromEntries(names.map((name, index) => [name, { share: shares[index], ...loads[index] }])),
    derived: { force: "factor * load", meanWear: "caseMean(wear)" },
    objectives: [{ minimize: "play" }],
    constraints: ["mean(contactPressure) <= 3 MPa"],
    outputs: ["meanWear"],
  };
  const meanLoad = loads.map(({ load }, index) => `${shares[index]} * (${load})`).join(" + ");
  const use = ({ load, temperature }) => ({
    use: "bushing",
    with: { force: `factor * (${load})`, meanForce: `factor * (${meanLoad})`, temperature },
  });
  const byHand = {
    ...common,
    models: Object.fromEntries(names.map((name, index) => [name, use(loads[index])])),
    derived: {
      play: `max(${names.map((name) => `${name}.play`).join(", ")})`,
      meanWear: names.map((name, index) => `${shares[index]} * ${name}.wear`).join(" + "),
    },
    objectives: [{ minimize: "play" }],
    constraints: names.map((name) => `mean(${name}.contactPressure) <= 3 MPa`),
    outputs: ["meanWear", ...names.map((name) => `${name}.play`)],
  };
  return { names, withCases, byHand };
}

test.each([
  [
    1,
    [
      { type: "grid", points: 9 },
      { type: "monte-carlo", samples: 128 },
    ],
  ],
  [
    2,
    [
      { type: "differential-evolution", maxEvaluations: 100 },
      { type: "sobol", samples: 64 },
    ],
  ],
  [3, [{ type: "nelder-mead", maxEvaluations: 40 }, { type: "morris" }]],
  [4, [{ type: "monte-carlo", samples: 32 }, { type: "local" }]],
])("with seed %i, a study with cases equals the same study written out by hand", async (seed, driver) => {
  const { names, withCases, byHand } = bothWays(seed, driver);
  const [ours, theirs] = [(await run(withCases)).summary, (await run(byHand)).summary];
  const renamed = (part) => JSON.parse(JSON.stringify(part ?? {}).replace(/"([abc])\.(\w+)"/g, '"$2@$1"'));
  expect(ours.verdict.grade).toBe(theirs.verdict.grade);
  expect(ours.yield).toEqual(theirs.yield);
  for (const part of ["best", "statistics"]) {
    const expected = renamed(theirs[part]);
    expectAlike(Object.fromEntries(Object.keys(expected).map((key) => [key, ours[part][key]])), expected);
  }
  for (const name of ["play", "play@b"]) {
    const ofName = (list) => list.filter(({ output }) => output === name);
    expect(ofName(ours.sensitivity)).not.toEqual([]);
    expectAlike(ofName(ours.sensitivity), ofName(renamed(theirs.sensitivity)));
  }
  const margins = theirs.constraints.map(({ margin }) => margin);
  expect(ours.constraints[0].cases).toEqual(
    Object.fromEntries(names.map((name, index) => [name, margins[index]])),
  );
  expect(ours.constraints[0].margin).toBe(Math.min(...margins));
});
