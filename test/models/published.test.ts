// The comparisons of docs/methods/validation.md. Each holds our error against the published figure to the one stated there.
import { describe, expect, it } from "vitest";
import { logMoesFilm } from "../../src/models/laws/moes.js";
import { expectClose } from "../support.js";
import { calculate } from "./rows.js";

function expectError(ours, published, percent, within = 0.06) {
  expect(Math.abs(100 * (ours / published - 1) - percent), `${ours} against ${published}`).toBeLessThan(
    within,
  );
}

const SMOOTH = { roughness1: "0.01 um", roughness2: "0.01 um" };
const rolling = (speed) => ({ speed1: `${speed} m/s`, speed2: `${speed} m/s`, ...SMOOTH });
/** Two bodies whose E′ is this many GPa. */
const pairOf = (modulus) => ({
  modulus1: `${modulus} GPa`,
  modulus2: `${modulus} GPa`,
  poisson1: 0,
  poisson2: 0,
});
/** The oil that gives these U and G at 1 m/s, a radius of 10 mm and an E′ of 200 GPa. */
const oilFor = (speedGroup, materialsGroup) => ({
  ...rolling(1),
  ...pairOf(200),
  viscosity: `${speedGroup * 200e9 * 0.01} Pa*s`,
  pressureViscosity: `${materialsGroup / 200} 1/GPa`,
});

describe("point-film", () => {
  it("against the film that Mourier et al. (2006) measured", async () => {
    const ball = {
      radiusX1: "12.5 mm",
      force: "15 N",
      viscosity: "0.25 Pa*s",
      pressureViscosity: "22 1/GPa",
    };
    const { centralFilm } = await calculate("point-film", { ...ball, ...pairOf(110), ...rolling(0.09) });
    expectError(centralFilm, 0.211, 5.5, 0.5);
  });

  it.each([
    [0.00501, 0.013],
    [0.1012, 0.1025],
    [1.0505, 0.4796],
  ])("against the film that Ploss measured at %f m/s", async (speed, measured) => {
    const { centralFilm } = await calculate("point-film", {
      ...rolling(speed),
      radiusX1: "9.525 mm",
      force: "50 N",
      modulus2: "70 GPa",
      poisson2: 0.22,
      viscosity: "0.07335 Pa*s",
      pressureViscosity: "24.354 1/GPa",
    });
    expectError(centralFilm, measured, -5, 7);
  });

  // At a ratio of the radii of 1.8365, Hertz's ellipse is 1.5 times as wide as long.
  it.each([
    [1, 10, 3.367e-6, 4.4],
    [1.5, 18.365, 4.565e-6, -0.3],
  ])("against Hamrock and Dowson's (1977) solution at k = %f", async (k, across, published, error) => {
    const body = { radiusX1: "10 mm", radiusY1: `${across} mm`, force: `${1.106e-7 * 200e9 * 1e-4} N` };
    const y = await calculate("point-film", { ...body, ...oilFor(1.683e-12, 4522) });
    expectClose(y.halfWidthY / y.halfWidthX, k, 1e-3);
    expectError(y.filmThickness / 1e4, published, error, 0.1);
  });
});

it.each([
  [8.94e-5, 0.07364, 2.6],
  [8.94e-4, 0.005518, 1.5],
])("line-film against Venner and Bos (1994) at W = %f", async (loadGroup, published, error) => {
  const inputs = {
    radius1: "20 mm",
    radius2: "20 mm",
    lineLoad: `${loadGroup * 2e9} N/m`,
    ...oilFor(1e-11, 4730),
  };
  // h·R/b², with b²/R² = 8W/π.
  const scaled = ({ filmThickness }) => filmThickness / 1e4 / ((8 * loadGroup) / Math.PI);
  expectError(scaled(await calculate("line-film", inputs)), published, error);
  expect(scaled(await calculate("line-film", { ...inputs, speedBasis: "sum" })) / published).toBeGreaterThan(
    1.645,
  );
});

it("Moes's film at M = 17.97 and L = 11.826", () => {
  expectClose(Math.exp(logMoesFilm({ load: Math.log(17.97), lubricant: Math.log(11.826) })), 5.704, 1e-4);
});

