import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evaluateModel } from "../../dist/index.js";
import { DesignStore } from "../../src/findings/charting/design-store.js";
import { findingOf } from "../../src/findings/outcome.js";
import { shownRow } from "../../src/findings/show/cells.js";
import { readRecord } from "../../src/node/files/record-file.js";
import { designTables } from "../../src/report/page/design-tables.js";
import { inputRows } from "../../src/report/page/inputs.js";
import { assessTrial } from "../../src/report/what-if/assess-trial.js";
import { sampleParts } from "../../src/report/what-if/sample-parts.js";
import { whatIfSetup } from "../../src/report/what-if/setup.js";
import { Trial } from "../../src/report/what-if/trial.js";
import { upgrade } from "../../src/results/stored/record-schema.js";
import { expectClose, ROOT, scratch } from "../support.js";
import { FIT, recordOf, recordOfFile, shipped, textOf } from "./support.js";

/** The panel without a page. */
function whatIfOn(record) {
  const setup = whatIfSetup(record);
  const trial = new Trial(record.study.problem, setup);
  const assessed = async () => {
    const { problem, row } = await trial.state();
    return { problem, ...(row && (await assessTrial(problem, row, new AbortController().signal))) };
  };
  return {
    trial,
    async type(...entries) {
      for (const [name, text] of entries) await trial.type(name, text);
    },
    field: async (name) => (await trial.state()).fields.find(({ field }) => field.name === name),
    async results() {
      const { problem, row } = await assessed();
      return row && shownRow(problem, row, 0);
    },
    async parts() {
      const { problem, held } = await assessed();
      return sampleParts(problem, setup, async () => true, held);
    },
  };
}

const GUIDE = `
model: guide
parameters: { diameter: 40 mm, radialClearance: 0.05 mm, force: 1000 N, warmth: 20 degC }
uncertain: { oil: { distribution: normal, mean: warmth, sd: 2 K } }
derived: { rise: oil - warmth }
outputs: [frictionPath, rise]
driver: grid`;

describe("reading a field", () => {
  test.each([
    ["radialClearance", "0,08", 0.08e-3],
    ["radialClearance", "70um", 70e-6],
    ["force", "2 kN", 2000],
    ["force", "1 500", 1500],
    ["diameter", "1 1/2 in", 0.0381],
    ["friction", "9 %", 0.09],
    ["warmth", "212 degF", 373.15],
    ["oil.sd", "5 degC", 5],
    ["oil.sd", "5", 5],
  ])("%s takes %s", async (name, text, value) => {
    const panel = whatIfOn(await recordOf(GUIDE));
    await panel.type([name, text]);
    expectClose((await panel.field(name)).value, value, 1e-12);
  });

  test.each([
    ["force", "2 kg"],
    ["force", "1,000 N"],
    ["force", "2 Newtn"],
    ["bushModulus", "6500 Pa"],
  ])("%s refuses %s in the words of eval", async (name, text) => {
    const panel = whatIfOn(await recordOf(GUIDE));
    await panel.type([name, text]);
    const inputs = { diameter: "40 mm", radialClearance: "0.05 mm", force: "1 kN", [name]: text };
    const [{ cause, mend }] = await evaluateModel("guide", inputs).catch((error) => error.mistakes);
    expect(`${name}: ${(await panel.field(name)).mistake}`).toBe(`${cause}. ${mend}`);
  });

  test.each(["", "abc", "2*3", "5 / 2", "1e999"])(
    "'%s' holds back the results until it is undone",
    async (text) => {
      const panel = whatIfOn(await recordOf(GUIDE));
      await panel.type(["force", "1"], ["force", text], ["diameter", "50"]);
      expect(await panel.results()).toBeUndefined();
      expect(await panel.field("force")).toMatchObject({ text, isChanged: true });
      panel.trial.undo("force");
      const { outputs } = await evaluateModel("guide", {
        diameter: "50 mm",
        radialClearance: "0.05 mm",
        force: "1 kN",
      });
      expectClose((await panel.results()).frictionPath, outputs.frictionPath, 1e-12);
    },
  );
});

