import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { gearFilm } from "../../dist/index.js";
import { expectClose } from "../support.js";
import { between, calculate, cautioning, logBetween, reasonFor, SEEDED } from "./rows.js";

const LUBRICATED = {
  viscosity: "0.05 Pa*s",
  pressureViscosity: "20 1/GPa",
  roughness1: "0.2 um",
  roughness2: "0.3 um",
};
const GEOMETRY = {
  "line-film": { radius1: "20 mm", radius2: "60 mm", speed1: "4 m/s", speed2: "5 m/s", lineLoad: "200 N/mm" },
  "gear-film": {
    module: "4 mm",
    faceWidth: "50 mm",
    pinionTeeth: 25,
    gearTeeth: 75,
    torque: "300 N*m",
    speed: "1500 rpm",
  },
  "bearing-film": {
    pitchDiameter: "85 mm",
    rollerDiameter: "12 mm",
    rollerLength: "12 mm",
    rollerCount: 16,
    radialLoad: "6 kN",
    speed: "1500 rpm",
  },
};
const inputs = (model, changes) => ({ ...LUBRICATED, ...GEOMETRY[model], ...changes });
const film = (model, changes) => calculate(model, inputs(model, changes));

describe.each(Object.keys(GEOMETRY))("%s", (model) => {
  it("gives back requiredLambda at requiredViscosity", async () => {
    const cases = fc.record({
      viscosity: logBetween(0.001, 2).map((value) => `${value} Pa*s`),
      requiredLambda: between(0.3, 8),
      formula: fc.constantFrom("grubin", "dowson-higginson", "krzeminski-freda", "dowson"),
      speedBasis: fc.constantFrom("mean", "sum"),
    });
    const property = fc.asyncProperty(cases, async (changes) => {
      const { requiredViscosity } = await film(model, changes);
      const { lambda } = await film(model, { ...changes, viscosity: `${requiredViscosity} Pa*s` });
      expectClose(lambda, changes.requiredLambda);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 40 });
  });

  it("is 62 % thicker with the paper's sum of the speeds", async () => {
    const [mean, sum] = [await film(model, {}), await film(model, { speedBasis: "sum" })];
    expect(sum.filmThickness / mean.filmThickness).toBeCloseTo(1.62, 2);
    expect(mean.cautions).toEqual([]);
  });

  it("has no film at rest", async () => {
    const rest = model === "line-film" ? { speed1: "3 m/s", speed2: "-3 m/s" } : { speed: "0 rpm" };
    expect(await film(model, rest)).toMatchObject({
      filmThickness: 0,
      lambda: 0,
      requiredViscosity: Infinity,
      cautions: cautioning("no oil is drawn"),
    });
  });

  it("allows one smooth surface, but not two", async () => {
    const { lambda, filmThickness } = await film(model, { roughness1: "0 um" });
    expectClose(lambda, filmThickness / 0.3);
    expect(await reasonFor(model, inputs(model, { roughness1: "0 um", roughness2: "0 um" }))).toContain(
      "both 0",
    );
  });
});

