import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bushing } from "../../dist/index.js";
import { bushing as unchecked } from "../../src/models/bushing.js";
import { expectClose, mistakesIn, rowsOf, run } from "../support.js";
import { between, calculate, cautioning, logBetween, reasonFor, SEEDED } from "./rows.js";

const STEEL = { baseModulus: 210e9, basePoisson: 0.3, housingModulus: 210e9, housingPoisson: 0.3 };

/** In SI, down to a micronewton and a nanometre of clearance. */
const anyBush = fc
  .record({
    force: logBetween(1e-6, 3e4),
    diameter: between(0.005, 0.1),
    bushLength: between(0.005, 0.1),
    wallThickness: between(5e-4, 5e-3),
    radialClearance: logBetween(1e-9, 5e-4),
    allowedWear: logBetween(1e-9, 5e-4),
    bushModulus: logBetween(5e8, 1e11),
    bushPoisson: between(0.2, 0.5),
    tiltShare: fc.oneof(fc.constant(0), logBetween(1e-8, 1)),
  })
  .map((x) => ({
    ...STEEL,
    ...x,
    tilt: (x.tiltShare * 2 * x.radialClearance) / x.bushLength,
    temperature: 293.15,
    swelling: 0,
    bushWearFactor: 1e-15,
    bushFriction: 0.2,
  }));

const evaluate = (x) => bushing.evaluate(x, () => {});
const holds = (...parts) => fc.assert(fc.property(...parts), { ...SEEDED, numRuns: 500 });

describe("for any bush", () => {
  it("wear inverts frictionPath", () => {
    holds(anyBush, (x) => {
      expectClose(evaluate({ ...x, distance: evaluate(x).frictionPath }).wear, x.allowedWear, 1e-6);
      expect(evaluate({ ...x, distance: 0 }).wear).toBe(0);
    });
  });

  it("the results are continuous as the tilt goes to 0", () => {
    holds(anyBush, logBetween(1e-15, 0.1), (x, share) => {
      const straight = evaluate({ ...x, tilt: 0, distance: 1e5 });
      const tilted = evaluate({ ...x, tilt: (share * straight.deflection) / x.bushLength, distance: 1e5 });
      for (const name of ["contactPressure", "frictionPath", "wornPressure", "frictionForce", "wear"]) {
        expectClose(tilted[name], straight[name], share + 1e-9);
      }
    });
  });

  it("no load gives no wear and no heat, and the play of a new bush", () => {
    holds(anyBush, (x) => {
      const y = evaluate({ ...x, force: 0, tilt: x.tilt / 2, speed: 1, distance: 1e6 });
      expect(y).toMatchObject({
        wear: 0,
        wearDepth: 0,
        contactPressure: 0,
        frictionForce: 0,
        frictionPath: Infinity,
      });
      expect([y.play, y.surfaceTemperature]).toEqual([2 * x.radialClearance, x.temperature]);
    });
  });

  it("the two sides wear alike, whatever the present load", () => {
    holds(anyBush, logBetween(1e-3, 1e3), logBetween(1e-3, 1e3), (x, one, other) => {
      const y = evaluate({ ...x, distance: 1e5, meanForce: one, reverseForce: other });
      const turned = evaluate({
        ...x,
        force: 2 * x.force,
        distance: 1e5,
        meanForce: other,
        reverseForce: one,
      });
      expect(turned.wearDepth).toBe(y.wearDepth);
      expectClose(turned.play, y.play, 1e-14);
    });
  });

  it("the pressures carry the load, and fall as it beds in", () => {
    holds(anyBush, (x) => {
      const y = evaluate(x);
      // A cosine over half the bore is the most even pressure that there can be.
      expect(y.wornPressure).toBeGreaterThan((4 / Math.PI) * y.meanPressure * (1 - 1e-9));
      expect(y.wornPressure).toBeLessThan(y.contactPressure);
      expect(y.frictionForce / (0.2 * x.force)).toBeGreaterThan(1 - 1e-9);
      expect(y.frictionForce / (0.2 * x.force)).toBeLessThan(4 / Math.PI + 1e-9);
    });
  });

  it("a duty cycle worn case after case equals its meanForce", () => {
    holds(anyBush, between(0.05, 1), between(0.05, 0.95), (x, lightShare, share) => {
      const whole = evaluate(x).frictionPath;
      const light = { ...x, meanForce: lightShare * x.force };
      const wornFirst = evaluate({ ...light, distance: share * whole }).wear;
      // The heavy case goes on from the distance at which it would itself have worn so far.
      const start = evaluate({ ...x, allowedWear: wornFirst }).frictionPath;
      const inTurn = evaluate({ ...x, distance: start + (1 - share) * whole }).wear;
      const meanForce = (share * lightShare + 1 - share) * x.force;
      expectClose(evaluate({ ...x, meanForce, distance: whole }).wear, inTurn, 1e-6);
    });
  });
});

