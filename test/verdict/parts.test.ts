// Bushes that once passed and should not have, and the wear of one part over all its load cases.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evaluateModel } from "../../dist/index.js";
import { expectClose, mistakesIn, ROOT, run } from "../support.js";

const summaryOf = async (study) => (await run({ driver: "grid", ...study })).summary;

/** The depth, in mm, that takes `volume` from a bore, by bisection on the worn crescent. */
function wornDepth(volume, { radius, length, clearance }) {
  let [low, high] = [0, Math.PI / 2];
  for (let step = 0; step < 60; step++) {
    const angle = (low + high) / 2;
    if (radius * length * clearance * (angle / Math.cos(angle) - Math.sin(angle)) < volume) low = angle;
    else high = angle;
  }
  return clearance / Math.cos(low) - clearance;
}

describe("POM at 96 % of its pv limit, in 40 °C", () => {
  const running = {
    force: "80 N",
    diameter: "20 mm",
    bushLength: "20 mm",
    wallThickness: "2 mm",
    temperature: "40 degC",
  };
  const study = (radialClearance) => ({
    model: "bushing",
    parameters: { ...running, radialClearance, speed: `${Math.PI * 0.02 * 8} m/s` },
    constraints: ["pv <= bush.pvLimit", "temperature <= bush.temperatureLimit"],
  });

  test("seizes at a close fit, and the answer gives its heat", async () => {
    const { verdict } = await summaryOf(study("0.025 mm"));
    expect(verdict.grade).toBe("failed");
    expect(verdict.reasons[0]).toMatch(/seizes.*surface at 101 degC, against a limit of 82 degC/);
  });

  test("fails its temperature limit at a loose one", async () => {
    const { verdict, limits } = await summaryOf(study("0.1 mm"));
    expect(verdict.grade).toBe("failed");
    expect(limits.map(({ name, grade }) => `${name} ${grade}`)).toEqual([
      "pressure met",
      "pv met",
      "temperature failed",
    ]);
  });
});

const BUSH = {
  diameter: "20 mm",
  bushLength: "30 mm",
  wallThickness: "2 mm",
  radialClearance: "80 um",
  distance: "100 km",
};
/** Of POM in that bush at 20 °C, under a mean load in N. */
const depthUnder = (force) => wornDepth(1.31e-6 * force * 1e5, { radius: 10, length: 30, clearance: 0.08 });

test.each([
  [{ friction: 0.2, expansion: "80e-6 1/K" }, {}, "met"],
  [{ expansion: "80e-6 1/K" }, {}, "unconfirmed"],
  [{ friction: 0.2 }, {}, "unconfirmed"],
  [{}, { speed: undefined }, "met"],
])("a material with %j for its heat, and %j, is %s", async (properties, changes, grade) => {
  const limits = { pressureLimit: "10 MPa", pvLimit: "1 MPa*m/s", temperatureLimit: "90 degC" };
  const mine = { modulus: "3 GPa", poisson: 0.4, wearFactor: "1e-6 mm^3/(N*m)", ...limits, ...properties };
  const parameters = { ...BUSH, bush: "mine", force: "100 N", speed: "0.1 m/s", ...changes };
  const study = {
    model: "bushing",
    materials: { mine },
    parameters,
    constraints: ["runningClearance >= 10 um"],
  };
  expect((await summaryOf(JSON.parse(JSON.stringify(study)))).verdict.grade).toBe(grade);
});

