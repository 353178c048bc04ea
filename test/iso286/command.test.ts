import { describe, expect, it } from "vitest";
import { kindOfFit } from "../../src/iso286/iso286.js";
import { tribopt } from "../support.js";

const fit = (words) => tribopt(["fit", ...words.split(" ")]);
const H9_D9 = {
  hole: { upper: 62, lower: 0 },
  shaft: { upper: -80, lower: -142 },
  clearance: { min: 80, max: 204 },
};

describe("tribopt fit", () => {
  it.each([
    ["40mm H9/d9", H9_D9],
    ["4 cm d9 / H9", H9_D9],
    ["40mm H9", { hole: H9_D9.hole }],
    ["10mm js7", { shaft: { upper: 7.5, lower: -7.5 } }],
  ])("prints %s as JSON", (words, wanted) => {
    const { status, stdout } = fit(`${words} --json`);
    expect([status, JSON.parse(stdout)]).toEqual([0, wanted]);
  });

  it("prints the limits of size and the radial clearance", () => {
    const { stdout } = fit("40mm H9/d9");
    expect(stdout).toContain("40 mm H9/d9: clearance fit");
    expect(stdout).toMatch(/shaft d9 +-80 \/ -142 um +39\.858 to 39\.920 mm/);
    expect(stdout).toMatch(/radialClearance +40 to 102 um/);
  });

  it.each([
    ["40 H7", "needs a unit"],
    ["40N H7", "not a length"],
    ["20mm H7/t6", "does not define t6"],
    ["40mm H7/H6", "both classes of a hole"],
    ["40mm H7/z6", '"z6" is not'],
  ])("refuses %s", (words, cause) => {
    expect(fit(words)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  });

  it.each([
    [0, 41, "clearance"],
    [-18, 23, "transition"],
    [-20, 0, "interference"],
  ])("calls %s to %s um a %s fit", (min, max, kind) => {
    expect(kindOfFit({ min, max })).toBe(kind);
  });
});
