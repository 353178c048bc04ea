// Inputs that once got a wrong answer. Each expected value is a closed form.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../dist/index.js";
import { triboptHere } from "../cli/in-process.js";
import { expectClose, mistakesIn, ROOT, run, scratch } from "../support.js";
import { phi, probit } from "./random-studies.js";

const normal = (mean, sd) => ({ distribution: "normal", mean, sd });
const summaryOf = async (study, options) => (await run(study, options)).summary;
const runFiles = async (files) =>
  (await runStudy(join(scratch(files), "study.yaml"), { workers: 1 })).summary;

const PIN = {
  variables: { t: { min: "4 mm", max: "8 mm", step: "0.5 mm" } },
  uncertain: { load: normal("1000 N", "100 N"), strength: normal("300 MPa", "20 MPa") },
  derived: { stress: "load / (t * 1 mm)", pf: "probability(stress > strength)" },
};
const failureAt = (t, load = 1000, [mean, sd] = [300, 20]) =>
  phi(-(mean - load / t) / Math.hypot(sd, (0.1 * load) / t));

describe("a statistic inside a formula", () => {
  test.each([["monte-carlo"], ["grid"], [["monte-carlo", "reliability"]]])(
    "a factor on a far quantile, by %j",
    async (driver) => {
      const { verdict, constraints } = await summaryOf({
        uncertain: { stress: { distribution: "lognormal", mean: "100 MPa", sd: "25 MPa" } },
        constraints: ["1.2 * quantile(stress, 0.9999) <= 270 MPa"],
        driver,
      });
      const variance = Math.log(1.0625);
      const truth = 120 * Math.exp(Math.sqrt(variance) * probit(0.9999) - variance / 2);
      expect(verdict.grade).toBe("failed");
      expectClose(270 - constraints[0].margin, truth, 0.002);
    },
  );

  test("the greater of two rates", async () => {
    const { best, verdict, recheck } = await summaryOf({
      ...PIN,
      uncertain: { ...PIN.uncertain, limit2: normal("310 MPa", "25 MPa") },
      derived: { ...PIN.derived, pf2: "probability(stress > limit2)" },
      objectives: [{ minimize: "t" }],
      constraints: ["max(pf, pf2) <= 1 ppm"],
      driver: "grid",
    });
    // At 5.5 mm the second is 16.9 ppm.
    expect([best.t, verdict.grade]).toEqual([6, "met"]);
    expectClose(recheck.best.pf2, failureAt(6, 1000, [310, 25]), 0.02);
  });

  test("eight parts in series", async () => {
    const study = { ...PIN, variables: {}, parameters: { t: "5.2 mm" }, driver: "monte-carlo" };
    const { verdict, statistics } = await summaryOf({ ...study, constraints: ["(1 - pf)^8 >= 0.9999"] });
    expect(verdict.grade).toBe("failed");
    expectClose(verdict.constraints[0].margin.value + 0.9999, (1 - failureAt(5.2)) ** 8, 1e-5);
    expectClose(statistics.pf.mean, failureAt(5.2), 0.02);
  });

  test("a mean over the load cases", async () => {
    const { best, verdict } = await summaryOf({
      ...PIN,
      cases: { light: { share: "70 %", F: "700 N" }, heavy: { share: "30 %", F: "1000 N" } },
      uncertain: { ...PIN.uncertain, load: normal("F", "0.1 * F") },
      objectives: [{ minimize: "t" }],
      constraints: ["caseMean(pf) <= 1 ppm"],
      driver: "grid",
    });
    // At 5.5 mm it is 1.85 ppm.
    expect([best.t, verdict.grade]).toEqual([6, "met"]);
    expectClose(1e-6 - verdict.constraints[0].margin.value, 0.3 * failureAt(6), 0.02);
  });

  test("a statistic that a model takes", async () => {
    const study = (limit) => ({
      model: "guide",
      parameters: { diameter: "40 mm", radialClearance: "0.05 mm" },
      uncertain: { load: normal("1000 N", "50 N") },
      derived: { force: "quantile(load, 0.99999)" },
      constraints: [`contactPressure <= ${limit} MPa`],
      driver: "grid",
    });
    const fixed = { ...study(1), uncertain: {}, derived: { force: `${1000 + 50 * probit(0.99999)} N` } };
    const { contactPressure } = (await summaryOf(fixed)).best;
    const grades = [];
    for (const factor of [0.995, 1.005])
      grades.push((await summaryOf(study(factor * contactPressure))).verdict.grade);
    expect(grades).toEqual(["failed", "met"]);
  });

  test("a statistic inside another", async () => {
    const { verdict } = await summaryOf({
      uncertain: { x: normal(10, 1) },
      constraints: [
        "probability(x > mean(x) + 4 * sd(x)) <= 20 ppm",
        "probability(x > mean(x) + 4 * sd(x)) <= 70 ppm",
      ],
      driver: "grid",
    });
    // 31.7 ppm
    expect(verdict.constraints.map(({ grade }) => grade)).toEqual(["failed", "met"]);
  });
});