describe("the film models", () => {
  it.each([
    ["line-film", { lineLoad: "2000 N/mm" }, "2 GPa"],
    ["line-film", { speed1: "16 m/s", speed2: "16 m/s" }, "15 m/s"],
    ["line-film", { modulus1: "1 GPa", formula: "moes" }, "yield"],
    ["line-film", { radius2: "-20.01 mm", lineLoad: "1 N/mm", formula: "moes" }, "too thick"],
    [
      "line-film",
      { radius2: "-20.05 mm", lineLoad: "3000 N/mm", viscosity: "0.005 Pa*s", formula: "moes" },
      "too wide",
    ],
    ["gear-film", { modulus2: "1 GPa", formula: "moes" }, "yield"],
    ["gear-film", { viscosity: "1000 Pa*s" }, "too thick"],
    ["bearing-film", { modulus1: "3 GPa", formula: "moes" }, "yield"],
    ["bearing-film", { viscosity: "5000 Pa*s" }, "too thick"],
    ["gear-film", { torque: "5000 N*m" }, "2 GPa"],
    ["gear-film", { speed: "9000 rpm" }, "15 m/s"],
    ["bearing-film", { radialLoad: "30 kN" }, "2 GPa"],
    ["bearing-film", { speed: "7000 rpm" }, "15 m/s"],
  ])("%s with %j cautions about %s", async (model, changes, fragment) => {
    expect((await film(model, changes)).cautions).toEqual(cautioning(fragment));
  });

  it.each([
    ["line-film", { radius2: "-20 mm" }, "no line contact"],
    ["line-film", { radius1: "-20 mm", radius2: "-60 mm" }, "no line contact"],
    ["line-film", { radius1: "0 mm" }, "radius is 0"],
    ["gear-film", { pinionTeeth: 12 }, "interference"],
    ["gear-film", { gearTeeth: 12 }, "interference"],
    ["gear-film", { pressureAngle: "40 deg" }, "come to a point"],
    ["gear-film", { pinionTeeth: 20.5 }, "whole"],
    ["bearing-film", { rollerDiameter: "85 mm" }, "no inner ring"],
    ["bearing-film", { rollerCount: 23 }, "overlap"],
  ])("%s is invalid with %j", async (model, changes, reason) => {
    expect(await reasonFor(model, inputs(model, changes))).toContain(reason);
  });

  it("line-film is the same when both surfaces run backwards", async () => {
    expect(await film("line-film", { speed1: "-4 m/s", speed2: "-5 m/s" })).toEqual(
      await film("line-film", {}),
    );
  });

  it("gear-film is the same whichever wheel is called the pinion", async () => {
    const swapped = { pinionTeeth: 75, gearTeeth: 25, torque: "900 N*m", speed: "500 rpm" };
    const [one, other] = [await film("gear-film", {}), await film("gear-film", swapped)];
    for (const name of Object.keys(one.units)) expectClose(other[name], one[name]);
  });

  it.each([
    [13, 16],
    [14, 26],
    [15, 45],
    [16, 101],
    [17, 1309],
  ])("gear-film lets %s teeth at 20° drive at most %s", async (pinionTeeth, most) => {
    const reason = (gearTeeth) => reasonFor("gear-film", inputs("gear-film", { pinionTeeth, gearTeeth }));
    expect(await reason(most)).toBeUndefined();
    expect(await reason(most + 1)).toContain("interference");
  });

  it("gear-film accepts no gears with pointed teeth, or with a gap in the mesh", () => {
    const involute = (angle) => Math.tan(angle) - angle;
    const ratios = [];
    const tipAngles = [];
    for (let degrees = 5; degrees < 60; degrees += 0.5) {
      for (let teeth = 1; teeth <= 40; teeth++) {
        const pressureAngle = (degrees * Math.PI) / 180;
        const x = { module: 1, pinionTeeth: teeth, gearTeeth: teeth, pressureAngle, formula: "dowson" };
        const { invalid, contactRatio } = gearFilm.evaluate(x, () => {});
        if (invalid) continue;
        const atTip = Math.acos((teeth * Math.cos(pressureAngle)) / (teeth + 2));
        ratios.push(contactRatio);
        tipAngles.push(Math.PI / (2 * teeth) + involute(pressureAngle) - involute(atTip));
      }
    }
    expect(ratios.length).toBeGreaterThan(500);
    expect(Math.min(...ratios)).toBeGreaterThan(1);
    expect(Math.min(...tipAngles)).toBeGreaterThan(0);
  });
});

describe("oil", () => {
  const SHEET = {
    viscosity40: "100 cSt",
    viscosity100: "11 cSt",
    density: "870 kg/m^3",
    temperature: "80 degC",
  };

  it.each([
    [100, 11],
    [2.2, 1.05],
    [0.6, 0.3],
  ])("gives back its data sheet, %s and %s cSt", async (at40, at100) => {
    const sheet = { ...SHEET, viscosity40: `${at40} cSt`, viscosity100: `${at100} cSt` };
    expectClose((await calculate("oil", { ...sheet, temperature: "40 degC" })).kinematicViscosity, at40);
    expectClose((await calculate("oil", { ...sheet, temperature: "373.15 K" })).kinematicViscosity, at100);
  });

  it.each([
    [-21, ["outside"]],
    [-20, []],
    [150, []],
    [151, ["outside"]],
  ])("at %s °C cautions about %j", async (celsius, fragments) => {
    const { cautions } = await calculate("oil", { ...SHEET, temperature: `${celsius} degC` });
    expect(cautions).toEqual(cautioning(...fragments));
  });

  it("cautions where the viscosity leaves the chart", async () => {
    const bitumen = { viscosity40: "50000 cSt", viscosity100: "200 cSt", temperature: "-15 degC" };
    expect((await calculate("oil", { ...SHEET, ...bitumen })).cautions).toEqual(cautioning("chart ends"));
  });

  it.each([
    [{ viscosity100: "100 cSt" }, "below viscosity40"],
    [{ viscosity100: "0.1 cSt" }, "chart ends"],
    [{ temperature: "-250 degC" }, "solid"],
    [{ temperature: "-274 degC" }, "above -273.15"],
  ])("is invalid with %j", async (changes, reason) => {
    expect(await reasonFor("oil", { ...SHEET, ...changes })).toContain(reason);
  });
});
