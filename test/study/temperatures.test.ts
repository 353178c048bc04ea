import { describe, expect, test } from "vitest";
import { defineModel, loadStudy, quantity } from "../../dist/index.js";
import { expectClose, rowsOf, run } from "../support.js";
import { levelsOf, onlyMistake, refusalOf, shown } from "./support.js";

const NAMES = { T: "80 °C", T0: "20 degC", rise: "5 degC", alpha: "12e-6 1/K", hot: "353.15 K" };

test.each([
  ["T + 5 K", 85, "degC"],
  ["T - 5 K", 75, "degC"],
  ["T + 5 degC", 85, "degC"],
  ["T + rise", 85, "degC"],
  ["T0 + 2 * rise", 30, "degC"],
  ["T0 - 2 * rise", 10, "degC"],
  ["(T + T0) / 2", 50, "degC"],
  ["0.25 * T + 0.75 * T0", 35, "degC"],
  ["T0 + (T - T0) / 3", 40, "degC"],
  ["max(T + rise, 90 degC)", 90, "degC"],
  ["-T0", -20, "degC"],
  ["T - T0", 60, "K"],
  ["T - 68 degF", 60, "K"],
  ["hot - T0", 60, "K"],
  ["min(T - T0, 30 degC)", 30, "K"],
  ["alpha * (T - T0)", 7.2e-4, ""],
  ["alpha * (T - 293.15 K)", 7.2e-4, ""],
  ["alpha * (T - 0 K)", 12e-6 * 353.15, ""],
  ["(T - T0) / (10 degC)", 6, ""],
  ["(T - 0 degC) / (1 K)", 80, ""],
  ["T / (1 K)", 353.15, ""],
  ["T - T0 <= 59 degC ? 1 : 0", 0, ""],
  ["hot - 293.15 K <= 59 degC ? 1 : 0", 0, ""],
  ["hot > 79 degC ? 1 : 0", 1, ""],
])("%s is %s %s", async (expression, value, unit) => {
  const result = await shown(expression, NAMES);
  expectClose(result.value, value, 1e-13);
  expect(result).toMatchObject({ unit, warnings: [] });
});

test.each(["alpha * rise", "100 mm * rise * alpha", "T / (1 degC)", "T < 0.9 * T0", "T + 9 degF"])(
  "%s is ambiguous",
  async (expression) => {
    expect(await refusalOf(expression, NAMES)).toMatch(/ambiguous/);
  },
);

test("any other product is absolute, and says so", async () => {
  const { value, warnings } = await shown("8 J/K * T / (1 J)", NAMES);
  expectClose(value, 8 * 353.15);
  expect(warnings).toEqual([expect.stringContaining("absolute")]);
  expect((await shown("10 W / (2 W/K) < 30 degC")).warnings).toEqual([
    expect.stringContaining("If it is a rise"),
  ]);
});

test("units show a difference as a difference, and a temperature as a temperature", async () => {
  const inUnit = async (expression, y) => (await shown(expression, NAMES, { units: { y } })).value;
  expectClose(await inUnit("T - T0", "°C"), 60);
  expectClose(await inUnit("(T - T0) / 2 + 5 K", "degF"), 63);
  expectClose(await inUnit("T", "degF"), 176);
  expectClose(await inUnit("hot", "degC"), 80);
});

test("a step is a difference", async () => {
  expect(await levelsOf({ min: "20 degC", max: "20.3 degC", step: "0.1 degC" })).toEqual([
    20, 20.1, 20.2, 20.3,
  ]);
  expect(await levelsOf({ min: "68 °F", max: "71 °F", step: "1 °F" })).toEqual([68, 69, 70, 71]);
  for (const step of ["20 K", "36 degF", "4 * rise", "(T - T0) / 3"]) {
    expect(await levelsOf({ min: "T0", max: "T", step }, NAMES)).toEqual([20, 40, 60, 80]);
  }
});

test.each(["5 degC", "9 degF", "5 K", "rise", "15 degC / 3", "(T - T0) / 12"])(
  "sd: %s is 5 K",
  async (sd) => {
    const { summary } = await run({
      parameters: NAMES,
      uncertain: { t: { distribution: "normal", mean: "80 degC", sd } },
      outputs: ["t"],
      driver: { type: "monte-carlo", samples: 4000 },
    });
    expect(summary.units.t).toBe("degC");
    expectClose(summary.statistics.t.mean, 80, 0.005);
    expectClose(summary.statistics.t.sd, 5, 0.05);
  },
);

test("sd() of a temperature, and a limit on it, are differences", async () => {
  const result = await run({
    uncertain: { t: { distribution: "uniform", min: "60 degC", max: "72 degC" } },
    derived: { spread: "sd(t)" },
    constraints: ["spread <= 3 degC"],
    units: { spread: "degF" },
    driver: "grid",
  });
  const [row] = rowsOf(result, "designs");
  expectClose(row.spread, 1.8 * Math.sqrt(12), 0.05);
  expect(row.feasible).toBe(false);
});

test("a model's temperature cannot be a difference", async () => {
  const oil = { viscosity40: "46 cSt", viscosity100: "6.8 cSt", density: "870 kg/m³", T: "80 degC" };
  const study = { model: "oil", parameters: oil, derived: { temperature: "T - 5 degC" }, driver: "grid" };
  expect(await onlyMistake(study)).toMatch(/not a difference.*T - 5 K/);
});

describe("kelvins that may be a rise", () => {
  const model = defineModel({
    name: "heater",
    inputs: {},
    outputs: { flash: quantity("K", "A rise"), bulk: quantity("degC", "A temperature") },
    evaluate: () => ({ flash: 30, bulk: 350 }),
  });
  const names = {
    model,
    variables: { few: { values: ["5 K"] }, many: { values: ["300 K"] } },
    uncertain: {
      drawn: { distribution: "normal", mean: "300 K", sd: "5 K" },
      held: { distribution: "tolerance", nominal: "300 K", upper: "5 K", lower: "-5 K" },
    },
    outputs: ["y", "few", "many", "drawn", "held"],
  };
  async function warningsOf(y, more) {
    const { warnings } = await loadStudy({
      ...names,
      derived: { y, z: "few + many + drawn + held" },
      driver: "grid",
      ...more,
    });
    return warnings.filter((text) => text.includes("If it is a rise"));
  }
  const uses = [{ units: { y: "degC" } }, { constraints: ["y <= 100 degF"] }];

  test.each(["flash", "2 * flash", "flash + 5 K", "max(flash, 5 K)", "mean(flash)", "5 K", "few"])(
    "are warned of beside degC and degF: %s",
    async (y) => {
      for (const use of uses) expect(await warningsOf(y, use)).toHaveLength(1);
      expect(await warningsOf(y, { constraints: ["y <= 40 K"] })).toEqual([]);
    },
  );

  test.each([
    "bulk",
    "bulk + flash",
    "flash + 293 K",
    "many + flash",
    "bulk - 0 K",
    "bulk - 20 degC",
    "drawn",
    "held",
  ])("are not seen in %s", async (y) => {
    for (const use of uses) expect(await warningsOf(y, use)).toEqual([]);
  });
});