describe("a rare probability in an objective", () => {
  const fine = { ...PIN, variables: { t: { min: "4 mm", max: "8 mm", step: "0.05 mm" } }, driver: "grid" };

  test("is least at the largest size", async () => {
    const { best } = await summaryOf({
      ...fine,
      objectives: [{ minimize: "pf" }],
      constraints: ["t <= 6.5 mm"],
    });
    expect(best.t).toBe(6.5);
    expectClose(best.pf, failureAt(6.5), 0.05);
  });

  test("has its price", async () => {
    const derived = { ...PIN.derived, cost: "t / (1 mm) + 1e6 * pf" };
    const { best } = await summaryOf({ ...fine, derived, objectives: [{ minimize: "cost" }] });
    expect(best.t).toBe(6);
    expectClose(best.cost, 6 + 1e6 * failureAt(6), 0.002);
  });
});

describe("a mean that a few parts make", () => {
  test.each([1, 5, 9])("of a ninth power, with seed %s", async (seed) => {
    const { verdict } = await summaryOf({
      uncertain: { load: { distribution: "lognormal", mean: 1, sd: 0.3 } },
      constraints: ["mean(0.055 * load^9) <= 1"],
      driver: { type: "monte-carlo", samples: 100_000 },
      seed,
    });
    expect(verdict.grade).toBe("failed");
    expectClose(1 - verdict.constraints[0].margin.value, 0.055 * 1.09 ** 36, 0.01);
  });

  test("of a rare penalty", async () => {
    const { verdict } = await summaryOf({
      uncertain: { x: normal(0, 1) },
      constraints: ["mean(x > 4.5 ? 1e6 : 0) <= 1"],
      driver: "grid",
    });
    expect(verdict.grade).toBe("failed");
    expectClose(1 - verdict.constraints[0].margin.value, 1e6 * phi(-4.5), 0.05);
  });
});

describe("ten measurements", () => {
  const VALUES = [403.8, 396, 419.2, 403.1, 371.5, 440.6, 388.4, 425.9, 365.2, 410.3];
  const verdictOn = async (constraint, fit = ", fit: normal") => {
    const study = `uncertain: { x: { distribution: measured, file: x.csv, column: x${fit} } }\nconstraints: [${JSON.stringify(constraint)}]\ndriver: monte-carlo`;
    return (await runFiles({ "study.yaml": study, "x.csv": `x\n${VALUES.join("\n")}\n` })).verdict;
  };
  const mean = VALUES.reduce((sum, value) => sum + value) / 10;
  const sd = Math.sqrt(VALUES.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 9);

  test("give a quantile the tolerance factor of the tables", async () => {
    const { grade, reasons, constraints } = await verdictOn("quantile(x, 0.01) / 250 >= 1.25");
    expect(grade).toBe("unconfirmed");
    expect(reasons[0]).toMatch(/10 measurements of x\. About \d+ may settle it/);
    // From the noncentral t distribution: 99 % of the parts, at 97.5 % confidence.
    expectClose((mean - 250 * (1.25 + constraints[0].margin.low)) / sd, 4.43, 0.04);
  });

  test.each([
    ["mean(x) - 3 * sd(x) >= 320", undefined, "unconfirmed"],
    ["mean(x) - 3 * sd(x) >= 200", undefined, "met"],
    ["mean(x) - 3 * sd(x) >= 390", undefined, "failed"],
    ["x >= 280", undefined, "unconfirmed"],
    ["x >= 150", undefined, "met"],
    ["x >= 150", "", "unconfirmed"],
    ["mean(x) >= 350", "", "met"],
    ["lowest(x) >= 150", "", "unconfirmed"],
  ])("%s%s is %s", async (constraint, fit, grade) => {
    expect((await verdictOn(constraint, fit)).grade).toBe(grade);
  });
});