describe("the yield and the statistics are those of the changed study", () => {
  const FORCE = "normal, mean: 1000 N, sd: 50 N";
  test.each([
    [[], "", ""],
    [[["force", "1.1 kN"]], "1000 N", "1100 N"],
    [[["force.sd", "150"]], "sd: 50 N", "sd: 150 N"],
    [[["force.max", "1020"]], "sd: 50 N", "sd: 50 N, max: 1020 N"],
    [[["diameter", "38"]], "40 mm", "38 mm"],
    [[["bore.class", "H11"]], "H9", "H11"],
    [[["bore.cpk", "0.5"]], "H9", "H9, cpk: 0.5"],
    [[["bore.meanShift", "10"]], "H9", "H9, meanShift: 10 um"],
    [[["bore.distribution", "uninspected tolerance"]], "H9", "H9, inspected: false"],
    [[["force.distribution", "gumbel"]], "normal", "gumbel"],
    [[["bore.upper", "0.1 mm"]], "class: H9", "upper: 100 um, lower: 0 um"],
    [[["bore.distribution", "uniform tolerance"]], "H9", "H9, shape: uniform"],
    [[["rod.class", "d10"]], "upper: -80 um, lower: -142 um", "class: d10"],
    [[["force.distribution", "lognormal"]], "normal", "lognormal"],
    [
      [
        ["force.distribution", "uniform"],
        ["force.min", "800"],
        ["force.max", "1200"],
        ["force", "1100"],
        ["force.max", "1400"],
      ],
      FORCE,
      "uniform, min: 900 N, max: 1400 N",
    ],
  ])("%j", async (entries, from, to) => {
    const panel = whatIfOn(await recordOf(FIT));
    await panel.type(...entries);
    const [step] = (await recordOf(FIT.replace(from, to))).steps;
    const { problem } = step;
    const outcome = findingOf(step, "scatter");
    const statistics = (name) =>
      outcome.statistics.find(({ slot }) => problem.quantities[slot].name === name);
    const parts = await panel.parts();
    expect(parts.yield).toEqual(outcome.yield);
    expect(parts.yield.value).toBeLessThan(1);
    expectClose(parts.spreads[0].mean, statistics("frictionPath").mean, 1e-9);
    const life95 = outcome.samples.values.get(
      problem.quantities.findLastIndex(({ name }) => name === "life95"),
    )[0];
    expectClose((await panel.results()).life95 * 1000, life95, 1e-9);
  });

  test.each(["latin-hypercube", "sobol"])("with %s sampling", async (sampling) => {
    const record = await recordOf(FIT.replace("5000", `4096, sampling: ${sampling}`));
    expect((await whatIfOn(record).parts()).yield).toEqual(findingOf(record.steps[0], "scatter").yield);
  });

  test("from a record of format 1", async () => {
    const record = readRecord(join(ROOT, "test/released/v1/design/out")).record;
    const panel = whatIfOn(record);
    expect((await panel.parts()).yield).toEqual(findingOf(record.steps[1], "scatter").yield);
    await panel.type(["force", "100 kN"]);
    expect((await panel.parts()).yield.value).toBe(0);
  });

  test.each(["", ", inspected: false", ", shape: uniform"])(
    "from a record of format 2, which keeps no tolerance%s and not what a constraint means",
    async (more) => {
      const stored = await recordOf(FIT.replace("H9", `H9${more}`));
      for (const { definition } of stored.study.problem.quantities) definition.tolerance = undefined;
      for (const constraint of stored.study.problem.constraints) constraint.perPart = undefined;
      const record = upgrade(stored, 2);
      const panel = whatIfOn(record);
      expect((await panel.parts()).yield).toEqual(findingOf(record.steps[0], "scatter").yield);
      await panel.type(["bore.class", "H11"]);
      // 40 H11 is +160/0 um.
      expectClose((await panel.field("bore.upper")).value, 160e-6);
    },
  );
});