it("gear-film against GEARpie, for FZG type C", async () => {
  const y = await calculate("gear-film", {
    module: "4.5 mm",
    pinionTeeth: 16,
    gearTeeth: 24,
    pinionShift: 0.1817,
    gearShift: 0.1715,
    faceWidth: "14 mm",
    torque: "200 N*m",
    speed: "1500 rpm",
    modulus1: "206 GPa",
    modulus2: "206 GPa",
    viscosity: "13.28 mPa*s",
    pressureViscosity: "20.47 1/GPa",
    formula: "dowson",
    ...SMOOTH,
  });
  expectClose(y.centreDistance, 91.5, 5e-5);
  expectClose(y.contactRatio, 1.46, 2e-3);
  expectClose(y.contactPressure, 1442.5, 5e-4);
  expectError(y.filmThickness, 0.13, -7, 0.5);
});

it.each([
  ["mineral-gear", 43.9, 16.8, 14.0],
  ["pao", 60.4, 12.8, 10.5],
  ["ester", 56.1, 11.4, 10.4],
  ["pag", 78.9, 10.5, undefined],
])(
  "oil of the type %s against Martins (2015) and Fernandes (2015)",
  async (oilType, cSt, martins, fernandes) => {
    // The coefficient depends on the viscosity alone, which at 40 °C is the one given.
    const sheet = {
      viscosity40: `${cSt} cSt`,
      viscosity100: "8 cSt",
      density: "850 kg/m^3",
      temperature: "40 degC",
    };
    const { pressureViscosity } = await calculate("oil", { ...sheet, oilType });
    expectError(pressureViscosity, martins, 0, 0.35);
    if (fernandes) expectError(pressureViscosity, fernandes, 15.6, 6);
  },
);

it("bushing against Shigley's example 12-7", async () => {
  const { life } = await calculate("bushing", {
    force: "3114 N",
    diameter: "25.4 mm",
    bushLength: "25.4 mm",
    wallThickness: "3 mm",
    radialClearance: "12.5 um",
    bush: "bronze-solid-lubricant",
    bushFriction: 0.03,
    bushWearFactor: "1.571e-8 mm^3/(N*m)",
    speed: "0.1676 m/s",
    allowedWear: "0.127 mm",
  });
  expectError(life, 2180, -2.1, 0.1);
});

it("guide, which never beds in, gives two fifths of the life in Shigley's example 12-7", async () => {
  const { life } = await calculate("guide", {
    force: "3114 N",
    diameter: "25.4 mm",
    bushLength: "25.4 mm",
    radialClearance: "12.5 um",
    bush: "bronze-solid-lubricant",
    // With m = 1 and a vanishing τ0, its wear law is Archard's, with k = friction/(B·τ0).
    bushWearExponent: 1,
    bushWearThreshold: "1 Pa",
    bushWearResistance: 0.09 / 1.571e-17,
    wearRateIndex: 0,
    speed: "0.1676 m/s",
    allowedWear: "0.127 mm",
  });
  // The independent figure leaves the bronze's modulus open, and 10 % more of it takes 3 % off the life.
  expectClose(life, 857, 0.03);
});

it("bushing's peak pressure on the paper's case is 1.5 % above full elasticity's", async () => {
  const { contactPressure } = await calculate("bushing", {
    force: "1000 N",
    diameter: "40 mm",
    bushLength: "100 mm",
    wallThickness: "2 mm",
    radialClearance: "0.05 mm",
    bush: "dk6",
  });
  expect(contactPressure).toBeCloseTo(2.62, 2);
  expectError(contactPressure, 2.58, 1.5, 0.2);
});

it.each([
  ["0.05 mm", 6953, 1363],
  ["0.1 mm", 6767, 545],
])("bushing and guide on the paper's case, at %s", async (radialClearance, bedded, kept) => {
  const part = {
    force: "1000 N",
    diameter: "40 mm",
    bushLength: "100 mm",
    allowedWear: "0.5 mm",
    bush: "dk6",
  };
  const { frictionPath } = await calculate("bushing", { ...part, radialClearance, wallThickness: "2 mm" });
  expectClose(frictionPath, bedded, 1e-3);
  expectClose((await calculate("guide", { ...part, radialClearance })).frictionPath, kept, 1e-3);
});

it("roller-screw reaches Rollvis's efficiency at a friction of 0.06", async () => {
  const screw = {
    workingStarts: 5,
    diameterRatio: 3,
    screwDiameter: "12 mm",
    pitch: "1 mm",
    frictionBasis: "plain",
  };
  const efficiencyAt = async (friction) =>
    (await calculate("roller-screw", { ...screw, friction })).meshEfficiency;
  expectClose(await efficiencyAt(0.06), 0.885, 0, 0.005);
  expectClose(await efficiencyAt(0.15), 0.74, 0, 0.005);
});
