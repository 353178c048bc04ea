import { describe, expect, test } from "vitest";
import { evaluateModel } from "../../dist/index.js";
import { expectClose, mistakesIn, rowsOf, run } from "../support.js";
import { GUIDE_INPUTS, GUIDE_TEXT, guideStudy, levelsOf, onlyMistake, shown } from "./support.js";

describe("variables", () => {
  test("steps land exactly on their decimals", async () => {
    expect(await levelsOf({ min: 0.1, max: 0.3, step: 0.1 })).toEqual([0.1, 0.2, 0.3]);
    expect(await levelsOf({ min: -0.2, max: 0.15, step: 0.1 })).toEqual([-0.2, -0.1, 0, 0.1]);
    expect(await levelsOf({ min: "1 in", max: "1.25 in", step: "1/8 in" })).toEqual([1, 1.125, 1.25]);
    expect(await levelsOf({ min: "1000 mm", max: "1000.00002 mm", step: "0.01 um" })).toHaveLength(3);
  });

  test.each(["deg", "rpm", "psi", "degF"])(
    "each step in %s equals the same value typed elsewhere",
    async (unit) => {
      const levels = Array.from({ length: 30 }, (_, index) => 5 * (index + 1));
      const result = await run({
        variables: { v: { min: `5 ${unit}`, max: `150 ${unit}`, step: `5 ${unit}`, start: `45 ${unit}` } },
        derived: { hit: levels.map((level) => `v == ${level} ${unit}`).join(" or ") },
        driver: "grid",
      });
      expect(rowsOf(result, "designs")).toMatchObject(levels.map((v) => ({ v, hit: true })));
    },
  );

  test("bounds in inches, shown in mm, reach a model in SI once", async () => {
    const { diameter: _, ...parameters } = GUIDE_INPUTS;
    const variables = { diameter: { min: "1 in", max: "2 in", step: "25.4 mm" } };
    const result = await run({
      model: "guide",
      parameters,
      variables,
      units: { diameter: "mm" },
      driver: "grid",
    });
    const { outputs } = await evaluateModel("guide", { ...parameters, diameter: "50.8 mm" });
    const last = rowsOf(result, "designs")[1];
    expect(last.diameter).toBe(50.8);
    expectClose(last.frictionPath, outputs.frictionPath, 1e-12);
  });

  test("a list takes parameters and formulas of them", async () => {
    expect(await levelsOf({ values: ["2 * d", "d", "d-1 mm"] }, { d: "4 mm" })).toEqual([3, 4, 8]);
    expect(await levelsOf({ values: ["1/4", "1/2"] })).toEqual([0.25, 0.5]);
  });

  test.each([
    [{ min: 2, max: 1 }, /v: min \(2\) is above max \(1\)/],
    [{ min: "1 mm", max: 2 }, /"2 mm"/],
    [{ min: 0, max: 1, step: 0 }, /above 0/],
    [{ min: 0, max: 1, step: 1e-12 }, /too fine/],
    [{ min: 0, max: 1, start: 2 }, /not between/],
    [{ min: 0, max: 1, step: 0.5, start: 0.3 }, /not one of the variable's values/],
    [{ min: 0 }, /max is missing/],
    [{ values: ["50 um", "0.05 mm"] }, /"0.05 mm" is listed twice/],
    [{ values: [] }, /at least one/],
    [{ values: [1], step: 1 }, /excludes/],
    [{ min: 0, max: 1, unit: "mm" }, /unit after each number/],
    ["40 mm", /fixed value goes under parameters/],
  ])("%j is refused", async (v, message) => {
    expect(await onlyMistake({ variables: { v }, driver: "grid" })).toMatch(message);
  });
});

test.each([
  [{ distribution: "log-uniform", min: -1, max: 10 }, /^load: /],
  [{ distribution: "normal", mean: 1, sd: -1 }, /^load: sd/],
  [{ distribution: "uniform", min: 2, max: 1 }, /^load: min/],
  [{ distribution: "normal", mean: 1, sigma: 1 }, /^load: "sigma".*"sd"/],
  [{ distribution: "nromal", mean: 1, sd: 1 }, /^load.distribution.*"normal"/],
])("the uncertain input %j is refused by name", async (load, message) => {
  expect(await onlyMistake({ uncertain: { load }, driver: "monte-carlo" })).toMatch(message);
});

describe("names", () => {
  test("order does not matter, and a cycle is spelt out", async () => {
    expect((await shown("a", { a: "2 * b", b: "c-1", c: 4 })).value).toBe(6);
    expect(await onlyMistake({ derived: { a: "b", b: "c", c: "a" }, driver: "grid" })).toMatch(
      /a → b → c → a/,
    );
  });

  test("clearance for radialClearance is one mistake, at its line, that offers the name", async () => {
    expect(await mistakesIn(GUIDE_TEXT.replace("radialClearance", "clearance"))).toMatchObject([
      { line: 6, mend: expect.stringContaining('Did you mean "radialClearance"') },
    ]);
  });

  test.each([
    [guideStudy({ diameter: 40 }), /diameter: guide needs a length.*"40 mm"/],
    [guideStudy({ frition: 0.1 }), /Did you mean "friction"/],
    [guideStudy({}, { derived: { bushLenght: "2 * diameter" } }), /"bushLength"/],
    [guideStudy({}, { derived: { force: "1 N" } }), /already declared under parameters/],
    [guideStudy({}, { derived: { frictionPath: "frictionPath / 2" } }), /hides.*write model\.frictionPath/],
    [guideStudy({ frictionPath: "1 km" }), /is an output of guide, not an input/],
    [guideStudy({}, { outputs: ["life"] }), /only where "speed" is given/],
    [guideStudy({}, { objectives: [{ maximize: "frictionPath / diameter" }] }), /under derived/],
    [guideStudy({}, { constraints: ["diameter == 40 mm"] }), /a <= x <= b/],
    [guideStudy({}, { derived: { feasible: "force > 1 N" }, outputs: ["feasible"] }), /column.*another name/],
    [{ variables: { invalid: { min: 0, max: 1 } }, driver: "grid" }, /column/],
    [{ derived: { "my name": 1 }, driver: "grid" }, /cannot be a name/],
  ])("%j is refused", async (study, message) => {
    expect(await onlyMistake(study)).toMatch(message);
  });

  test("an unused name in a study without a model is a warning", async () => {
    const { summary } = await run({ parameters: { spare: 1 }, derived: { y: 2 }, driver: "grid" });
    expect(summary.warnings).toEqual([expect.stringContaining("spare is not used")]);
  });

  test.each(["__proto__", "constructor", "toString", "hasOwnProperty", "pi", "in", "t1", "mean", "σ_max"])(
    "%s is a name like any other",
    async (name) => {
      const { summary } = await run(`
        variables: { ${name}: { values: [1 mm, 2 mm] } }
        materials: { ${name}: { modulus: 1 GPa } }
        derived: { y: 3 * ${name} }
        objectives: [{ maximize: y }]
        units: { ${name}: um }
        driver: grid`);
      expect(Object.entries(summary.best)).toEqual([
        [name, 2000],
        ["y", 6],
      ]);
      expect(Object.keys(Object.prototype)).toEqual([]);
    },
  );
});

describe("words and materials", () => {
  test("a word compares in any letter case, and one that never occurs is refused", async () => {
    expect((await shown('side == "nut"', { side: "Nut" })).value).toBe(true);
    expect((await shown('fit == "h7"', { fit: "H7" })).value).toBe(false);
    const study = {
      variables: { side: { values: ["nut", "screw"] } },
      derived: { y: 'side == "nutt"' },
      driver: "grid",
    };
    expect(await onlyMistake(study)).toMatch(/never occurs.*nut, screw/);
  });

  const POM = {
    modulus: "2900 MPa",
    poisson: 0.4,
    wearResistance: 1e10,
    wearExponent: 2,
    wearThreshold: "0.05 MPa",
  };

  test.each(["my-pom", "42CrMo4", "PA6+GF30"])("the material %s fills the model's inputs", async (name) => {
    const byMaterial = await run(
      guideStudy({ bush: "choice", choice: name.toUpperCase() }, { materials: { [name]: POM } }),
    );
    const byInputs = await run(
      guideStudy({ bushModulus: "2900 MPa", bushWearResistance: 1e10, bushWearExponent: 2 }),
    );
    expect(rowsOf(byMaterial, "designs")).toEqual(rowsOf(byInputs, "designs"));
  });

  test.each([
    [{ bush: "dk7" }, {}, /Did you mean "dk6"/],
    [{ contact: "one-pint" }, {}, /Did you mean "one-point"/],
    [{ bush: "pom" }, { pom: { ...POM, poisson: undefined } }, /has no poisson.*bushPoisson/],
    [{}, { pom: { ...POM, poisson: 4 } }, /poisson must be/],
    [{}, { pom: { ...POM, modulus: "2900 Pa" } }, /far outside anything physical/],
    [{}, { pom: POM, POM }, /differ only in letter case/],
  ])("%j with materials %j is refused", async (parameters, materials, message) => {
    expect(await onlyMistake(guideStudy(parameters, { materials }))).toMatch(message);
  });
});

describe("several models", () => {
  const models = {
    left: { use: "guide" },
    right: { use: "guide", with: { force: "2 * force", bushLength: "200 mm" } },
  };
  const study = { models, parameters: GUIDE_INPUTS, driver: "grid" };

  test("an input comes from with, else from the study, else from its default", async () => {
    const derived = { ratio: "right.contactPressure / left.contactPressure" };
    // Twice the force on twice the length is the same line load.
    expectClose(rowsOf(await run({ ...study, derived }), "designs")[0].ratio, 1);
  });

  test("an output must be qualified", async () => {
    expect(await onlyMistake({ ...study, outputs: ["halfAngle"] })).toMatch(
      /"left.halfAngle" or "right.halfAngle"/,
    );
  });
});

describe("values far outside anything physical", () => {
  test.each([
    { bushModulus: "6500 Pa" },
    { baseModulus: "210000 GPa" },
    { diameter: "40 km" },
    { speed: "1e6 m/s" },
  ])("%j is refused", async (parameters) => {
    expect(await onlyMistake(guideStudy(parameters))).toMatch(/far outside anything physical.*unit/);
  });

  test("so are a bound and a mean", async () => {
    const variables = { bushLength: { min: "50 mm", max: "120 km" } };
    const uncertain = { bushModulus: { distribution: "normal", mean: "6500 Pa", sd: "100 Pa" } };
    expect(await mistakesIn(guideStudy({}, { variables, uncertain }))).toHaveLength(2);
  });

  test.each([{ baseModulus: "1e9 GPa" }, { friction: 9 }, { diameter: "40 m" }])(
    "%j gets a warning",
    async (parameters) => {
      const { summary } = await run(guideStudy(parameters));
      expect(summary.warnings).toContainEqual(expect.stringContaining("unusual"));
    },
  );

  test.each([
    { diameter: "-40 mm" },
    { radialClearance: "0 mm" },
    { bushModulus: "-5 Pa" },
    { force: "1e12 N" },
  ])("%j is an invalid evaluation, not a wrong study", async (inputs) => {
    expect(await evaluateModel("guide", { ...GUIDE_INPUTS, ...inputs })).toHaveProperty("invalid");
  });
});
