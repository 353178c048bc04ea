// A model's limits count as constraints, with no line in the study.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { choice, defineModel, evaluateModel, quantity } from "../../dist/index.js";
import { DRIVERS } from "../../src/methods/index.js";
import { NODE_HOST } from "../../src/node/host.js";
import { readStudy, sourceFromData } from "../../src/study/read-study.js";
import { triboptHere } from "../cli/in-process.js";
import { mistakesIn, rowsOf, run, scratch, tribopt } from "../support.js";

/** On 400 mm², so that 400 N is 1 MPa. POM takes 6.89 MPa, 0.105 MPa·m/s and 82 °C. */
const BUSH = { diameter: "20 mm", bushLength: "20 mm", wallThickness: "1 mm", radialClearance: "0.1 mm" };

function bushStudy(parameters, sections = {}) {
  return { model: "bushing", parameters: { ...BUSH, ...parameters }, driver: "grid", ...sections };
}

async function problemOf(study) {
  const source = sourceFromData(study, NODE_HOST.filesIn("."));
  return (await readStudy(source, { drivers: DRIVERS, overrides: new Map() })).problem;
}

async function limitNames(study) {
  return (await problemOf(study)).constraints.map(({ name }) => name);
}

/** For each design, whether it is feasible; or why it is invalid. */
async function feasibility(study) {
  return rowsOf(await run(study), "designs").map(({ feasible, invalid }) => invalid || feasible);
}

/** The names of the properties that each limit may lack. */
async function needsOf(study) {
  const { constraints, quantities } = await problemOf(study);
  const limits = constraints.flatMap(({ modelLimit }) => modelLimit ?? []);
  return Object.fromEntries(
    limits.map(({ name, needs }) => [name, needs?.map((slot) => quantities[slot].name)]),
  );
}

function barModel(limits) {
  return defineModel({
    name: "bar",
    summary: "",
    inputs: {
      force: quantity("N", ""),
      area: quantity("mm^2", "", { default: 10 }),
      duty: choice(["static", "pulsating"], "", { default: "static" }),
      bar: { kind: "material", description: "", default: "dk6" },
      barStrength: quantity("MPa", "", { optional: true }),
    },
    outputs: { stress: quantity("MPa", "") },
    limits,
    evaluate: (x) => ({ stress: x.force / x.area }),
  });
}