test("reliability gives a verdict on a spread", async () => {
  const study = (limit) => ({
    uncertain: { x: normal(100, 20) },
    constraints: [`sd(x) <= ${limit}`],
    driver: "reliability",
  });
  expect((await summaryOf(study(30))).verdict.grade).toBe("met");
  expect((await summaryOf(study(19))).verdict.grade).toBe("failed");
});

test("a program's samples count, though its inner ones are too few", async () => {
  const study = (driver) => `
model: { command: [sh, -c, "sed s/x/y/"], inputs: { x: null }, outputs: { y: null } }
uncertain: { x: { distribution: uniform, min: 0, max: 1 } }
constraints: [mean(y) <= 0.62]
innerSamples: 8
driver: ${driver}`;
  const { verdict } = await summaryOf(study("grid"));
  expect(verdict.reasons[0]).toMatch(/not confirmed.*8 samples are too few.*monte-carlo step of about/);
  expect((await summaryOf(study("[grid, { type: monte-carlo, samples: 100 }]"))).verdict.grade).toBe("met");
});

describe("a requirement with a name and a share", () => {
  const study = (share, more = {}) => ({
    uncertain: { play: normal("0.2 mm", "0.02 mm") },
    parameters: { allowedPlay: "0.28 mm" },
    constraints: [{ name: "Play at the tool", require: "play <= allowedPlay", for: share }],
    ...more,
  });

  test.each([
    ["99 %", 0.99, "met"],
    ["99.999 %", 0.99999, "failed"],
    [0.5, 0.5, "met"],
  ])("has its margin at %s of the parts", async (share, level, grade) => {
    for (const driver of [undefined, "grid", "monte-carlo"]) {
      const { verdict, constraints } = await summaryOf(study(share, { driver }));
      expect(verdict.constraints[0]).toMatchObject({ name: "Play at the tool", grade });
      expect(constraints[0]).toMatchObject({ name: "Play at the tool", unit: "mm" });
      expectClose(constraints[0].margin, 0.08 - 0.02 * probit(level), 0, 5e-4);
    }
  });

  test("counts both ends of a chain together", async () => {
    // 0.62 % fail at each end.
    const constraints = [{ require: "0.15 mm <= play <= 0.25 mm", for: "99 %" }];
    expect((await summaryOf(study(0, { constraints, parameters: {} }))).verdict.grade).toBe("failed");
  });

  test("counts an invalid part as failing", async () => {
    const constraints = [{ require: "sqrt(play / (1 mm) - 0.16) <= 9", for: "99 %" }];
    // 2.3 % are invalid.
    const { verdict } = await summaryOf(
      study(0, { constraints, parameters: {}, allowedInvalid: 0.05, driver: "grid" }),
    );
    expect(verdict.grade).toBe("failed");
  });

  test.each(["nelder-mead", "sqp", "differential-evolution", undefined])(
    "is met by the design that %s finds",
    async (driver) => {
      for (const [share, seed] of [
        [0.99, 1],
        [0.99, 2],
        [0.9, 3],
        [0.99999, 4],
      ]) {
        const { best, verdict } = await summaryOf({
          variables: { size: { min: 1, max: 9 } },
          uncertain: { load: normal(3, 0.4), grip: normal(1, 0.05) },
          objectives: [{ minimize: "size" }],
          constraints: [{ require: "load <= grip * size", for: share }],
          driver: driver === "differential-evolution" ? { type: driver, maxEvaluations: 300 } : driver,
          seed,
        });
        expect(verdict.grade).toBe("met");
        const failing = phi(-(best.size - 3) / Math.hypot(0.4, 0.05 * best.size));
        expect(failing / (1 - share)).toBeGreaterThan(0.85);
        expect(failing / (1 - share)).toBeLessThan(1);
      }
    },
  );

  test.each([99, "0 %", "5 mm"])("refuses a share of %s", async (share) => {
    expect((await mistakesIn(study(share)))[0].cause).toContain("share of the parts");
  });
});

