import { describe, expect, it } from "vitest";
import { halfBeta } from "../../src/numeric/calculus/half-beta.js";
import { expectClose } from "../support.js";
import { calculate, cautioning, reasonFor } from "./rows.js";

const PLAIN = {
  force: "40 N",
  screwDiameter: "20 mm",
  rollerDiameter: "7 mm",
  threadDepth: "0.5 mm",
  pitch: "1 mm",
  shearStrength: "100 MPa",
  molecularFriction: 0.07,
  hysteresisLoss: 0.05,
  bearingExponent: 2,
  roughnessIndex: 0.05,
};
const thread = (changes) => calculate("thread-friction", { ...PLAIN, ...changes });

describe("thread-friction", () => {
  it.each([0, 15, 60])("is β/cos δ without adhesion and hysteresis, at δ = %s°", async (degrees) => {
    const coulomb = { shearStrength: "0 MPa", hysteresisLoss: 0, slipAngle: `${degrees} deg` };
    const wanted = 0.07 / Math.cos((degrees * Math.PI) / 180);
    // The paper's eq. 5 carries (1 + 5/8·sin²φ0) times the load, so this is exact only as the load vanishes.
    expectClose((await thread({ ...coulomb, force: "1 mN" })).staticFriction, wanted, 1e-9);
    const result = await thread(coulomb);
    expectClose(result.staticFriction, wanted, 1e-4);
    expect(result.deformationPart).toBe(0);
    expectClose(result.frictionTorque, result.staticFriction * result.normalForce * 0.01, 1e-5);
  });

  it("scales with the load as Kragelsky's theory says", async () => {
    const [light, heavy] = [
      await thread({ molecularFriction: 0 }),
      await thread({ molecularFriction: 0, force: "160 N" }),
    ];
    expectClose(heavy.contactPressure / light.contactPressure, 2);
    expectClose(heavy.molecularPart / light.molecularPart, 2 ** (-1 / 5), 1e-4);
    expectClose(heavy.deformationPart / light.deformationPart, 2 ** (1 / 5), 1e-4);
  });

  it("does not depend on the hand of the thread", async () => {
    expect(await thread({ starts: -5 })).toEqual(await thread({ starts: 5 }));
  });

  it.each([
    [{}, []],
    [{ roughnessIndex: 1e-4 }, ["saturated"]],
    [{ force: "50 kN", roughnessIndex: 10 }, ["too wide", "yield"]],
    // The pressure is 918 MPa at 40 N, and grows with the root of the load.
    [{ force: "700 N" }, []],
    [{ force: "1650 N" }, ["yield"]],
    [{ threadDepth: "0.6 mm" }, ["threadDepth"]],
    [{ slipAngle: "88 deg" }, ["exceeds 1"]],
  ])("with %j cautions about %j", async (changes, fragments) => {
    expect((await thread(changes)).cautions).toEqual(cautioning(...fragments));
  });

  it.each([
    [{ bearingExponent: 1 }, "above 1"],
    [{ threadDepth: "7 mm" }, "no core"],
    [{ force: "100 MN" }, "wider than the screw"],
    [{ slipAngle: "90 deg" }, "below 90"],
  ])("is invalid with %j", async (changes, reason) => {
    expect(await reasonFor("thread-friction", { ...PLAIN, ...changes })).toContain(reason);
  });

  it("rests on a Beta function that meets Wallis's integrals", () => {
    let [atHalves, atWholes] = [Math.PI, 2];
    for (let n = 1; n <= 40; n++) {
      expectClose(halfBeta(n - 0.5), atHalves, 1e-13);
      expectClose(halfBeta(n), atWholes, 1e-13);
      atHalves *= (n - 0.5) / n;
      atWholes *= n / (n + 0.5);
    }
  });
});