it("a long block of rows, whose bed is tabulated, agrees with single rows", () => {
  holds(anyBush, logBetween(7e10, 2e11), (x, housingModulus) => {
    const block = { varying: ["force"] };
    for (const force of [0, x.force, 1.01 * x.force]) {
      const row = { ...x, housingModulus, force };
      expectClose(
        unchecked.evaluate(row, () => {}, block).contactPressure,
        evaluate(row).contactPressure,
        1e-8,
      );
    }
  });
});

it.each([{}, { diameter: { distribution: "uniform", min: "10 mm", max: "30 mm" } }])(
  "sampled parts are those of eval, with %j",
  async (more) => {
    const { force: _, diameter, ...rest } = PART;
    const parameters = more.diameter ? rest : { ...rest, diameter };
    const uncertain = { force: { distribution: "uniform", min: "10 N", max: "900 N" }, ...more };
    const driver = { type: "monte-carlo", samples: 5000 };
    const result = await run({
      model: "bushing",
      parameters,
      uncertain,
      outputs: ["contactPressure"],
      driver,
    });
    for (const row of rowsOf(result, "samples").slice(-5)) {
      const single = await calculate("bushing", {
        ...PART,
        force: `${row.force} N`,
        diameter: `${row.diameter ?? 20} mm`,
      });
      expectClose(row.contactPressure, single.contactPressure, 1e-8);
    }
  },
);

const PART = {
  force: "500 N",
  diameter: "20 mm",
  bushLength: "25 mm",
  wallThickness: "2 mm",
  radialClearance: "0.05 mm",
};

it("tends to Hertz's pressure under a tiny load", async () => {
  const { contactPressure } = await calculate("bushing", { ...PART, force: "0.0001 N" });
  const modulus = 1 / ((1 - 0.35 ** 2) / 2620 + (1 - 0.3 ** 2) / 210000);
  expectClose(contactPressure, Math.sqrt(((0.0001 / 25) * modulus * 0.05) / (Math.PI * 10 ** 2)), 1e-3);
});

it("never wears out at a wear factor of 0", async () => {
  const y = await calculate("bushing", { ...PART, bushWearFactor: "0 mm^3/(N*m)", distance: "9 km" });
  expect([y.frictionPath, y.wear]).toEqual([Infinity, 0]);
});

it.each([
  [{ temperature: "80 degC", radialClearance: "0.01 mm" }, "seizes"],
  [{ swelling: "2 %" }, "seizes"],
  [{ tilt: "6 mrad" }, "binds"],
  [{ tilt: "-6 mrad" }, "binds"],
  [{ allowedWear: "2.1 mm" }, "wallThickness"],
])("is invalid with %j", async (changes, fragment) => {
  expect(await reasonFor("bushing", { ...PART, ...changes })).toContain(fragment);
});

it.each([
  [{ force: "3500 N" }, "pressure limit"],
  [{ speed: "0.11 m/s", cooling: "1 W/K" }, "pv limit"],
  [{ speed: "0.1 m/s", radialClearance: "0.1 mm" }, "temperature limit"],
  [{ bush: "bronze-solid-lubricant", force: "50 N", speed: "0.51 m/s" }, "speed limit"],
  [{ force: "3000 N", radialClearance: "0.8 mm" }, "four times"],
  [{ base: "aluminium" }, "not steel"],
  [{ base: "steel-45", speed: "0.01 m/s" }, "leaves out the heat"],
  [{ temperature: "83 degC" }, "temperature limit"],
  [{ distance: "5000 km" }, "worn through"],
])("with %j cautions about %s", async (changes, fragment) => {
  expect((await calculate("bushing", { ...PART, ...changes })).cautions).toEqual(cautioning(fragment));
});