describe("a target", () => {
  const study = (within, value = "0.05 mm/rev") => ({
    variables: { kpf: { values: ["0.247 mm/rev", "0.35 mm/rev"] } },
    objectives: [{ target: "kpf", value, within }],
    constraints: ["kpf <= 1 mm/rev"],
    driver: "grid",
  });

  test.each([
    [undefined, "unconfirmed"],
    ["5 %", "failed"],
  ])("that is missed comes first (within %s)", async (within, grade) => {
    const { verdict } = await summaryOf(study(within));
    expect(verdict.grade).toBe(grade);
    expect(verdict.reasons[0]).toContain("target is missed: kpf is 0.247 mm/rev, where 0.05 mm/rev");
  });

  test.each([
    ["5 %", 0.018 - 0.01],
    ["0.03 mm/rev", 0.02],
  ])("has a margin within %s", async (within, margin) => {
    const { verdict, constraints } = await summaryOf(study(within, "0.36 mm/rev"));
    expect(verdict.grade).toBe("met");
    expectClose(constraints[1].margin, margin);
  });
});

describe("a bush", () => {
  const BUSH = {
    model: "bushing",
    parameters: {
      force: "40 N",
      diameter: "25 mm",
      bushLength: "20 mm",
      wallThickness: "2 mm",
      speed: "0.1 m/s",
      // So that pv governs, and not the heat.
      cooling: "1 W/K",
    },
    driver: "grid",
  };
  const withValues = (values, more) => ({ ...BUSH, parameters: { ...BUSH.parameters, ...values }, ...more });

  test.each([
    ["pv <= bush.pvLimit", "met"],
    [{ require: "pv <= bush.pvLimit", for: "99.9999 %" }, "met"],
    ["runningClearance >= 10 um", "unconfirmed"],
  ])("whose clearance scatters: %j is %s", async (constraint, grade) => {
    const uncertain = { radialClearance: { distribution: "uniform", min: "0.04 mm", max: "0.06 mm" } };
    expect((await summaryOf({ ...BUSH, uncertain, constraints: [constraint] })).verdict.grade).toBe(grade);
  });

  test("that seizes has failed, with its clearance", async () => {
    const folder = scratch({ "s.json": JSON.stringify(withValues({ radialClearance: "-12 um" })) });
    const { status, stdout, stderr } = await triboptHere(["run", "s.json", "--no-report"], folder);
    expect(stdout).toMatch(/Failed\.\n.*the bush seizes.*clearance is -12 um/);
    expect(stdout + stderr).not.toContain("The run failed");
    expect(status).toBe(1);
  });

  // pv is force / 5000 in MPa·m/s, and POM's limit of 0.105 is reached at 525 N.
  test.each([
    [500, "grid", "met"],
    [500, "monte-carlo", "failed"],
    [470, "monte-carlo", "met"],
    [470, "stack", "met"],
    [500, "stack", "failed"],
  ])("with a load of %s ± 20 N is, by %s, %s", async (mean, driver, grade) => {
    const { force: _, ...parameters } = { ...BUSH.parameters, radialClearance: "50 um" };
    const { verdict, limits } = await summaryOf({
      ...BUSH,
      parameters,
      uncertain: { force: normal(`${mean} N`, "20 N") },
      driver,
    });
    const pv = limits.find(({ name }) => name === "pv");
    expect([verdict.grade, pv.grade, pv.model]).toEqual([grade, grade, "bushing"]);
    expectClose(pv.margin, (525 - mean - (driver === "grid" ? 0 : 20 * probit(0.99))) / 5000, 0, 4e-4);
  });

  test("that was not sampled is said to hold its limits for the nominal part alone", async () => {
    const { force: _, ...parameters } = { ...BUSH.parameters, radialClearance: "50 um" };
    const study = { ...BUSH, parameters, uncertain: { force: normal("500 N", "20 N") }, driver: "grid" };
    const { stdout } = await triboptHere(
      ["run", "s.json", "--no-report"],
      scratch({ "s.json": JSON.stringify(study) }),
    );
    expect(stdout).toContain("limits hold for the nominal part");
  });

  test("is sized for 99 % of its parts by the steps that are chosen, and else told how", async () => {
    const { force: _, ...parameters } = { ...BUSH.parameters, radialClearance: "50 um" };
    const study = {
      ...BUSH,
      parameters,
      variables: { load: { min: "400 N", max: "600 N", step: "10 N" } },
      uncertain: { force: normal("load", "20 N") },
      objectives: [{ maximize: "load" }],
      driver: undefined,
    };
    const chosen = await summaryOf(study);
    // 525 N less 2.33 sd is 478 N.
    expect([chosen.best.load, chosen.verdict.grade]).toEqual([470, "met"]);
    const { verdict, warnings } = await summaryOf({ ...study, driver: ["grid", "monte-carlo"] });
    expect(verdict.grade).toBe("failed");
    expect(warnings.join()).toMatch(/pv limit.*median part only.*state it as a constraint with a share/);
  });

  test("whose material lacks a limit is not confirmed, unless that is waived", async () => {
    const study = withValues({ radialClearance: "50 um", bush: "pet-lubricated" });
    const { verdict, limits } = await summaryOf(study);
    expect(verdict.reasons).toEqual([
      expect.stringMatching(/no value for bushPressureLimit.*waive: \[pressure\]/),
    ]);
    expect(limits[0]).toMatchObject({ name: "pressure", grade: "unconfirmed", margin: null });
    const folder = scratch({ "s.json": JSON.stringify({ ...study, waive: ["pressure"] }) });
    expect((await triboptHere(["run", "s.json", "--no-report"], folder)).stdout).toMatch(
      /is met\.\n.*\n.*pressure limit of bushing is waived/,
    );
  });
});

