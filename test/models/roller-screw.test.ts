import { describe, expect, it } from "vitest";
import { expectClose } from "../support.js";
import { calculate, cautioning, reasonFor } from "./rows.js";

const PLAIN = { support: "nut", workingStarts: -2, diameterRatio: 3, screwDiameter: "20 mm", pitch: "1 mm" };
const screw = (changes) => calculate("roller-screw", { ...PLAIN, ...changes });

describe.each([
  [1, 1],
  [3, 1],
  [4, -1],
  [2.5, 2],
])("roller-screw with k = %s and z2 = %s", (k, z2) => {
  const sized = (changes) => screw({ diameterRatio: k, rollerStarts: z2, ...changes });

  it.each([
    ["nut", (k + 2) * z2],
    ["screw", -k * z2],
  ])("on the %s is a Transroll at z = %s, whatever the friction", async (support, workingStarts) => {
    for (const friction of [0.001, 0.15, 1]) {
      const result = await sized({ support, workingStarts, friction });
      for (const name of ["kpf", "idealKpf", "overrunKpf"]) expectClose(result[name], workingStarts, 1e-12);
      expect(result).toMatchObject({
        slip: 0,
        frictionParameter: 0,
        adhesion: 1,
        contactAngle: 90,
        group: 3,
      });
    }
  });

  it.each([
    ["nut", -k * z2],
    ["screw", (k + 2) * z2],
  ])("on the %s is a bearing at z = %s", async (support, workingStarts) => {
    const { kpf, idealKpf, meshEfficiency, group } = await sized({ support, workingStarts });
    expect([kpf, idealKpf, meshEfficiency, group]).toEqual([0, 0, 0, 0]);
    // The general formula must pass through zero here too, and not only the special case.
    const below = await sized({ support, workingStarts: workingStarts - 1 });
    const above = await sized({ support, workingStarts: workingStarts + 1 });
    expectClose(below.idealKpf, -above.idealKpf, 0.03);
  });

  it("tends to the paper's limits at small lead angles", async () => {
    for (const z of [-7, 0, 1, 8]) {
      const wide = { workingStarts: z, screwDiameter: "100 m" };
      expectClose((await sized(wide)).idealKpf, ((z + k * z2) * (k + 2)) / (2 * k + 2), 1e-7);
      const onScrew = await sized({ ...wide, support: "screw" });
      expectClose(onScrew.idealKpf, (k * (z - (k + 2) * z2)) / (2 * k + 2), 1e-7);
    }
  });

  it.each(["nut", "screw"])("on the %s falls into the groups of the paper's Table 1", async (support) => {
    for (let z = -12; z <= 12; z++) {
      const { group, nutDiameter, rollerDiameter } = await sized({ support, workingStarts: z });
      const leadRatio = Math.abs(z / (support === "nut" ? 20 : nutDiameter) / (z2 / rollerDiameter));
      const isThird = support === "nut" ? z * z2 > 0 : z * z2 < 0;
      const byLead = Math.abs(leadRatio - 1) < 1e-9 ? 0 : leadRatio < 1 ? 1 : 2;
      expect(group, `z = ${z}`).toBe(isThird ? 3 : byLead);
    }
  });

  it("has room for maxRollers, and not for one more", async () => {
    for (const pitch of [0.2, 1, 2]) {
      const { maxRollers } = await sized({ pitch: `${pitch} mm` });
      const gap = (count) => (20 + 20 / k) * Math.sin(Math.PI / count) - (20 / k + pitch / 2);
      expect(gap(maxRollers)).toBeGreaterThan(0);
      expect(gap(maxRollers + 1)).toBeLessThanOrEqual(0);
    }
  });
});

describe("roller-screw", () => {
  it("gives the sizes and starts of its members", async () => {
    const sizes = { rollerDiameter: 5, nutDiameter: 30 };
    expect(await screw({ diameterRatio: 4 })).toMatchObject({ ...sizes, screwStarts: -2, nutStarts: 6 });
    const onScrew = await screw({ diameterRatio: 4, support: "screw" });
    expect(onScrew).toMatchObject({ ...sizes, screwStarts: -4, nutStarts: -2 });
  });

  it.each([-2, 9])("loses travel against the load and gains it with the load, at z = %s", async (z) => {
    const { kpf, idealKpf, overrunKpf, slip, contactAngle, frictionAngle } = await screw({
      workingStarts: z,
    });
    expect(contactAngle > 90).toBe(z > 5);
    expect(Math.abs(frictionAngle - 90)).toBeGreaterThan(Math.abs(contactAngle - 90));
    expect(kpf).toBeLessThan(idealKpf);
    expect(overrunKpf).toBeGreaterThan(idealKpf);
    expectClose(slip, 1 - kpf / idealKpf);
  });

  it("gives a valid result where it has no grip", async () => {
    const result = await screw({ friction: 0.01 });
    expect(result).toMatchObject({ kpf: 0, overrunKpf: 0, meshEfficiency: 0, slip: 1 });
    expect(result.frictionParameter).toBeGreaterThan(1);
  });

  it("has 41 % more grip on the reduced basis, and cautions where it needs that", async () => {
    const [reduced, plain] = [await screw({}), await screw({ frictionBasis: "plain" })];
    expectClose(plain.frictionParameter / reduced.frictionParameter, Math.SQRT2);
    expect(reduced.cautions).toEqual([]);
    const marginal = await screw({ friction: (0.15 * plain.frictionParameter) / 1.2 });
    expect(marginal.cautions).toEqual(cautioning("only with frictionBasis: reduced"));
  });

  it("cautions where friction jams the drive", async () => {
    const { meshEfficiency, cautions } = await screw({ flankAngle: "75 deg", friction: 0.3 });
    expect(meshEfficiency).toBeLessThan(0);
    expect(cautions).toEqual(cautioning("jams"));
  });

  it("cautions where the thread leaves no core", async () => {
    // A sharp thread is 7.2 mm deep, and the rollers are 6.7 mm across.
    expect((await screw({ flankAngle: "4 deg", workingStarts: 5 })).cautions).toEqual(cautioning("no core"));
  });

  it("cautions where the assisted stroke runs away", async () => {
    const steep = { flankAngle: "70 deg", frictionBasis: "plain" };
    const { frictionParameter } = await screw(steep);
    const { cautions } = await screw({ ...steep, friction: (0.15 * frictionParameter) / (1 - 1e-9) });
    expect(cautions).toEqual(cautioning("runs away"));
  });

  it.each([
    [{ diameterRatio: 2.5 }, "must be whole"],
    [{ workingStarts: 1.5 }, "whole number"],
    [{ rollerStarts: 40, pitch: "5 mm" }, "no point of contact"],
  ])("is invalid with %j", async (changes, reason) => {
    expect(await reasonFor("roller-screw", { ...PLAIN, ...changes })).toContain(reason);
  });
});