describe("the limits of bushing", () => {
  it.each([
    ["pressure", {}, { force: ["2750 N", "2760 N"] }],
    ["pv", { force: "400 N" }, { speed: ["0.104 m/s", "0.106 m/s"] }],
    ["temperature", { force: "400 N" }, { temperature: ["81 degC", "83 degC"] }],
    // A rod that has sunk far wears k·F·s/(d·L): 1.31 mm in 1000 km, and about half of that in 500 km.
    ["wall", { force: "400 N" }, { distance: ["500 km", "1000 km"] }],
  ])("fail a design beyond %s, unless it is waived", async (limit, parameters, varied) => {
    const [[name, values]] = Object.entries(varied);
    const study = bushStudy(parameters, {
      variables: { [name]: { values } },
      constraints: ["runningClearance > 0"],
    });
    expect(await feasibility(study)).toEqual([true, false]);
    expect(await feasibility({ ...study, waive: [limit] })).toEqual([true, true]);
  });

  it.each(["82 degC", "179.6 degF", "355.15 K", "639.27 degR", "20 degC + 62 K"])(
    "pass a temperature of %s, which is the limit",
    async (temperature) => {
      expect(await feasibility(bushStudy({ force: "400 N", temperature }))).toEqual([true]);
    },
  );

  it.each([
    [
      "a bush that wears through",
      bushStudy({ force: "2000 N", distance: "1000 km" }, { constraints: ["frictionPath >= 5 km"] }),
    ],
    [
      "one load case above the pressure limit",
      bushStudy({}, { cases: { dig: { force: "3000 N" }, lift: { force: "1000 N" } } }),
    ],
  ])("make the command fail for %s", (_, study) => {
    const folder = scratch({ "study.json": JSON.stringify(study) });
    const { status, stdout } = tribopt(["run", "study.json", "--no-report"], folder);
    expect(stdout).toContain("Failed");
    expect(status).toBe(3);
  });

  it("follow the study's own constraints, and apply only where the study has what they read", async () => {
    const uncertain = { force: { distribution: "normal", mean: "400 N", sd: "10 N" } };
    const { constraints } = await problemOf(
      bushStudy({}, { uncertain, constraints: ["mean(force) < 1 kN"] }),
    );
    expect(constraints).toMatchObject([
      { text: "mean(force) < 1 kN" },
      {
        text: "meanPressure <= bushPressureLimit",
        name: "pressure limit of bushing",
        allowed: 0.01,
        unit: { text: "MPa" },
        modelLimit: {
          model: "bushing",
          name: "pressure",
          caution: expect.stringContaining("pressure limit"),
        },
      },
      { name: "temperature limit of bushing" },
      { implicit: true },
    ]);
  });

  it("have cases only where what they read differs between them", async () => {
    const cases = { dig: { force: "300 N" }, lift: { force: "100 N" } };
    const bronze = { bush: "bronze-solid-lubricant", speed: "0.1 m/s" };
    const { constraints } = await problemOf(bushStudy(bronze, { cases }));
    const casesOf = (limit) => constraints.find(({ modelLimit }) => modelLimit.name === limit).cases;
    expect(casesOf("pressure").map(({ name }) => name)).toEqual(["dig", "lift"]);
    expect(casesOf("speed")).toBeUndefined();
  });

  it("read the model's output, where a name of the study hides it", async () => {
    const derived = { meanPressure: "model.meanPressure / 10" };
    expect(await feasibility(bushStudy({ force: "3000 N" }, { derived }))).toEqual([false]);
  });

  it("judge a calibration at the study's own inputs, and a table in each row", async () => {
    const rig = "force [N],distance [km],wear [mm]\n3000,1,0.01\n400,10,0.02\n";
    const file = join(scratch({ "rig.csv": rig }), "rig.csv");
    const variables = { bushWearFactor: { min: "1e-8 mm^3/(N*m)", max: "1e-4 mm^3/(N*m)" } };
    const limitsWith = async (parameters, type) =>
      Object.keys(await needsOf(bushStudy(parameters, { variables, driver: { type, file } })));
    expect(await limitsWith({}, "calibrate")).toEqual([]);
    expect(await limitsWith({ force: "100 N" }, "calibrate")).toEqual(["pressure", "temperature"]);
    expect(await limitsWith({}, "table")).toEqual(["pressure", "temperature", "wall"]);
  });

  it("leave the default outputs as they are", async () => {
    const [row] = rowsOf(await run(bushStudy({ force: "400 N" })), "designs");
    expect(row).toHaveProperty("frictionForce");
    expect(row).not.toHaveProperty("bushPressureLimit");
  });

  it("are no part of a calculation, which has the caution", async () => {
    const { cautions } = await evaluateModel("bushing", { ...BUSH, force: "3000 N" });
    expect(cautions).toContainEqual(expect.stringContaining("meanPressure exceeds the pressure limit"));
    const inputs = Object.entries(BUSH).map(([name, value]) => `${name}=${value}`);
    const folder = scratch({ "rows.csv": "force [N]\n3000\n" });
    const { status, stdout } = await triboptHere(
      ["eval", "bushing", ...inputs, "--table", "rows.csv"],
      folder,
    );
    expect(stdout).not.toContain("false");
    expect(status).toBe(0);
  });

  it("are listed by tribopt models", async () => {
    expect((await triboptHere(["models", "bushing"])).stdout).toMatch(/wall +wearDepth <= wallThickness/);
  });
});

describe("a material that lacks a property", () => {
  const materials = { bare: { modulus: "2620 MPa", poisson: 0.35 } };
  const variables = { bush: { values: ["pom", "bare"] } };

  it.each([
    ["limit", { force: "3000 N" }],
    ["wear factor", { force: "400 N", distance: "1000 km" }],
  ])("leaves its rows valid and its limit open: no %s", async (_, parameters) => {
    const study = bushStudy(parameters, { materials, variables, outputs: ["deflection"] });
    expect(await feasibility(study)).toEqual([false, true]);
  });

  it("is listed in what each limit needs", async () => {
    const parameters = { force: "400 N", speed: "0.1 m/s", distance: "1 km" };
    expect(await needsOf(bushStudy(parameters, { materials, variables, outputs: ["pv"] }))).toEqual({
      pressure: ["bushPressureLimit"],
      pv: ["bushPvLimit"],
      temperature: ["bushFriction", "bushTemperatureLimit"],
      wall: ["bushWearFactor"],
    });
    expect(await needsOf(bushStudy({ ...parameters, bush: "pet-lubricated" }))).toEqual({
      pressure: ["bushPressureLimit"],
    });
  });

  it("may stand inside a formula, and opens only the side that reads it", async () => {
    // DK6 has a strength of 140 MPa, and steel none. The stresses are 5, 60 and 80 MPa.
    const study = {
      model: barModel({ band: "10 MPa <= stress <= barStrength / 2" }),
      variables: { bar: { values: ["dk6", "steel"] }, force: { values: ["50 N", "600 N", "800 N"] } },
      driver: "grid",
    };
    const rows = rowsOf(await run(study), "designs");
    expect(rows.filter(({ invalid }) => invalid)).toEqual([]);
    const feasible = rows.filter((row) => row.feasible).map(({ bar, force }) => `${bar} ${force}`);
    expect(feasible.sort()).toEqual(["dk6 600", "steel 600", "steel 800"]);
  });
});

