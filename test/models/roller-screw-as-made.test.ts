// The roller screw with its diameters as made, and the contact that must fit its flank.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { defineModel, rollerScrew } from "../../dist/index.js";
import { onlyMistake } from "../study/support.js";
import { expectClose, rowsOf, run, scratch, tribopt } from "../support.js";
import { calculate, cautioning, expectRow, inputsOf, reasonFor, referenceRows } from "./rows.js";

const DRIVE = {
  workingStarts: -2,
  diameterRatio: 3,
  pitch: "0.8 mm",
  friction: 0.08,
  frictionBasis: "plain",
};
const FIVE_MICRONS = { distribution: "tolerance", upper: "5 um", lower: "-5 um" };
const TOLERANCE = { ...FIVE_MICRONS, nominal: "15 mm" };

function studyOf(sections) {
  return { model: "roller-screw", parameters: DRIVE, outputs: ["kpf"], driver: "stack", ...sections };
}

describe("roller-screw as made", () => {
  it("matches the wide rows, with bearings and drives that have no grip", async () => {
    const rows = referenceRows("wide/roller-screw.as-made");
    expect(rows.some(({ wanted }) => wanted.travelError === -1)).toBe(true);
    expect(rows.some(({ wanted }) => wanted.travelError === 0 && wanted["kpf [mm/rev]"] !== 0)).toBe(true);
    for (const { given, wanted } of rows) {
      expectRow(await calculate("roller-screw", inputsOf(given)), wanted, () => 1e-6);
    }
  });

  it("moves by ±4.4e-4 mm/rev for ±5 um on the screw", async () => {
    const parameters = { ...DRIVE, screwDiameter: "15 mm" };
    const uncertain = { screwDeviation: { ...FIVE_MICRONS, nominal: "0 um" } };
    const derived = { halfRange: "(highest(kpf) - lowest(kpf)) / 2" };
    const result = await run(
      studyOf({ parameters, uncertain, derived, outputs: ["halfRange"], driver: "grid" }),
    );
    // P·(zs − z)·dc/dd·5 um, with c = d/(d + 25 mm).
    expectClose(rowsOf(result, "designs")[0].halfRange, 0.8 * 7 * (25 / 40 ** 2) * 0.005, 1e-6);
  });

  it("takes a deviation that a module leaves out as 0", () => {
    const x = {
      ...DRIVE,
      support: "nut",
      rollerStarts: 1,
      screwDiameter: 0.015,
      pitch: 8e-4,
      flankAngle: 0.7,
    };
    const exact = { ...x, screwDeviation: 0, rollerDeviation: 0, nutDeviation: 0 };
    expect(rollerScrew.evaluate(x, () => {})).toEqual(rollerScrew.evaluate(exact, () => {}));
  });

  it("is invalid where a deviation takes a whole diameter", async () => {
    const inputs = { ...DRIVE, screwDiameter: "15 mm", rollerDeviation: "-6 mm" };
    expect(await reasonFor("roller-screw", inputs)).toContain("no diameter");
  });
});

