import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { mistakesIn, rowsOf, run, scratch } from "../support.js";
import { onlyMistake, valueIn } from "./support.js";

const BUSH = {
  force: "300 N",
  diameter: "20 mm",
  bushLength: "20 mm",
  wallThickness: "2 mm",
  radialClearance: "0.05 mm",
  speed: "0.2 m/s",
  cooling: "2 W/K",
};

function bushStudy(more, parameters = {}) {
  return { model: "bushing", parameters: { ...BUSH, ...parameters }, driver: "grid", ...more };
}

describe("a material's properties in formulas", () => {
  test("follow a variable, in a constraint and an objective", async () => {
    // pv is 300 N / (20 mm · 20 mm) · 0.2 m/s = 0.15 MPa·m/s, and the limits are 0.105, 0.245 and 1.64.
    const result = await run(
      bushStudy({
        materials: {
          pom: { from: "pom", price: 1 },
          filled: { from: "PA66-PTFE", price: 2 },
          bronze: { from: "bronze-solid-lubricant", price: 9 },
        },
        variables: { bush: { values: ["pom", "bronze", "filled"] } },
        objectives: [{ minimize: "bush.price" }],
        constraints: ["pv <= bush.pvLimit"],
      }),
    );
    expect(result.summary.best).toMatchObject({ bush: "filled", "bush.price": 2 });
    expect(result.summary.constraints[0].margin).toBeCloseTo(0.095, 12);
  });

  test("need no model, and keep their units", async () => {
    expect(await valueIn("K", "liner.temperatureLimit - 20 degC", { liner: "pom" })).toBeCloseTo(62, 10);
    expect(await valueIn("um", "steel.expansion * 100 mm * 10 K")).toBeCloseTo(11.5, 10);
  });

  test("follow a table, whose materials alone need them", async () => {
    const result = await run(
      bushStudy({
        materials: { a: { from: "pom", density: "1.4 g/cm^3" }, b: { from: "a", density: "8800 kg/m^3" } },
        derived: { mass: "bush.density * (10 cm^3)" },
        units: { mass: "g" },
        outputs: ["mass"],
        driver: { type: "table", file: join(scratch({ "bushes.csv": "bush\nb\nA\n" }), "bushes.csv") },
      }),
    );
    const masses = rowsOf(result, "designs").map((row) => row.mass);
    expect(masses).toEqual([expect.closeTo(88, 9), expect.closeTo(14, 9)]);
  });

  test("follow a load case", async () => {
    const result = await run({
      cases: { one: { liner: "pom" }, other: { liner: "pa6" } },
      derived: { least: "caseMin(liner.pvLimit)", own: "liner.friction" },
      outputs: ["least", "own"],
      driver: "grid",
    });
    expect(rowsOf(result, "designs")[0]).toMatchObject({ least: 0.07, "own@one": 0.21, "own@other": 0.26 });
  });

  test("leave a model's output its name, and reach a model's default material", async () => {
    const result = await run({
      models: { bush: { use: "bushing", with: BUSH } },
      derived: { share: "bush.pv / bush.bush.pvLimit" },
      outputs: ["share"],
      driver: "grid",
    });
    expect(rowsOf(result, "designs")[0].share).toBeCloseTo(0.15 / 0.105, 12);
  });

  test("a material that starts from another changes only what it gives", async () => {
    const materials = { mine: { from: "pom", wearFactor: "2e-6 mm^3/(N*m)" } };
    const outputs = ["life", "frictionForce"];
    const byMaterial = await run(bushStudy({ materials, outputs }, { bush: "mine" }));
    const byInput = await run(bushStudy({ outputs }, { bushWearFactor: "2e-6 mm^3/(N*m)" }));
    expect(rowsOf(byMaterial, "designs")).toEqual(rowsOf(byInput, "designs"));
  });

  test("what would silently have no effect is pointed out", async () => {
    const more = { materials: { mine: { from: "pom", k: 2 } }, constraints: ["pv <= bush.pvLimit"] };
    const { warnings } = (await run(bushStudy(more, { bush: "mine", bushPvLimit: "1 MPa*m/s" }))).summary;
    expect(warnings.join("\n")).toMatch(/whatever bushPvLimit is.*property k has no effect/s);
  });

  test.each([
    ["pv <= bush.pvLimt", "pom", {}, /Did you mean "bush.pvLimit"/],
    ["bush.price <= 1", "pom", {}, /No material has the property "price"/],
    ["pv <= force.pvLimit", "pom", {}, /needs a material, and "force" is a number/],
    [
      "meanPressure <= bush.pressureLimit",
      "pet-lubricated",
      {},
      /"pet-lubricated" has no pressureLimit.*from: pet-lubricated, pressureLimit: … MPa/,
    ],
    ["life >= 1 h", "a", { a: { from: "pom", wearfactor: 1 } }, /not used.*Did you mean "wearFactor"/],
    ["life >= 1 h", "a", { a: { from: "pomm" } }, /Did you mean "pom"/],
    ["life >= 1 h", "a", { a: { from: "a" } }, /starts from itself/],
  ])("%s with %s and %j is refused", async (constraint, bush, materials, message) => {
    expect(await onlyMistake(bushStudy({ materials, constraints: [constraint] }, { bush }))).toMatch(message);
  });

  test("materials that start from each other are refused", async () => {
    const mistakes = await mistakesIn(bushStudy({ materials: { a: { from: "b" }, b: { from: "a" } } }));
    expect(mistakes[0].cause).toMatch(/starts from itself/);
  });

  test("one property has one dimension in all materials", async () => {
    const study = bushStudy({
      materials: { a: { from: "pom", density: "1410 kg/m^3" }, b: { from: "pom", density: 1.4 } },
      variables: { bush: { values: ["a", "b"] } },
      outputs: ["bush.density"],
    });
    expect(await onlyMistake(study)).toMatch(/the density of each material needs/);
  });
});