describe("waive", () => {
  const models = {
    front: { use: "bushing", with: { force: "3000 N" } },
    rear: { use: "bushing", with: { force: "100 N" } },
  };
  const pair = { models, parameters: BUSH, driver: "grid" };

  it("sets a limit of every model aside, or of one", async () => {
    const temperatures = ["temperature limit of front", "temperature limit of rear"];
    expect(await limitNames({ ...pair, waive: ["pressure"] })).toEqual(temperatures);
    expect((await problemOf({ ...pair, waive: ["front.pressure"] })).waived).toMatchObject([
      { model: "front", name: "pressure" },
    ]);
    expect(await feasibility({ ...pair, waive: ["front.pressure"] })).toEqual([true]);
    expect(await feasibility({ ...pair, waive: ["rear.pressure"] })).toEqual([false]);
  });

  it("lists only the limits that would have applied", async () => {
    const { waived } = await problemOf(bushStudy({ force: "400 N" }, { waive: ["pv", "pressure"] }));
    expect(waived?.map(({ name }) => name)).toEqual(["pressure"]);
  });

  it.each([
    [{ ...pair, waive: ["presure"] }, 'Did you mean "pressure"?'],
    [{ ...pair, waive: ["frnt.wall"] }, 'Did you mean "front.wall"?'],
    [{ derived: { y: 1 }, driver: "grid", waive: ["pv"] }, "Remove it: no model of this study has limits."],
  ])("refuses an unknown name", async (study, mend) => {
    expect(await mistakesIn(study)).toMatchObject([
      { cause: expect.stringContaining("is not a limit"), mend },
    ]);
  });
});

describe("the limits of one's own model", () => {
  const variables = { force: { values: ["900 N", "1100 N"] } };

  it("may read a choice", async () => {
    const model = barModel({ strength: 'stress <= (duty == "static" ? 120 MPa : 100 MPa)' });
    expect(await feasibility({ model, variables, driver: "grid" })).toEqual([true, true]);
    const parameters = { duty: "pulsating" };
    expect(await feasibility({ model, variables, parameters, driver: "grid" })).toEqual([true, false]);
  });

  it("are declared alike by a module and by a program", async () => {
    const folder = scratch({
      "bar.mjs": `import { defineModel, quantity } from "tribopt";
        export default defineModel({
          name: "bar", summary: "", inputs: { force: quantity("N", "") }, outputs: { stress: quantity("MPa", "") },
          limits: { strength: { require: "stress <= 100 MPa" } },
          evaluate: (x) => ({ stress: x.force / 1e-5 }),
        });`,
      "solve.cjs": `const { force } = JSON.parse(require("fs").readFileSync(0, "utf8"));
        console.log(JSON.stringify({ stress: force / 10 }));`,
    });
    const program = {
      command: [process.execPath, join(folder, "solve.cjs")],
      inputs: { force: "N" },
      outputs: { stress: "MPa" },
      limits: { strength: "stress <= 100 MPa" },
    };
    for (const model of [join(folder, "bar.mjs"), program]) {
      const study = JSON.stringify({ model, variables, driver: "grid" });
      expect(await feasibility(study)).toEqual([true, false]);
    }
  });

  it.each([
    ["stres <= 100 MPa", /the limit strength: "stres" is not an input or output/],
    ["stress <= allowed", /the limit strength: "allowed" is not an input or output/],
    ["stress <= 100 N", /the limit strength: .*needs a pressure/],
    ["stress", /the limit strength: .*not a comparison/],
    ["mean(stress) <= 100 MPa", /the limit strength: .*statistic/],
    [100, /limits.strength: it must be a comparison/],
  ])("refuses %j, even if it is waived", async (strength, cause) => {
    const parameters = { force: "1 N", allowed: "100 MPa" };
    const mistakes = await mistakesIn({
      model: barModel({ strength }),
      parameters,
      waive: ["strength"],
      driver: "grid",
    });
    expect(mistakes).toMatchObject([{ cause: expect.stringMatching(cause) }]);
    expect(mistakes[0].cause).toContain("bar");
  });
});
