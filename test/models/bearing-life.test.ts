import { describe, expect, it } from "vitest";
import { expectClose } from "../support.js";
import { calculate, cautioning, reasonFor } from "./rows.js";

/** SKF's 6309, in its worked example. */
const BALL = {
  element: "ball",
  dynamicRating: "55.3 kN",
  fatigueLimit: "1.34 kN",
  load: "10 kN",
  speed: "3000 rpm",
  pitchDiameter: "72.5 mm",
  kinematicViscosity: "20 cSt",
};
const bearing = (changes) => calculate("bearing-life", { ...BALL, ...changes });
/** Here ratedViscosity is 4500/√(2025·100) = 10 cSt. */
const RATED_AT_10 = { speed: "2025 rpm", pitchDiameter: "100 mm" };

describe("bearing-life", () => {
  it("gives SKF's 940 h for a 6309", async () => {
    expect(Math.round((await bearing({})).basicLife)).toBe(940);
  });

  it.each([
    ["90 %", 1],
    ["95 %", 0.64],
    ["98 %", 0.37],
    ["99 %", 0.25],
  ])("has ISO 281's reliability factor at %s", async (survival, factor) => {
    const { life, lifeFactor, basicLife, cautions } = await bearing({ survival });
    expect(life / (lifeFactor * basicLife)).toBeCloseTo(factor, 2);
    expect(cautions).toEqual([]);
  });

  it.each([
    ["89 %", ["90 to 99.95 %"]],
    ["99.95 %", []],
    ["99.96 %", ["90 to 99.95 %"]],
  ])("at a survival of %s cautions %j", async (survival, fragments) => {
    expect((await bearing({ survival })).cautions).toEqual(cautioning(...fragments));
  });

  it.each(["ball", "roller"])("holds a %s's lifeFactor between 0.1 and 50", async (element) => {
    expectClose((await bearing({ element, contamination: 0 })).lifeFactor, 0.1);
    // The bracket is above 0 at the first of these loads, and below it at the others.
    for (const load of ["0.3 kN", "0.05 kN", "1 N"]) {
      expect((await bearing({ element, load, contamination: 1 })).lifeFactor).toBe(50);
    }
  });

  it("gains nothing above a viscosityRatio of 4", async () => {
    const at = async (kinematicViscosity) => (await bearing({ ...RATED_AT_10, kinematicViscosity })).life;
    expectClose(await at("400 cSt"), await at("40 cSt"));
    expect(await at("39 cSt")).toBeLessThan(await at("40 cSt"));
  });

  it.each(["1000 rpm", "60000 rev/h", "6000 deg/s"])("takes the faster formula at %s", async (speed) => {
    expectClose((await bearing({ speed })).ratedViscosity, 4500 / Math.sqrt(1000 * 72.5));
  });

  it("is valid at a viscosityRatio of 0.1 and at half its rating", async () => {
    const edge = await bearing({ ...RATED_AT_10, kinematicViscosity: "1 cSt", load: "27650 N" });
    expectClose(edge.basicLife, 8e6 / (60 * 2025));
  });

  it.each([
    [{ ...RATED_AT_10, kinematicViscosity: "0.99 cSt" }, "below 0.1"],
    [{ load: "27.7 kN" }, "half of dynamicRating"],
    [{ contamination: 1.1 }, "contamination"],
    [{ contamination: -0.1 }, "contamination"],
    [{ survival: 1 }, "survival"],
    [{ survival: 0 }, "survival"],
    [{ speed: "0 rpm" }, "speed"],
  ])("is invalid with %j", async (changes, fragment) => {
    expect(await reasonFor("bearing-life", { ...BALL, ...changes })).toContain(fragment);
  });
});