test("every kind of distribution moves with its value", async () => {
  const study = `
uncertain:
  a: { distribution: lognormal, mean: 2, sd: 1 }
  b: { distribution: weibull, shape: 2, scale: 3 }
  c: { distribution: triangular, min: 0, mode: 1, max: 5 }
  d: { distribution: log-uniform, min: 1, max: 100 }
  e: { distribution: measured, file: e.csv, column: e }
  f: { distribution: gumbel, mean: 2, sd: 1 }
  g: { distribution: exponential, mean: 2 }
  h: { distribution: tolerance, nominal: 2, upper: 1, lower: 0, inspected: false, meanShift: 0.2 }
derived: { mf: "quantile(f, 0.5)", mg: "quantile(g, 0.5)", mh: "quantile(h, 0.5)", ma: "quantile(a, 0.5)", mb: "quantile(b, 0.5)", mc: "quantile(c, 0.5)", md: "quantile(d, 0.5)", me: "quantile(e, 0.5)" }
driver: grid`;
  const panel = whatIfOn(
    await recordOfFile(join(scratch({ "s.yaml": study, "e.csv": "e\n1\n2\n4\n" }), "s.yaml")),
  );
  await panel.type(...[..."abcdefgh"].map((name) => [name, "50"]));
  const medians = Object.values(await panel.results());
  expect(medians).toHaveLength(8);
  for (const median of medians) expectClose(median, 50, 0.01);
});

test("a set bore stays when the diameter changes, is marked, and follows again once undone", async () => {
  const panel = whatIfOn(await recordOf(FIT));
  await panel.type(["bore", "40.05"], ["diameter", "45"]);
  expect(await panel.field("bore")).toMatchObject({ text: "40.05", isChanged: true });
  panel.trial.undo("bore");
  // 45 H9 is +62/0 um.
  expect(await panel.field("bore")).toMatchObject({ text: "45.031", isChanged: false });
});

test("a value under with is labelled so, and can be changed", async () => {
  const study = `
models: { g: { use: guide, with: { bush: steel-45, friction: 0.2, force: 2 kN } } }
parameters: { diameter: 40 mm, radialClearance: 0.05 mm }
driver: [grid, { type: table, file: t.csv }]`;
  const record = await recordOfFile(
    join(scratch({ "s.yaml": study, "t.csv": "g.friction\n0.1\n0.15\n" }), "s.yaml"),
  );
  const rows = (await inputRows(record)).map((row) => row.slice(0, 3).join(" | "));
  for (const row of [
    "g.bush | steel-45 | with",
    "g.force | 2 kN | with",
    "g.friction | 0.2 | with",
    "g.friction | 0.1 to 0.15 | table",
  ])
    expect(rows).toContain(row);
  expect(rows.find((row) => row.startsWith("g.bushModulus"))).toMatch(/material$/);
  const panel = whatIfOn(record);
  await panel.type(["g.force", "500 N"]);
  expect(await panel.field("g.force")).toMatchObject({ value: 500, text: "0.5" });
});

describe("a calibration", () => {
  test("lists the ranges of its data", async () => {
    const rows = await inputRows(await recordOfFile(shipped("guide-calibration")));
    expect(rows.find(([name]) => name === "diameter").slice(1, 3)).toEqual(["40 mm to 50 mm", "table"]);
  });

  test("has residuals beside the measured values, and a what-if that computes the measured output", async () => {
    const study =
      "variables: { k: { min: 0, max: 9 } }\nderived: { y: k * sqrt(x) }\ndriver: { type: calibrate, file: t.csv, residual: absolute }";
    const record = await recordOfFile(
      join(scratch({ "s.yaml": study, "t.csv": "x,y\n1,1\n-1,7\n1,3\n4,4\n" }), "s.yaml"),
    );
    // Least squares gives k = (1 + 3 + 2 * 4) / (1 + 1 + 4) = 2. The row at x = -1 is invalid.
    const table = textOf(designTables(record, new DesignStore())[0].markup);
    expect(table).toMatch(/measured y residual .* 1 2 2 1 1 yes -1 2 invalid 1 2 2 3 -1 yes/);
    const panel = whatIfOn(record);
    await panel.type(["x", "9"]);
    expectClose((await panel.results()).y, 6, 1e-6);
  });
});
