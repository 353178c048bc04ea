import { describe, expect, it } from "vitest";
import { expectClose, mistakesIn, rowsOf, run } from "../support.js";

describe("an ISO class in a study", () => {
  it("scatters a size between its limits, with those at ±3 sd", async () => {
    const { summary } = await run({
      uncertain: { rod: { distribution: "tolerance", nominal: "40 mm", class: "d9" } },
      derived: { deviation: "rod - 40 mm" },
      units: { deviation: "um" },
      driver: { type: "monte-carlo", samples: 100000 },
    });
    const { mean, sd, min, max } = summary.statistics.deviation;
    expectClose(mean, -111, 0, 0.15);
    // Cutting a normal distribution off at ±3 sd leaves 0.98658 of its sd.
    expectClose(sd, (0.98658 * 62) / 6, 0.01);
    expect(min).toBeGreaterThanOrEqual(-142);
    expect(max).toBeLessThanOrEqual(-80);
  });

  it("may be a variable, on a size that is one too", async () => {
    const result = await run({
      variables: { size: { values: ["30 mm", "40 mm"] }, fit: { values: ["f7", "d9"] } },
      uncertain: { rod: { distribution: "tolerance", nominal: "size", class: "fit" } },
      derived: {
        upper: "upperLimit(size, fit)",
        lower: "lowerLimit(size, fit)",
        largest: "highest(rod - size)",
        smallest: "lowest(rod - size)",
      },
      units: { largest: "um", smallest: "um" },
      driver: { type: "grid" },
    });
    const limits = { "30 f7": [-20, -41], "30 d9": [-65, -117], "40 f7": [-25, -50], "40 d9": [-80, -142] };
    const rows = rowsOf(result, "designs");
    expect(rows).toHaveLength(4);
    for (const { size, fit, upper, lower, largest, smallest } of rows) {
      expect([upper, lower]).toEqual(limits[`${size} ${fit}`]);
      expectClose(largest, upper);
      expectClose(smallest, lower);
    }
  });

  it.each(["3 cm", "0.03 m", "1.1811023622047245 in", "0.1 mm * 3 * 100"])(
    "puts %s in the step up to 30 mm",
    async (size) => {
      const result = await run({
        derived: { size, upper: 'upperLimit(size, "H7")' },
        driver: { type: "grid" },
      });
      expect(rowsOf(result, "designs")[0].upper).toBe(21);
    },
  );

  it.each([
    ["20 mm", "t6", "does not define t6"],
    ["40 mm", "K9", "does not define K9"],
    ["600 mm", "H7", "H7 only for sizes"],
    ["40 mm", "Q7", '"Q7" is not an ISO 286 class'],
    ["40 N", "H7", "nominal size"],
  ])("is refused as %s %s", async (nominal, name, cause) => {
    const uncertain = { rod: { distribution: "tolerance", nominal, class: name } };
    const mistakes = await mistakesIn({
      uncertain,
      derived: { twice: "2 * rod" },
      driver: { type: "monte-carlo" },
    });
    expect(mistakes.map((mistake) => mistake.cause)).toEqual([expect.stringContaining(cause)]);
  });

  it("makes only those designs invalid at whose size it is not defined", async () => {
    const result = await run({
      variables: { size: { values: ["20 mm", "22 mm", "50 mm"] } },
      derived: { upper: 'upperLimit(size, "t6")' },
      driver: { type: "grid" },
    });
    expect(result.summary.invalid).toEqual([
      { reason: expect.stringContaining("does not define t6"), count: 2 },
    ]);
    expect(rowsOf(result, "designs")[2].upper).toBe(70);
  });

  it("counts the parts that interfere in a transition fit against the yield", async () => {
    const made = (name) => ({
      distribution: "tolerance",
      nominal: "diameter",
      class: name,
      shape: "uniform",
    });
    const { summary } = await run({
      model: "guide",
      parameters: { force: "100 N", diameter: "40 mm", contact: "exact", wearRateIndex: 0 },
      uncertain: { bore: made("H7"), rod: made("k6") },
      derived: { radialClearance: "(bore - rod) / 2" },
      constraints: ["contactPressure <= 100 MPa"],
      driver: { type: "monte-carlo", samples: 10000 },
    });
    // The bore is uniform over 0 to 25 µm and the rod over 2 to 18 µm, so 10/25 of the pairs interfere.
    expect(summary.invalid).toEqual([
      { reason: expect.stringContaining("interfere"), count: expect.any(Number) },
    ]);
    expectClose(summary.invalid[0].count, 4000, 0, 200);
    expectClose(summary.yield.value, 1 - summary.invalid[0].count / 10000);
  });
});