test("a caution counts on the chosen design, and on no other", async () => {
  const files = (goal) => ({
    "model.mjs": `export default { name: "m", summary: "", inputs: { x: { kind: "quantity", unit: "" } }, outputs: { y: { kind: "quantity", unit: "" } },
      evaluate({ x }, caution) { if (x > 2) caution("x is beyond the tests"); return { y: x }; } };`,
    "study.yaml": `model: ./model.mjs\nvariables: { x: { values: [1, 2, 3] } }\nobjectives: [${goal}: y]\nconstraints: [y <= 9]\ndriver: grid`,
  });
  const cautioned = await runFiles(files("maximize"));
  expect(cautioned.verdict).toMatchObject({
    grade: "unconfirmed",
    reasons: [expect.stringContaining("beyond the tests")],
  });
  expect(await runFiles(files("minimize"))).toMatchObject({ verdict: { grade: "met" }, warnings: [] });
});

test("a search that is stopped before it has found a design has not failed", async () => {
  const stop = new AbortController();
  const onProgress = ({ evaluations }) => evaluations >= 32 && stop.abort();
  const { summary } = await runStudy(join(ROOT, "studies/slide.yaml"), {
    workers: 1,
    signal: stop.signal,
    onProgress,
  });
  expect(summary.verdict.grade).toBe("unconfirmed");
  expect(summary.verdict.reasons[0]).toContain("32 of 108 designs");
});

test("a table's failing rows go by their names, and the margin is the worst row's", async () => {
  const folder = scratch({
    "study.yaml": `
parameters: { F: 1 N }
variables: { area: { values: [1 mm^2, 2 mm^2] } }
derived: { stress: F / area }
objectives: [{ minimize: area }]
constraints: [stress <= 10 MPa]
driver: [grid, { type: table, file: loads.csv }]`,
    "loads.csv": "event,F [N]\nidle,1\ncold start,20\nemergency stop,90\n",
  });
  const { stdout } = await triboptHere(["run", "study.yaml", "--out", "out", "--no-report"], folder);
  expect(stdout).toContain("2 of 3 rows fail: cold start (line 3) and emergency stop (line 4)");
  expect(stdout).toMatch(/VIOLATED .* margin -80 MPa +in the row emergency stop/);
  expect(stdout).not.toMatch(/margin 9|2 of 2 designs/);
  expect(JSON.parse(readFileSync(join(folder, "out/summary.json"), "utf8")).constraints[0].margin).toBe(-80);
});

test.each([
  ["0.3 mm <= gap <= 0.7 mm"],
  ["abs(gap - 0.5 mm) <= 0.2 mm"],
  ["0.2 mm >= abs(0.5 mm - gap)"],
  ["probability(gap < 0.3 mm or gap > 0.7 mm) <= 1 %"],
  ["probability(abs(gap - 0.5 mm) <= 0.2 mm) >= 99 %"],
  [{ require: "abs(gap - 0.5 mm) <= 0.2 mm", for: "99 %" }],
])("the histogram and Cpk have the limits of %j", async (constraint) => {
  const out = scratch();
  const { constraints } = await summaryOf(
    { uncertain: { gap: normal("0.5 mm", "0.05 mm") }, constraints: [constraint], driver: "monte-carlo" },
    { out },
  );
  const text = readFileSync(join(out, "report.html"), "utf8").replaceAll(/<\/tspan><tspan[^>]*>/g, " ");
  expect(text.match(/Dashed: [^<]*/)[0]).toBe("Dashed: 0.3 mm and 0.7 mm.");
  expectClose(constraints[0].cpk, 4 / 3, 0.03);
});