describe("a bush under load cases", () => {
  test("has the hot case's wear in the cold one too", async () => {
    const { verdict, best } = await summaryOf({
      model: "bushing",
      parameters: { ...BUSH, speed: "0.1 m/s" },
      cases: {
        cold: { share: "20 %", temperature: "-20 degC", force: "60 N" },
        hot: { share: "80 %", temperature: "70 degC", force: "300 N" },
      },
      constraints: ["play <= 0.25 mm"],
      outputs: ["pv"],
    });
    expect(best["play@cold"]).toBeCloseTo(0.274, 3);
    expect(verdict.reasons.join()).toMatch(/play <= 0.25 mm" is violated.*cold/);
    expectClose(best["pv@cold"], (60 / 600) * 0.1);
  });

  test.each([
    ["shares", { a: { share: 0.25, force: "40 N" }, b: { share: 0.75, force: "0 N" } }, {}, 10, 0],
    ["no shares", { a: { force: "40 N" }, b: { force: "0 N" } }, {}, 40, 0],
    ["a share of 0", { a: { share: 1, force: "40 N" }, b: { share: 0, force: "900 N" } }, {}, 40, 0],
    ["its own mean", { a: { force: "40 N" }, b: { force: "0 N" } }, { meanForce: "caseMean(force)" }, 20, 0],
    [
      "a reverse load in one",
      { a: { share: 0.5, reverseForce: "30 N" }, b: { share: 0.5, reverseForce: "0 N" } },
      { force: "40 N" },
      40,
      15,
    ],
  ])("wears alike in both, with %s", async (_, cases, derived, meanForce, reverseForce) => {
    const { best } = await summaryOf({
      model: "bushing",
      parameters: BUSH,
      cases,
      derived,
      outputs: ["play"],
    });
    const play = 0.16 + depthUnder(meanForce) + depthUnder(reverseForce);
    expectClose(best["play@a"], play, 1e-8);
    expectClose(best["play@b"], play, 1e-8);
  });

  test("wears by each case's own wear factor", async () => {
    const { best } = await summaryOf({
      model: "bushing",
      parameters: BUSH,
      cases: {
        cold: { share: 0.5, force: "60 N", bushWearFactor: "1.31e-6 mm^3/(N*m)" },
        hot: { share: 0.5, force: "100 N", bushWearFactor: "3.93e-6 mm^3/(N*m)" },
      },
      outputs: ["wearDepth"],
    });
    for (const name of ["cold", "hot"]) expectClose(best[`wearDepth@${name}`], depthUnder(30 + 150), 1e-8);
  });

  test.each([
    [{ a: { distance: "100 km" }, b: { distance: "60 km" } }, {}, /distance differs/],
    [{ a: { distance: "100 km" }, b: { distance: "60 km" } }, { meanForce: "40 N" }, undefined],
    [{ a: { reverseForce: "0 N" }, b: { force: "0 N", reverseForce: "10 N" } }, {}, /lighter side/],
    [undefined, { meanForce: "10 N", reverseForce: "30 N" }, /lighter side/],
    [undefined, { meanForce: "20 N", reverseForce: "20 N" }, undefined],
  ])("is confirmed only if its outputs tell the whole: %j and %j", async (cases, given, reason) => {
    const parameters = { ...BUSH, force: "40 N", ...given };
    const study = { model: "bushing", parameters, ...(cases && { cases }), constraints: ["play <= 1 mm"] };
    const { verdict } = await summaryOf(study);
    expect(verdict.grade).toBe(reason ? "unconfirmed" : "met");
    if (reason) expect(verdict.reasons.join()).toMatch(reason);
  });

  test.each([
    ["lognormal", "0.1 * load", /^$/],
    ["normal", "5 N", /pressure limit.*Most of those are invalid/],
  ])("may be idle in one case, under a %s load of sd %s", async (distribution, sd, reasons) => {
    const { verdict } = await summaryOf({
      model: "bushing",
      parameters: BUSH,
      cases: { idle: { load: "0 N" }, work: { load: "40 N" } },
      uncertain: { force: { distribution, mean: "load", sd } },
      constraints: [{ require: "play <= 1 mm", for: "99 %" }],
      driver: { type: "monte-carlo", samples: 1000 },
    });
    expect(verdict.reasons.join()).toMatch(reasons);
  });

  test("pools each of several bushes by itself, and each sampled part", async () => {
    const { statistics } = await summaryOf({
      models: {
        front: { use: "bushing", with: { force: "2 * load" } },
        rear: { use: "bushing", with: { force: "load" } },
      },
      parameters: BUSH,
      cases: { a: { share: 0.5, usual: "10 N" }, b: { share: 0.5, usual: "30 N" } },
      uncertain: { load: { distribution: "uniform", min: "usual", max: "2 * usual" } },
      outputs: ["front.wearDepth", "rear.wearDepth"],
      driver: { type: "monte-carlo", samples: 4000 },
    });
    expectClose(statistics["front.wearDepth@a"].max, depthUnder(80), 1e-3);
    expectClose(statistics["rear.wearDepth@b"].min, depthUnder(20), 1e-3);
  });
});

describe("a carriage under load cases", () => {
  const sizes = {
    bushSpacing: "120 mm",
    rodSpacing: "100 mm",
    rodLength: "500 mm",
    stroke: "300 mm",
    speed: "0.1 m/s",
  };
  const bestOf = async (cases) =>
    (
      await summaryOf({
        model: "carriage",
        parameters: { ...BUSH, ...sizes, mass: "0 kg" },
        cases,
        outputs: ["playZ", "meanForce", "pv"],
      })
    ).best;

  test("wears the two sides of its bushes by the cases that load each, and heats by its own", async () => {
    const best = await bestOf({
      down: { share: 0.25, forceZ: "-400 N" },
      up: { share: 0.75, forceZ: "80 N" },
    });
    for (const name of ["down", "up"]) {
      expectClose(best[`playZ@${name}`], 0.16 + depthUnder(25) + depthUnder(15), 1e-8);
      expectClose(best[`meanForce@${name}`], 40);
    }
    expectClose(best["pv@up"], (20 / 600) * 0.1);
  });

  test("wears by each case's own wear factor, and keeps its mean load", async () => {
    const best = await bestOf({
      cold: { share: 0.5, forceZ: "-400 N", bushWearFactor: "1.31e-6 mm^3/(N*m)" },
      hot: { share: 0.5, forceZ: "-400 N", bushWearFactor: "3.93e-6 mm^3/(N*m)" },
    });
    expectClose(best["playZ@cold"], 0.16 + depthUnder(200), 1e-8);
    expectClose(best["meanForce@cold"], 100);
  });

  test("without shares takes the greatest load on each side", async () => {
    const best = await bestOf({ down: { forceZ: "-400 N" }, up: { forceZ: "80 N" } });
    expectClose(best["playZ@up"], 0.16 + depthUnder(100) + depthUnder(20), 1e-8);
  });

  test("that jams in one case names it", async () => {
    const cases = { near: { driveY: "0 mm" }, far: { driveY: "400 mm" } };
    const { verdict } = await summaryOf({
      model: "carriage",
      parameters: { ...BUSH, ...sizes, mass: "1 kg" },
      cases,
    });
    expect(verdict.reasons[0]).toMatch(/jams.*in the case far.*jamming is 2.01/);
  });
});

test("a roller screw without grip is not confirmed, though it has no drift", async () => {
  const parameters = {
    workingStarts: -8,
    diameterRatio: 3,
    pitch: "2 mm",
    screwDiameter: "12 mm",
    friction: 0.02,
  };
  const { verdict, best } = await summaryOf({
    model: "roller-screw",
    parameters,
    constraints: ["drift <= 1 %"],
  });
  expect(best.drift).toBe(0);
  expect([verdict.grade, verdict.reasons[0]]).toEqual(["unconfirmed", expect.stringContaining("no grip")]);
});

test("a screw's threads and a bearing may be unloaded, and a press fit not too hot", async () => {
  const outputsOf = async (model, inputs) => (await evaluateModel(model, inputs)).outputs;
  const screw = {
    screwDiameter: "21 mm",
    diameterRatio: 3,
    pitch: "1 mm",
    rollers: 9,
    nutLength: "40 mm",
    nutOuterDiameter: "50 mm",
  };
  const idle = await outputsOf("roller-screw-load", { ...screw, axialLoad: "0 N" });
  expect(idle).toMatchObject({ screwPressure: 0, threadForce: 0, deflection: 0, flankUse: 0 });
  expectClose(
    idle.staticCapacity,
    (await outputsOf("roller-screw-load", { ...screw, axialLoad: "8 kN" })).staticCapacity,
    1e-8,
  );
  const bearing = {
    element: "ball",
    dynamicRating: "55 kN",
    fatigueLimit: "1 kN",
    speed: "900 rpm",
    pitchDiameter: "70 mm",
    kinematicViscosity: "30 cSt",
  };
  expect((await outputsOf("bearing-life", { ...bearing, load: "0 N" })).life).toBe(Infinity);
  const seat = {
    diameter: "20 mm",
    bushLength: "20 mm",
    wallThickness: "2 mm",
    interference: "0.2 mm",
    housingDiameter: "40 mm",
  };
  expect((await evaluateModel("press-fit", { ...seat, temperature: "90 degC" })).cautions).toEqual([
    expect.stringContaining("temperature limit"),
  ]);
});

test("a mistake in a carriage's input is the only one, though its requirements cannot be built", async () => {
  const text = readFileSync(join(ROOT, "studies/linear-guide.yaml"), "utf8").replace("500 mm", "500");
  expect(await mistakesIn(text)).toHaveLength(1);
});
