import { describe, expect, it } from "vitest";
import * as library from "../../dist/index.js";
import { BUILT_IN_MODELS } from "../../src/models/index.js";
import { expectClose, mistakesIn, rowsOf, run, shippedResult } from "../support.js";
import { calculate } from "./rows.js";

const SHEET = { viscosity40: "100 cSt", viscosity100: "11 cSt", density: "870 kg/m^3" };
const ROLLS = {
  radius1: "20 mm",
  radius2: "60 mm",
  speed1: "4 m/s",
  speed2: "5 m/s",
  lineLoad: "200 N/mm",
  roughness1: "0.2 um",
  roughness2: "0.3 um",
};
const FED = { viscosity: "lube.viscosity", pressureViscosity: "lube.pressureViscosity" };

/** The film comes first, so that the order of the file is not that of the evaluation. */
function chain(changes = {}) {
  return {
    models: { rolls: { use: "line-film", with: FED }, lube: { use: "oil" } },
    parameters: { ...SHEET, ...ROLLS },
    variables: { temperature: { values: ["20 degC", "90 degC"] } },
    driver: { type: "grid" },
    ...changes,
  };
}

async function stepByStep(celsius, changes = {}) {
  const { viscosity, pressureViscosity } = await calculate("oil", {
    ...SHEET,
    temperature: `${celsius} degC`,
  });
  const oil = { viscosity: `${viscosity} Pa*s`, pressureViscosity: `${pressureViscosity} 1/GPa` };
  return calculate("line-film", { ...ROLLS, ...oil, ...changes });
}

describe("several models in one study", () => {
  it("give what they give one after the other", async () => {
    const rows = rowsOf(await run(chain()), "designs");
    expect(rows).toHaveLength(2);
    for (const row of rows) expectClose(row["rolls.lambda"], (await stepByStep(row.temperature)).lambda);
  });

  it("take an input from with, else from the study, else from the default", async () => {
    const other = { use: "line-film", with: { ...FED, lineLoad: "2 * lineLoad", formula: "grubin" } };
    const [row] = rowsOf(await run(chain({ models: { ...chain().models, other } })), "designs");
    expectClose(row["rolls.lambda"], (await stepByStep(20)).lambda);
    expectClose(
      row["other.lambda"],
      (await stepByStep(20, { lineLoad: "400 N/mm", formula: "grubin" })).lambda,
    );
  });

  it("give a row the reason of the first model that fails, and still compute the others", async () => {
    const result = await run(chain({ variables: { temperature: { values: ["-250 degC", "90 degC"] } } }));
    expect(result.summary.invalid).toEqual([{ reason: expect.stringContaining("solid"), count: 1 }]);
    expectClose(rowsOf(result, "designs")[1]["rolls.lambda"], (await stepByStep(90)).lambda);
  });

  it("give the same result on threads", async () => {
    const { runStudy: runBuilt } = await import("../../dist/index.js");
    const study = chain({
      variables: undefined,
      uncertain: { temperature: { distribution: "normal", mean: "70 degC", sd: "5 degC" } },
      outputs: ["rolls.lambda"],
      driver: { type: "monte-carlo", samples: 1e6 },
    });
    const { summary } = await runBuilt(study, { workers: 2 });
    expect(summary).toEqual((await runBuilt(study, { workers: 1 })).summary);
    expectClose(summary.statistics["rolls.lambda"].quantiles["0.5"], (await stepByStep(70)).lambda, 1e-3);
  });

  it.each([
    [{ lube: { use: "oil", with: { density: "rolls.lambda * 1 kg/m^3" } } }, /itself|cycle/],
    [{ lube: { use: "oil", with: { densty: "1 kg/m^3" } } }, /"densty" is not an input/],
    [{ rolls: { use: "line-film", with: { ...FED, viscosity: "lube.kinematicViscosity" } } }, /viscosity/],
    [{ rolls: { use: "line-flim", with: FED } }, /line-film/],
  ])("are refused with %j", async (changes, message) => {
    const [{ cause, mend }] = await mistakesIn(chain({ models: { ...chain().models, ...changes } }));
    expect(`${cause} ${mend}`).toMatch(message);
  });
});