describe("scatter in a roller screw's nominal diameter", () => {
  const direct = (screwDiameter) => ({ uncertain: { screwDiameter } });
  const sizes = { size: { values: ["15 mm", "20 mm"] } };

  it("is refused with its place, its cause and its mend", async () => {
    const text = `model: roller-screw
parameters: ${JSON.stringify(DRIVE)}
uncertain:
  screwDiameter: ${JSON.stringify(TOLERANCE)}
`;
    const { stderr } = await tribopt(["check", "study.yaml"], scratch({ "study.yaml": text }));
    expect(stderr).toMatch(
      /study.yaml:4:3: screwDiameter: .*would scale the other parts.*\n.*screwDeviation/,
    );
  });

  it("is refused as measurements", async () => {
    const folder = scratch({ "sizes.csv": "size [mm]\n14.998\n15.001\n15.003\n15\n14.999\n" });
    const measured = { distribution: "measured", file: join(folder, "sizes.csv"), column: "size" };
    expect(await onlyMistake(studyOf(direct(measured)))).toContain("screwDeviation");
  });

  it.each(
    Object.entries({
      "a class": direct({ distribution: "tolerance", nominal: "15 mm", class: "h6" }),
      "a normal": direct({ distribution: "normal", mean: "15 mm", sd: "2 um" }),
      "a narrow uniform": direct({ distribution: "uniform", min: "14.99 mm", max: "15.01 mm" }),
      "a derived name": {
        uncertain: { radius: { ...TOLERANCE, nominal: "7.5 mm" } },
        derived: { screwDiameter: "2 * radius" },
      },
      "an error added to a variable": {
        variables: sizes,
        uncertain: { error: { distribution: "normal", mean: "0 um", sd: "2 um" } },
        derived: { screwDiameter: "size + error" },
      },
      "the limits of a fit": {
        variables: sizes,
        ...direct({
          distribution: "uniform",
          min: 'size + lowerLimit(size, "h6")',
          max: 'size + upperLimit(size, "h6")',
        }),
      },
      with: {
        model: undefined,
        models: { drive: { use: "roller-screw", with: { screwDiameter: "made" } } },
        uncertain: { made: TOLERANCE },
        outputs: ["drive.kpf"],
      },
      "a later load case": {
        uncertain: { made: TOLERANCE },
        cases: { drawn: { screwDiameter: "15 mm" }, built: { screwDiameter: "made" } },
      },
      "a mean that a load case gives": {
        ...direct({ distribution: "normal", mean: "size", sd: "2 um" }),
        cases: { small: { size: "15 mm" }, large: { size: "20 mm" } },
      },
      "a model with the same inputs": {
        ...direct(TOLERANCE),
        model: defineModel({ ...rollerScrew, name: "mine" }),
      },
    }),
  )("is refused as %s", async (_, sections) => {
    expect(await onlyMistake(studyOf(sections))).toContain("screwDeviation");
  });

  it.each(
    Object.entries({
      "a wide range": direct({ distribution: "uniform", min: "15 mm", max: "30 mm" }),
      "a wide range that a load case sets": {
        ...direct({ distribution: "uniform", min: "15 mm", max: "size" }),
        cases: { small: { size: "20 mm" }, large: { size: "30 mm" } },
      },
      "a variable": { variables: { screwDiameter: { min: "15 mm", max: "15.01 mm" } }, driver: "grid" },
    }),
  )("is allowed as %s", async (_, sections) => {
    const { summary } = await run(studyOf({ driver: { type: "monte-carlo", samples: 100 }, ...sections }));
    expect(summary.evaluations).toBeGreaterThan(0);
  });
});

describe("roller-screw-load at a fine pitch", () => {
  const NUT = {
    axialLoad: "10 kN",
    screwDiameter: "21 mm",
    diameterRatio: 3,
    rollers: 9,
    nutLength: "40 mm",
    nutOuterDiameter: "50 mm",
  };
  const nut = (changes) => calculate("roller-screw-load", { ...NUT, ...changes });

  it("is held by the pressure at 1 mm, and by the flank at 0.1 mm", async () => {
    const [coarse, fine] = [await nut({ pitch: "1 mm" }), await nut({ pitch: "0.1 mm" })];
    expect(Math.round(coarse.staticCapacity)).toBe(70);
    expect(fine.staticCapacity).toBeLessThan(coarse.staticCapacity / 10);
    const loaded = await nut({ pitch: "0.1 mm", axialLoad: `${fine.staticCapacity} kN` });
    expectClose(loaded.flankUse, 1, 1e-7);
    expect(loaded.screwPressure).toBeLessThan(4200);
  });

  it.each([
    ["1 mm", "10 kN", []],
    ["1 mm", "80 kN", ["dent"]],
    ["0.1 mm", "10 kN", ["longer than the flank"]],
  ])("at %s and %s has the broken limits %j", async (pitch, axialLoad, fragments) => {
    expect((await nut({ pitch, axialLoad })).cautions).toEqual(cautioning(...fragments));
    const study = { model: "roller-screw-load", parameters: { ...NUT, pitch, axialLoad }, driver: "grid" };
    expect(rowsOf(await run(study), "designs")[0].feasible).toBe(fragments.length === 0);
    expect(rowsOf(await run({ ...study, waive: ["pressure", "flank"] }), "designs")[0].feasible).toBe(true);
  });

  it("lasts eight million turns at half its rating", async () => {
    expectClose((await nut({ pitch: "1 mm", dynamicRating: "20 kN" })).ratedLife, 8e6);
  });
});
