import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectClose } from "../support.js";
import { between, calculate, cautioning, logBetween, reasonFor, SEEDED } from "./rows.js";

const PLAIN = {
  lineLoad: "2000 N/mm",
  diameter: "104 mm",
  radialClearance: "1 mm",
  speed: "3 m/s",
  allowedWear: "5 mm",
};
const journal = (changes) => calculate("journal", { ...PLAIN, ...changes });

/** The clearance, and the load that gives this half-angle there by the paper's eq. 1. */
function atAngle(degrees, clearance) {
  const quarter = (degrees * Math.PI) / 720;
  const load = 4 * Math.PI * (210000 / 1.82) * clearance * (Math.cos(quarter) * Math.sin(quarter)) ** 2;
  return { lineLoad: `${load} N/mm`, radialClearance: `${clearance} mm` };
}

describe("journal", () => {
  it.each([
    [1, 1.16],
    [5, 5.8],
    [10, 11.7],
    [20, 24],
    [30, 37.6],
  ])("at %s° gives the paper's Hertz angle of %s° within 2 %%", async (degrees, printed) => {
    const { halfAngle, hertzHalfAngle } = await journal(atAngle(degrees, 20));
    expectClose(halfAngle, degrees);
    expectClose(hertzHalfAngle, printed, 0.02);
  });

  it("has lives that fall as the load rises", async () => {
    const cases = [logBetween(10, 5000), logBetween(0.2, 20), between(1.001, 2)];
    const property = fc.asyncProperty(...cases, async (load, clearance, factor) => {
      const under = (value) => journal({ lineLoad: `${value} N/mm`, radialClearance: `${clearance} mm` });
      const [light, heavy] = [await under(load), await under(load * factor)];
      expect(heavy.life).toBeLessThan(light.life);
      expect(heavy.hertzLife).toBeLessThan(light.hertzLife);
    });
    await fc.assert(property, SEEDED);
  });

  it("stays as new where the shaft does not wear", async () => {
    const result = await journal({ friction: 1e-4 });
    expect(result).toMatchObject({
      life: Infinity,
      hertzLife: Infinity,
      sleeveWear: 0,
      wornHalfAngle: result.halfAngle,
      wornPressure: result.contactPressure,
      hertzWornPressure: result.hertzPressure,
      cautions: cautioning("infinite"),
    });
  });

  it("wears the shaft alone where the sleeve does not wear", async () => {
    const { sleeveWear, life, hertzWornPressure } = await journal({ sleeveWearThreshold: "500 MPa" });
    expect(sleeveWear).toBe(0);
    expect(life).toBeLessThan(Infinity);
    expectClose(hertzWornPressure, Math.sqrt((2000 * (210000 / 1.82) * (1 / 47 - 1 / 53)) / Math.PI));
  });

  it("has a Hertz life that grows as 1/(τ − τ0) just above the threshold, at m = 2", async () => {
    const { hertzPressure } = await journal({});
    const lifeAt = async (excess) => {
      const friction = (0.1 / hertzPressure) * (1 + excess);
      return (await journal({ friction, shaftWearExponent: 2, sleeveWearThreshold: "1 MPa" })).hertzLife;
    };
    expectClose((await lifeAt(1e-7)) / (await lifeAt(1e-6)), 10, 1e-4);
  });

  it.each([
    [atAngle(34, 0.2), []],
    [atAngle(36, 0.2), ["35°"]],
    [atAngle(19, 3), []],
    [atAngle(21, 3), ["20°"]],
    [atAngle(19, 20), ["yield"]],
    [{ allowedWear: "11 mm" }, ["tenth of the diameter"]],
    [{ sleeveWearResistance: 1e8 }, ["tenth of the diameter"]],
    [{ shaftStrength: "200 MPa" }, ["strength"]],
  ])("with %j cautions about %j", async (changes, fragments) => {
    expect((await journal(changes)).cautions).toEqual(cautioning(...fragments));
  });

  it("gives 90° where the Hertz contact is wider than the shaft", async () => {
    expect(await journal(atAngle(70, 0.2))).toMatchObject({
      hertzHalfAngle: 90,
      cautions: cautioning("35°", "90°"),
    });
  });

  it.each([
    [atAngle(81, 0.2), "80°"],
    [{ allowedWear: "52 mm" }, "radius of the shaft"],
    [{ radialClearance: "0 mm" }, "interfere"],
  ])("is invalid with %j", async (changes, reason) => {
    expect(await reasonFor("journal", { ...PLAIN, ...changes })).toContain(reason);
  });
});
