import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { depthAfter, distanceToWear } from "../../src/models/laws/wear.js";
import { expectClose, readCsv } from "../support.js";
import { between, calculate, cautioning, inputsOf, REFERENCE, reasonFor, SEEDED } from "./rows.js";

const PLAIN = { force: "1000 N", diameter: "40 mm", radialClearance: "0.05 mm" };
const guide = (changes) => calculate("guide", { ...PLAIN, ...changes });

const anyGuide = fc.record({
  force: between(1500, 6000).map((value) => `${value} N`),
  diameter: between(20, 50).map((value) => `${value} mm`),
  radialClearance: between(0.03, 0.15).map((value) => `${value} mm`),
  contact: fc.constantFrom("one-point", "exact"),
  bushWearExponent: fc.oneof(fc.constant(1), between(0.2, 3)),
  wearRateIndex: fc.constantFrom(0, 1e-13, 0.0019, 0.01),
});

describe("guide", () => {
  it("reproduces 23 of the paper's 24 cells within 0.3 %", async () => {
    const cells = readCsv(join(REFERENCE, "guide-paper-table.csv"));
    const missed = [];
    for (const { "frictionPath [km]": printed, ...given } of cells) {
      const { frictionPath } = await calculate("guide", inputsOf(given));
      if (Math.abs(frictionPath / printed - 1) > 0.003) missed.push([printed, Math.round(frictionPath)]);
    }
    expect(cells).toHaveLength(24);
    expect(missed).toEqual([[8918, 9685]]);
  });

  it("lasts about 11 times as long with the printed wear resistance", async () => {
    const { frictionPath } = await guide({ bush: "dk6-printed" });
    expectClose(frictionPath / 1364, 11, 0.02);
  });

  it("gives life only with a speed, and wear only with a distance", async () => {
    expect(Object.keys((await guide({})).units)).not.toContain("life");
    expect(Object.keys((await guide({})).units)).not.toContain("wear");
    const { life, frictionPath, wear } = await guide({ speed: "2 km/h", distance: "0 km" });
    expectClose(life, frictionPath / 2);
    expect(wear).toBe(0);
  });

  it("has a wear that inverts frictionPath", async () => {
    const property = fc.asyncProperty(anyGuide, between(0.01, 1), async (inputs, depth) => {
      const { frictionPath } = await guide({ ...inputs, allowedWear: `${depth} mm` });
      expectClose((await guide({ ...inputs, distance: `${frictionPath} km` })).wear, depth, 1e-8);
    });
    await fc.assert(property, SEEDED);
  });

  it("has a life that falls as the load rises", async () => {
    const property = fc.asyncProperty(anyGuide, between(1.001, 2), async (inputs, factor) => {
      const heavier = await guide({ ...inputs, force: `${Number.parseFloat(inputs.force) * factor} N` });
      expect(heavier.frictionPath).toBeLessThan((await guide(inputs)).frictionPath);
    });
    await fc.assert(property, SEEDED);
  });

  it("does not wear under a light load or without friction, and says so", async () => {
    for (const changes of [{ force: "50 N" }, { friction: 0 }]) {
      expect(await guide({ ...changes, speed: "1 m/s", distance: "1000 km" })).toMatchObject({
        frictionPath: Infinity,
        life: Infinity,
        wear: 0,
        baseWear: 0,
        cautions: cautioning("infinite"),
      });
    }
  });

  it("cautions about a distance only beyond the life", async () => {
    const { frictionPath } = await guide({});
    expect((await guide({ distance: `${frictionPath} km` })).cautions).toEqual([]);
    expect((await guide({ distance: `${1.01 * frictionPath} km` })).cautions).toEqual(cautioning("beyond"));
  });

  it.each([
    [{}, []],
    [{ force: "5000 N" }, ["20°"]],
    [{ force: "5000 N", contact: "exact" }, []],
    [{ bushStrength: "1 MPa" }, ["strength"]],
    [{ wearRateIndex: 0.021 }, ["fitted range"]],
    [{ bush: "steel-45", base: "dk6" }, ["rod wears deeper"]],
    [{ bush: "steel-45", base: "steel-45" }, []],
    [
      { bush: "steel-45", base: "steel-45", force: "5000 kN", radialClearance: "2 mm", diameter: "26 mm" },
      ["20°", "yield"],
    ],
    [{ allowedWear: "4 mm" }, ["tenth of the diameter"]],
    [{ bushLength: "100 mm", baseLength: "50 mm" }, ["whole bush"]],
    [{ distance: "100000 km" }, ["beyond the life"]],
    [{ angleGrowthIndex: 0.099, wearRateIndex: 0 }, ["90°"]],
  ])("with %j cautions about %j", async (changes, fragments) => {
    expect((await guide(changes)).cautions).toEqual(cautioning(...fragments));
  });

  it.each([
    [{ radialClearance: "-0.01 mm" }, "interfere"],
    [{ diameter: "-40 mm" }, "diameter must be above 0"],
    [{ force: "60 kN" }, "80°"],
    [{ wearRateIndex: 0.11 }, "falls to zero"],
    [{ angleGrowthIndex: 0.2 }, "angleGrowthIndex"],
    [{ bushWearThreshold: "0 MPa" }, "bushWearThreshold must be above 0"],
  ])("is invalid with %j", async (changes, reason) => {
    expect(await reasonFor("guide", { ...PLAIN, ...changes })).toContain(reason);
  });

  it("solves by exact contact what is too wide for one-point", async () => {
    expect((await guide({ force: "60 kN", contact: "exact" })).halfAngle).toBeLessThan(80);
  });
});

describe("the wear integral", () => {
  const law = (exponent) => ({ resistance: 1e9, exponent, threshold: 1e5 });

  it.each([1, 1 - 1e-13, 1 + 1e-13])("is a logarithm at m = %s", (exponent) => {
    expectClose(distanceToWear(law(exponent), 2e5, 3e5, 1e-3), 1e6 * Math.LN2, 1e-12);
    expectClose(depthAfter(law(exponent), 2e5, 1e8, 1e6 * Math.LN2), 1e-3, 1e-12);
  });

  it.each([0, 1e-9, -1e-9])("is Φ·H at a change in stress of %s Pa", (change) => {
    expectClose(distanceToWear(law(2), 3e5, 3e5 + change, 1e-3), 0.25e6, 1e-12);
  });

  it.each([0.5, 1, 2])("stops where a falling stress reaches the threshold, at m = %s", (exponent) => {
    expectClose(depthAfter(law(exponent), 2e5, -1e8, 1e20), 1e-3);
  });
});