describe("the heat of friction", () => {
  /** igus's rule, for lengths in mm. */
  function riseByMakersRule(power, diameter, length, wall) {
    const area = Math.PI * diameter * length * 1e-6;
    return power / (area * ((0.5 * 0.24) / (wall * 1e-3) + (0.042 * 46) / (2 * length * 1e-3)));
  }
  async function riseOf(diameter, length, wall) {
    const sizes = { diameter: `${diameter} mm`, bushLength: `${length} mm`, wallThickness: `${wall} mm` };
    const running = { force: "200 N", speed: "0.25 m/s", radialClearance: "0.3 mm" };
    return (await calculate("bushing", { ...sizes, ...running })).surfaceTemperature - 20;
  }

  it("is 66.6 K in a POM bush for which the makers' rule gives 68 K", async () => {
    expect(await riseOf(20, 25, 2)).toBeCloseTo(66.6, 1);
    expect(riseByMakersRule(0.21 * 200 * 0.25, 20, 25, 2)).toBeCloseTo(68, 0);
  });

  it.each([
    [10, 10, 1],
    [16, 30, 1.5],
    [40, 40, 2],
    [60, 60, 2.5],
  ])("is 0.90 to 1.21 of that rule's at %d by %d by %d mm", async (...sizes) => {
    const ratio = (await riseOf(...sizes)) / riseByMakersRule(0.21 * 200 * 0.25, ...sizes);
    expect(ratio).toBeGreaterThan(0.9);
    expect(ratio).toBeLessThan(1.21);
  });

  it("leaves by a given cooling", async () => {
    const y = await calculate("bushing", { ...PART, speed: "0.1 m/s", cooling: "0.5 W/K" });
    expectClose(y.surfaceTemperature, 20 + (0.21 * 500 * 0.1) / 0.5);
    expect(y.restClearance).toBe(0.05);
  });

  it("takes the material's swelling, unless the study gives its own", async () => {
    const closure = (1.4 * 10 * (144 - 100)) / (100 + 0.2 * 144);
    const clearanceWith = async (more) =>
      (await calculate("bushing", { ...PART, bush: "pa6", ...more })).restClearance;
    expectClose(await clearanceWith({}), 0.05 - 0.003 * closure);
    expectClose(await clearanceWith({ swelling: 0 }), 0.05);
  });
});

describe("a property that the material lacks", () => {
  const study = (parameters, outputs) => ({
    model: "bushing",
    materials: { mine: { modulus: "3 GPa", poisson: 0.4, wearFactor: "1e-6 mm^3/(N*m)" } },
    parameters: { ...PART, bush: "mine", ...parameters },
    outputs,
    driver: "grid",
  });

  it("is not asked for where it has no effect", async () => {
    const result = await run(study({ temperature: "68 degF", base: "steel-45" }, ["frictionPath"]));
    expect(rowsOf(result, "designs")[0].frictionPath).toBeGreaterThan(0);
  });

  it.each([
    [{ temperature: "40 degC" }, ["frictionPath"], '"mine" has no expansion', "bushExpansion"],
    [{}, ["frictionForce"], '"mine" has no friction', "bushFriction"],
    [{ speed: "1 mm/s" }, ["surfaceTemperature"], '"mine" has no friction', "bushFriction"],
    [{}, [], '"mine" has no friction', "bushFriction"],
    [{ bush: "steel" }, ["frictionPath"], '"steel" has no wearFactor', "bushWearFactor"],
  ])("is asked for with %j and the outputs %j", async (parameters, outputs, cause, mend) => {
    expect(await mistakesIn(study(parameters, outputs))).toMatchObject([
      { cause: expect.stringContaining(cause), mend: expect.stringContaining(mend) },
    ]);
  });
});
