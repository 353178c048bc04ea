// What the released models have gained, and that a study which uses the same words for itself keeps its meaning.
import { describe, expect, it } from "vitest";
import { defineModel, gearFilm, quantity } from "../../dist/index.js";
import { expectClose, rowsOf, run } from "../support.js";
import { calculate, cautioning, reasonFor } from "./rows.js";

const FILM = {
  viscosity: "50 cP",
  pressureViscosity: "20 1/GPa",
  roughness1: "0.2 um",
  roughness2: "0.2 um",
};
const GEARS = {
  ...FILM,
  module: "4 mm",
  faceWidth: "50 mm",
  pinionTeeth: 25,
  gearTeeth: 75,
  torque: "300 Nm",
  speed: "1500 rpm",
};
const ROLLS = {
  ...FILM,
  radius1: "20 mm",
  radius2: "20 mm",
  speed1: "2 m/s",
  speed2: "2 m/s",
  lineLoad: "200 N/mm",
};
const SCREW = { workingStarts: 5, diameterRatio: 3, screwDiameter: "20 mm", pitch: "1 mm" };
const OIL = { viscosity40: "100 cSt", viscosity100: "11 cSt", density: "850 kg/m^3", temperature: "80 degC" };
const NUT = {
  axialLoad: "10 kN",
  screwDiameter: "21 mm",
  diameterRatio: 3,
  pitch: "0.4 mm",
  rollers: 9,
  nutLength: "1.2 mm",
  nutOuterDiameter: "50 mm",
};

async function firstRow(study) {
  const result = await run({ driver: "grid", ...study });
  return { ...rowsOf(result, "designs")[0], warnings: result.summary.warnings };
}

describe("a study's own name", () => {
  it("is not taken for a shift, and the study is told so", async () => {
    const row = await firstRow({
      model: "gear-film",
      parameters: { ...GEARS, pinionShift: "3 mm" },
      derived: { centreDistance: "200 mm + pinionShift" },
      outputs: ["lambda", "centreDistance"],
    });
    expectClose(row.lambda, (await calculate("gear-film", GEARS)).lambda, 1e-12);
    expectClose(row.centreDistance, 203);
    expect(row.warnings).toEqual([expect.stringContaining("pinionShift is a name of the study's own")]);
  });

  it("is taken for a shift in a study that reads centreDistance", async () => {
    const row = await firstRow({
      model: "gear-film",
      parameters: { ...GEARS, pinionShift: 0.3 },
      derived: { gearShift: "-pinionShift" },
      outputs: ["lambda", "centreDistance"],
    });
    expectClose(
      row.lambda,
      (await calculate("gear-film", { ...GEARS, pinionShift: 0.3, gearShift: -0.3 })).lambda,
    );
    expectClose(row.centreDistance, 200);
  });

  it("may be axialLoad and driveTorque, of any sign and unit", async () => {
    const derived = { driveTorque: "axialLoad * 2" };
    const row = await firstRow({
      model: "roller-screw",
      parameters: { ...SCREW, axialLoad: "-5 kg" },
      derived,
    });
    expect(row).toMatchObject({ kpf: expect.closeTo(5), driveTorque: -10, warnings: [] });
    expect(row).not.toHaveProperty("loweringTorque");
  });

  it("may be close to an added input", async () => {
    const row = await firstRow({ model: "roller-screw", parameters: SCREW, derived: { axialLoad2: "2 kN" } });
    expect(row.axialLoad2).toBe(2);
  });

  it("may be oilType, with words that are also types or materials", async () => {
    const row = await firstRow({
      model: "oil",
      parameters: OIL,
      variables: { oilType: { values: ["PAO"] }, tank: { values: ["Steel"] } },
      derived: { price: 'oilType == "pao" and tank == "steel" ? 2 : 1' },
    });
    expect(row).toMatchObject({ oilType: "PAO", tank: "Steel", price: 2 });
    expectClose(row.pressureViscosity, (await calculate("oil", OIL)).pressureViscosity);
  });

  it("may be cycles, year, temperature, steel or pom", async () => {
    const parameters = { cycles: 4, year: 2, temperature: "9 kg", steel: 3, pom: "steel" };
    const derived = {
      travel: "2 mm*cycles * year * pom",
      load: "temperature",
      turnsDone: "30 cycles/min * (2 s)",
    };
    const guide = { force: "1 kN", diameter: "40 mm", radialClearance: "0.05 mm" };
    const row = await firstRow({ model: "guide", parameters: { ...guide, ...parameters }, derived });
    expect(row).toMatchObject({ travel: expect.closeTo(48), load: 9, turnsDone: expect.closeTo(1) });
  });

  it("may be the bushFriction of a user's model with a material", async () => {
    const model = defineModel({
      name: "mine",
      summary: "",
      inputs: {
        bush: { kind: "material", description: "", default: "dk6" },
        bushFriction: quantity("", "", { default: 0.5 }),
      },
      outputs: { drag: quantity("", "") },
      evaluate: (x) => ({ drag: x.bushFriction }),
    });
    expect((await firstRow({ model })).drag).toBe(0.5);
  });
});

