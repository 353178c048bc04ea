import { describe, expect, test } from "vitest";
import { solveQuadraticProgram } from "../../../src/numeric/calculus/quadratic-program.js";
import { expectClose, run } from "../../support.js";
import { box, SINGLE, single } from "./problems.js";
import { SMOOTH } from "./smooth-problems.js";

const ONE_START = { type: "sqp", starts: 1 };
const summaryOf = async (study, driver = ONE_START) => (await run({ ...study, driver })).summary;
const expectFeasible = ({ constraints }) => {
  for (const { margin } of constraints) expect(margin).toBeGreaterThanOrEqual(0);
};

test("a quadratic program holds a hard limit, and breaks one whose penalty is too low", () => {
  // Of ½(x² + y²) − 2x − 2y with x + y ≤ 1 and x ≤ 0, the second at a price of 0.5: x − y = −0.5 and x + y = 1.
  const limits = [
    { value: -1, slopes: Float64Array.of(1, 1), penalty: Infinity },
    { value: 0, slopes: Float64Array.of(1, 0), penalty: 0.5 },
  ];
  const identity = [
    [1, 0],
    [0, 1],
  ];
  const { step, multipliers } = solveQuadraticProgram(identity, Float64Array.of(-2, -2), limits);
  expect([...step, ...multipliers]).toEqual(
    [0.25, 0.75, 1.25, 0.5].map((value) => expect.closeTo(value, 12)),
  );
});

test.each([
  ["weldedBeam", 70],
  ["spring", 208],
  ["g05", 100],
  ["g10", 300],
])("ends feasible at the published optimum of %s within %i evaluations", async (name, maxEvaluations) => {
  const summary = await summaryOf(SMOOTH[name].study, { ...ONE_START, maxEvaluations });
  expectClose(summary.best.f, SMOOTH[name].optimum, 1e-5);
  expectFeasible(summary);
});

test("finds the published plates of the pressure vessel", async () => {
  const { best } = await summaryOf(SINGLE.pressureVessel.study, "sqp");
  expect(best).toMatchObject({ shell: 0.8125, head: 0.4375 });
  expectClose(best.f, SINGLE.pressureVessel.optimum, 1e-6);
});

describe("a bracket whose stress and ratio of sides bind", () => {
  const bracket = (stress, constraints = []) => ({
    variables: { b: { min: "5 mm", max: "60 mm" }, h: { min: "10 mm", max: "120 mm" } },
    derived: { exact: "6 * (600 N*m) / (b * h^2)", stress, area: "b * h" },
    units: { area: "mm^2", stress: "MPa" },
    objectives: [{ minimize: "area" }],
    constraints: ["stress <= 150 MPa", "h / b <= 4", "b <= 50 mm", ...constraints],
  });
  // The area is (6M/σ)^(2/3) · ratio^(−1/3).
  const AREA = 24000 ** (2 / 3) / 4 ** (1 / 3);

  test("gives the gain from relaxing each, in the units of the study", async () => {
    const { best, shadowPrices } = await summaryOf(bracket("exact"));
    expectClose(best.area, AREA, 1e-8);
    expect(shadowPrices).toMatchObject([
      { text: "stress <= 150 MPa", unit: "mm^2", per: "MPa" },
      { text: "h / b <= 4", per: "" },
    ]);
    expectClose(shadowPrices[0].gain, ((2 / 3) * AREA) / 150, 1e-4);
    expectClose(shadowPrices[1].gainPerPercent, AREA / 300, 1e-4);
  });

  test("gains nothing from relaxing one of two constraints that say the same", async () => {
    const { shadowPrices } = await summaryOf(bracket("exact", ["2 * stress <= 300 MPa"]));
    expect(shadowPrices.map(({ gain }) => gain > 0)).toEqual([false, true, false]);
  });

  test.each([
    [4, "round(exact / (0.1 MPa)) * (0.1 MPa)"],
    [6, "round(exact / (1 kPa)) * (1 kPa)"],
  ])("is solved from a stress of %i digits", async (digits, stress) => {
    const summary = await summaryOf(bracket(stress));
    expectClose(summary.best.area, AREA, 10 ** (1 - digits));
    expectClose(summary.shadowPrices[0].gain, ((2 / 3) * AREA) / 150, 0.03);
    expect(summary.evaluations).toBeLessThan(80);
    expectFeasible(summary);
  });
});

test("meets a target on a constraint's side of it, or comes as near as the constraint lets it", async () => {
  const study = (value) => ({
    ...single(0, box(2, 0, 3), "x1 * x2", ["x1 + x2 <= 2"]).study,
    objectives: [{ target: "f", value }],
  });
  const met = await summaryOf(study(0.5));
  expectClose(met.best.f, 0.5, 1e-9);
  expect(met.shadowPrices).toBeUndefined();
  const missed = await summaryOf(study(2));
  expectClose(missed.best.f, 1, 1e-8);
  expectClose(missed.shadowPrices[0].gain, 1, 1e-3);
});

test("backs away from invalid designs, and says so where the optimum lies on their edge", async () => {
  const { study } = single(0, box(2, -2, 2), "x1 + x2 + 0 * sqrt(1 - x1^2 - x2^2)");
  const { best, warnings } = await summaryOf(study);
  expectClose(best.f, -Math.SQRT2, 1e-3);
  expect(warnings.join()).toContain("do not confirm an optimum");
});

test("nelder-mead ends the welded beam feasible and at its optimum on a small budget", async () => {
  const { study, optimum } = SMOOTH.weldedBeam;
  const summary = await summaryOf(study, { type: "nelder-mead", maxEvaluations: 300 });
  expectClose(summary.best.f, optimum, 1e-5);
  expectFeasible(summary);
});

test("differential-evolution follows a thin shell to its optimum on a small budget", async () => {
  const { study, optimum } = SINGLE.g03;
  const summary = await summaryOf(study, { type: "differential-evolution", maxEvaluations: 2000 });
  expectClose(summary.best.f, optimum, 1e-5);
  expect(summary.warnings).toEqual([]);
});
