import fc from "fast-check";
import { expect, test } from "vitest";
import { guide } from "../../../src/index.js";
import { guideKernel } from "../../../src/models/kernels/guide.js";
import { randomStream } from "../../../src/numeric/random.js";
import { expectClose, rowsOf, run } from "../../support.js";

const ROWS = 301;
const RANGES = {
  force: [20, 2e4],
  diameter: [0.005, 0.2],
  radialClearance: [5e-6, 1e-3],
  bushLength: [0.01, 0.3],
  friction: [0.01, 0.4],
  allowedWear: [1e-5, 3e-3],
  speed: [0.01, 3],
};
const OUTPUTS = Object.keys(guide.outputs).filter((name) => name !== "wear");

const between = (min, max) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const materials = fc.record({
  bushModulus: between(1e9, 2e11),
  bushPoisson: between(0.2, 0.5),
  bushWearResistance: between(1e8, 1e12),
  bushWearExponent: fc.oneof(fc.constant(1), between(0.1, 10)),
  bushWearThreshold: between(1e3, 2e5),
  bushStrength: fc.option(between(1e6, 2e8), { nil: undefined }),
  baseWearResistance: between(1e9, 1e13),
  baseWearExponent: between(0.1, 4),
  baseWearThreshold: between(1e3, 4e5),
  wearRateIndex: fc.oneof(fc.constant(0), between(1e-4, 0.02)),
});

test("each row that the kernel takes equals the scalar model's, which raises no caution there", () => {
  let compared = 0;
  const property = fc.property(materials, fc.nat(), (material, seed) => {
    const stream = randomStream(seed);
    const draw = ([min, max]) =>
      Float64Array.from({ length: ROWS }, () => min * (max / min) ** stream.double());
    const inputs = Object.fromEntries(Object.entries(RANGES).map(([name, range]) => [name, draw(range)]));
    const outputs = Object.fromEntries(OUTPUTS.map((name) => [name, new Float64Array(ROWS)]));
    const steel = { baseModulus: 210e9, basePoisson: 0.3, baseLength: 0.5 };
    const fixed = { ...material, ...steel, contact: "one-point", angleGrowthIndex: 0 };
    const leftOver = guideKernel({ fixed, varying: Object.keys(inputs), inputs, outputs })(ROWS);
    for (let row = 0; row < ROWS; row++) {
      if (leftOver.includes(row)) continue;
      const cautions = [];
      const values = Object.entries(inputs).map(([name, column]) => [name, column[row]]);
      const expected = guide.evaluate({ ...fixed, ...Object.fromEntries(values) }, (text) =>
        cautions.push(text),
      );
      expect(cautions).toEqual([]);
      for (const name of OUTPUTS) expectClose(outputs[name][row], expected[name], 1e-10);
      compared++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
  expect(compared).toBeGreaterThan(2000);
});

test("a grid gives the same rows, reasons and cautions with the kernel as without", async () => {
  const variables = {
    force: { min: "-200 N", max: "9000 N" },
    radialClearance: { min: "-0.01 mm", max: "0.15 mm" },
    diameter: { values: ["10 mm", "40 mm", "300 mm"] },
  };
  const study = { model: "guide", variables, outputs: ["frictionPath", "halfAngle"], driver: "grid" };
  const withKernel = await run(study);
  // A material that varies is beyond the kernel, even with one value.
  const without = await run({ ...study, variables: { ...variables, bush: { values: ["dk6"] } } });
  expect(withKernel.summary.invalid).toEqual(without.summary.invalid);
  expect(withKernel.summary.warnings).toEqual(without.summary.warnings);
  const expected = rowsOf(without, "designs");
  for (const [index, row] of rowsOf(withKernel, "designs").entries()) {
    expect(row.invalid).toBe(expected[index].invalid);
    expectClose(row.frictionPath, expected[index].frictionPath, 1e-10);
    expectClose(row.halfAngle, expected[index].halfAngle, 1e-12);
  }
});
