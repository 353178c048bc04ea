// What the released models have gained, and what becomes of a name that a study and a model share.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { defineModel, gearFilm, quantity } from "../../dist/index.js";
import { expectClose, mistakesIn, rowsOf, run, scratch } from "../support.js";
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

describe("a model's input", () => {
  it.each([
    ["a constraint", { constraints: ["pinionShift <= 0.6"] }],
    ["a formula", { derived: { twice: "2 * pinionShift" } }],
    ["nothing else", {}],
  ])("binds by name where %s names it", async (_, sections) => {
    const variables = { pinionShift: { min: 0, max: 0.5, step: 0.25 } };
    const study = { model: "gear-film", parameters: GEARS, variables, outputs: ["lambda"], driver: "grid" };
    const rows = rowsOf(await run({ ...study, ...sections }), "designs");
    expect(rows.map(({ lambda }) => lambda.toFixed(2))).toEqual(["1.60", "1.98", "2.30"]);
  });

  it("binds to a derived name", async () => {
    const row = await firstRow({
      model: "gear-film",
      parameters: { ...GEARS, pinionShift: 0.3 },
      derived: { gearShift: "-pinionShift" },
    });
    expectClose(row.centreDistance, 200);
  });

  it("binds to a word that a formula reads too", async () => {
    const row = await firstRow({
      model: "oil",
      parameters: OIL,
      variables: { oilType: { values: ["PAO"] }, tank: { values: ["Steel"] } },
      derived: { price: 'oilType == "pao" and tank == "steel" ? 2 : 1' },
    });
    expect(row).toMatchObject({ oilType: "pao", tank: "Steel", price: 2 });
    expectClose(
      row.pressureViscosity,
      (await calculate("oil", { ...OIL, oilType: "pao" })).pressureViscosity,
    );
  });

  it("refuses a name of the study that is another kind of thing", async () => {
    const parameters = { ...SCREW, axialLoad: "5 kg" };
    const study = { model: "roller-screw", parameters, outputs: ["axialLoad"], driver: "grid" };
    expect(await mistakesIn(study)).toMatchObject([{ cause: expect.stringContaining("needs a force") }]);
  });
});

describe("a study's own name", () => {
  // The gears' centre distance is 4 mm · (25 + 75) / 2 = 200 mm.
  const gears = { model: "gear-film", parameters: GEARS, driver: "grid" };

  it("hides the model's output, which is then model.NAME", async () => {
    const derived = { centreDistance: "model.centreDistance + 3 mm", half: "centreDistance / 2" };
    const row = await firstRow({ ...gears, derived, constraints: ["centreDistance >= half"] });
    expect(row).toMatchObject({
      centreDistance: expect.closeTo(203),
      half: expect.closeTo(101.5),
      warnings: [],
    });
  });

  it("may feed the model whose output it hides", async () => {
    const { module: _, ...parameters } = GEARS;
    const row = await firstRow({
      ...gears,
      parameters: { ...parameters, centreDistance: "150 mm" },
      derived: { module: "2 * centreDistance / (pinionTeeth + gearTeeth)" },
    });
    expect(row).toMatchObject({ module: expect.closeTo(3), "model.centreDistance": expect.closeTo(150) });
    expect(row.warnings).toEqual([]);
  });

  it("gets a warning where a constraint reads a typed value in the output's place", async () => {
    const row = await firstRow({
      ...gears,
      parameters: { ...GEARS, lambda: 3 },
      constraints: ["lambda >= 2"],
    });
    expect(row.warnings).toContainEqual(expect.stringContaining("write model.lambda"));
  });

  it("is what a table's column, a load case and --set give", async () => {
    const study = {
      ...gears,
      parameters: { ...GEARS, centreDistance: "201 mm" },
      derived: { slack: "centreDistance - model.centreDistance" },
      outputs: ["slack"],
    };
    const file = join(scratch({ "rows.csv": "centreDistance [mm]\n202\n205\n" }), "rows.csv");
    const fromTable = rowsOf(await run({ ...study, driver: { type: "table", file } }), "designs");
    expect(fromTable).toMatchObject([{ slack: expect.closeTo(2) }, { slack: expect.closeTo(5) }]);

    const inCases = await firstRow({ ...study, cases: { cold: {}, hot: { centreDistance: "204 mm" } } });
    expect(inCases).toMatchObject({ "slack@cold": expect.closeTo(1), "slack@hot": expect.closeTo(4) });

    const set = { centreDistance: "207 mm" };
    expectClose(rowsOf(await run(study, { set }), "designs")[0].slack, 7);
    expect(await mistakesIn(gears, { set })).toMatchObject([
      { cause: '"centreDistance" is an output of gear-film' },
    ]);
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
      // At this pitch the contact fills the flank from 2200 MPa.
      const nut = { ...NUT, nutLength, allowedPressure: "2000 MPa" };
      const { staticCapacity } = await calculate("roller-screw-load", nut);
      const loaded = await calculate("roller-screw-load", {
        ...nut,
        axialLoad: `${staticCapacity} kN`,
      });
      expectClose(loaded.screwPressure, 2000, 1e-7);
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