describe("a model that calls a built-in one", () => {
  const OIL = { viscosity40: 100e-6, viscosity100: 11e-6, density: 870, temperature: 313.15 };

  it("gets the reason that a study would give, with limits taken in their declared units", () => {
    const reasonWith = (changes) => library.oil.evaluate({ ...OIL, ...changes }, () => {}).invalid;
    expect(reasonWith({})).toBeUndefined();
    expect(reasonWith({ density: -870 })).toBe("density must be above 0 kg/m^3");
    expect(reasonWith({ temperature: -1 })).toBe("temperature must be above -273.15 degC");
  });

  it("has an invalid row where it passes a limit", async () => {
    const model = library.defineModel({
      name: "aerated",
      summary: "An oil with air in it",
      inputs: { air: library.quantity("", "Share of air") },
      outputs: { viscosity: library.quantity("Pa*s", "Dynamic viscosity") },
      evaluate: (x, caution) => library.oil.evaluate({ ...OIL, density: 870 * (1 - x.air) }, caution),
    });
    const { summary } = await run({
      model,
      variables: { air: { values: [0, 2] } },
      driver: { type: "grid" },
    });
    expect(summary.invalid).toEqual([{ reason: "density must be above 0 kg/m^3", count: 1 }]);
  });

  it("can call each of them", () => {
    const exported = Object.values(library).flatMap((each) => (each.evaluate ? each.name : []));
    expect(exported.sort()).toEqual(BUILT_IN_MODELS.map(({ name }) => name).sort());
  });
});

describe("the shipped studies of chained models", () => {
  it("bearing-oil picks the first grade that gives the life", async () => {
    const result = await shippedResult("bearing-oil");
    expect(result.summary.best.viscosity40).toBe(68);
    // Walther's line and ISO 281, computed in Python, on both sides of the 20,000 h.
    const lifeWith = (grade) =>
      rowsOf(result, "designs").find((row) => row.viscosity40 === grade)["fatigue.life"];
    expectClose(lifeWith(46), 15438, 1e-4);
    expectClose(lifeWith(68), 23746, 1e-4);
  });

  it("gear-oil picks the first grade above the required viscosity", async () => {
    const result = await shippedResult("gear-oil");
    const rows = rowsOf(result, "designs");
    const enough = rows.filter((row) => row["lube.viscosity"] >= row["mesh.requiredViscosity"]);
    expect(enough.length).toBeGreaterThan(1);
    expect(enough.length).toBeLessThan(rows.length);
    expect(result.summary.best.viscosity40).toBe(Math.min(...enough.map((row) => row.viscosity40)));
  });

  it("hertz-limit finds the angle at which Hertz is 5 % below Persson's pressure", async () => {
    const { best } = (await shippedResult("hertz-limit")).summary;
    const b = Math.tan((best["exact.halfAngle"] * Math.PI) / 360);
    const secant = Math.hypot(1, b);
    const persson =
      (((2 * b) / secant + Math.log(secant + b) / (b * secant) ** 2) * best.lineLoad) / (52 * Math.PI);
    expectClose(best["pair.hertzPressure"] / persson, 0.95, 0.005);
  });

  it("roller-screw-friction drives the screw with the computed friction", async () => {
    const { best } = (await shippedResult("roller-screw-friction")).summary;
    const { kpf } = await calculate("roller-screw", {
      screwDiameter: "20 mm",
      pitch: "1 mm",
      workingStarts: best.workingStarts,
      diameterRatio: best.diameterRatio,
      friction: best["thread.staticFriction"],
      frictionBasis: "plain",
    });
    expectClose(best["screw.kpf"], kpf);
  });
});