it("gear-film's evaluate needs no shifts", () => {
  const surfaces = {
    modulus1: 2e11,
    modulus2: 2e11,
    poisson1: 0.3,
    poisson2: 0.3,
    roughness1: 1e-7,
    roughness2: 0,
  };
  const oil = {
    viscosity: 0.05,
    pressureViscosity: 2e-8,
    requiredLambda: 3,
    formula: "dowson",
    speedBasis: "mean",
  };
  const gears = {
    module: 0.004,
    faceWidth: 0.05,
    pinionTeeth: 25,
    gearTeeth: 75,
    pressureAngle: 0.35,
    torque: 300,
    speed: 150,
  };
  expectClose(gearFilm.evaluate({ ...surfaces, ...oil, ...gears }, () => {}).centreDistance, 0.2);
});

it("a stroke and a rate give a distance", async () => {
  const derived = { path: "2 * (100 mm) * (30 cycles/min) * (2 years)" };
  expectClose((await firstRow({ derived, units: { path: "km" } })).path, 6e-3 * 60 * 24 * 365.25 * 2);
});

describe("formula: moes", () => {
  it("is that of rigid bodies, 6·η·u·ρ/q, under a vanishing load and pressure coefficient", async () => {
    const light = { ...ROLLS, lineLoad: "1 N/m", pressureViscosity: "0.001 1/GPa" };
    const { filmThickness } = await calculate("line-film", { ...light, viscosity: "1 cP", formula: "moes" });
    expectClose(filmThickness, 6 * 1e-3 * 2 * 0.01 * 1e6, 1e-4);
  });

  it.each([
    ["line-film", { ...ROLLS, modulus1: "3 GPa", lineLoad: "20 N/mm" }],
    ["gear-film", { ...GEARS, torque: "1 Nm", pinionShift: 0.6, gearShift: -0.6 }],
  ])("takes over from a power law that %s cautions about", async (model, inputs) => {
    expect((await calculate(model, inputs)).cautions).toEqual(cautioning("formula: moes"));
    const { requiredViscosity, cautions } = await calculate(model, { ...inputs, formula: "moes" });
    expect(cautions).toEqual([]);
    const again = await calculate(model, {
      ...inputs,
      formula: "moes",
      viscosity: `${requiredViscosity} Pa*s`,
    });
    expectClose(again.lambda, 3);
  });
});

it.each([
  [{ pinionShift: 1.9 }, "come to a point"],
  [{ pinionShift: -0.9, gearShift: -1.5 }, "too far below 0"],
  [{ pinionShift: -0.7 }, "interference"],
])("gear-film is invalid with %j", async (shifts, fragment) => {
  expect(await reasonFor("gear-film", { ...GEARS, ...shifts })).toContain(fragment);
});

it("roller-screw's torque does the work of its load, over the efficiency", async () => {
  const y = await calculate("roller-screw", { ...SCREW, workingStarts: 2, axialLoad: "1 kN" });
  expectClose(2 * Math.PI * y.driveTorque * y.meshEfficiency, Math.abs(y.kpf));
});

it.each([
  [{ workingStarts: -2, friction: 0.001 }, [Infinity, 0]],
  [{ workingStarts: -3 }, [0, 0]],
])("roller-screw's torques with %j are %j", async (changes, torques) => {
  const y = await calculate("roller-screw", { ...SCREW, ...changes, axialLoad: "1 kN" });
  expect([y.driveTorque, y.loweringTorque]).toEqual(torques);
});

describe("roller-screw-load", () => {
  it.each(["1.2 mm", "40 mm", "4000 mm"])(
    "reaches allowedPressure at staticCapacity, in a nut of %s",
    async (nutLength) => {
      const { staticCapacity } = await calculate("roller-screw-load", { ...NUT, nutLength });
      const loaded = await calculate("roller-screw-load", {
        ...NUT,
        nutLength,
        axialLoad: `${staticCapacity} kN`,
      });
      expectClose(loaded.screwPressure, 4200, 1e-7);
    },
  );

  it("counts the three threads of 1.2 mm at a pitch of 0.4 mm", async () => {
    const { threadForce, loadFactor } = await calculate("roller-screw-load", NUT);
    expectClose(threadForce / loadFactor, 1e4 / (3 * 9 * Math.SQRT1_2));
  });

  it.each([
    [{ rollers: 13 }, "do not fit"],
    [{ nutOuterDiameter: "35 mm" }, "no wall"],
    [{ nutLength: "0.3 mm" }, "one pitch"],
  ])("is invalid with %j", async (changes, fragment) => {
    expect(await reasonFor("roller-screw-load", { ...NUT, ...changes })).toContain(fragment);
  });
});
