import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { defineModel, guide, invalid, loadStudy, quantity, runStudy } from "../../dist/index.js";
import { expectClose, ROOT, rowsOf, run, scratch, tribopt } from "../support.js";
import { linesOf, loggingModule, start, until } from "./processes.js";

const NUMBER = '{ kind: "quantity", unit: "" }';
const GRID = "model: ./model.mjs\nvariables: { x: { min: 1, max: 4, step: 1 } }\ndriver: grid\n";

function moduleWith(body, inputs = `x: ${NUMBER}`) {
  return `export default { name: "mine", inputs: { ${inputs} }, outputs: { y: ${NUMBER} }, ${body} };`;
}

describe("a module", () => {
  test("imports tribopt where none is installed, and the example meets its closed form", () => {
    const names = ["thrust-washer.yaml", "thrust-washer.mjs"];
    const folder = scratch(
      Object.fromEntries(names.map((name) => [name, readFileSync(join(ROOT, "studies", name))])),
    );
    const { stdout, stderr } = tribopt(["run", names[0], "--json", "--no-report", "--workers", "2"], folder);
    expect(stdout, stderr).not.toBe("");
    const { best } = JSON.parse(stdout);
    // Life = 0.3 mm · width / (k · F · 1 rev/s) reaches 2000 h at a width of 9.6 mm.
    expect(best.outerDiameter).toBe(40);
    expectClose(best.life, (0.3e-3 * 0.01) / (1e-15 * 400) / 3600);
    expectClose(best.torque, 0.15 * 400 * 0.015);
  });

  test("loses one row by a throw, an exit or a missing output, and its prints stay out of --json", () => {
    const body = `evaluate({ x }) {
      console.log("chatter");
      if (x === 1) throw new Error("no mesh");
      if (x === 2) process.exit(3);
      return x === 3 ? {} : { y: x };
    }`;
    const folder = scratch({
      "study.yaml": GRID,
      "model.mjs": `console.log("loading"); ${moduleWith(body)}`,
    });
    const { status, stdout } = tribopt(
      ["run", "study.yaml", "--json", "--no-report", "--workers", "1"],
      folder,
    );
    expect(status).toBe(0);
    expect(
      JSON.parse(stdout)
        .invalid.map(({ reason }) => reason)
        .sort(),
    ).toEqual([
      "mine failed: it called process.exit(3)",
      "mine failed: no mesh",
      "mine gave no number for y",
    ]);
  });

  test.each([
    ["is missing", undefined, /there is no module "\.\/model\.mjs"/],
    ["exports no model", "export const a = 1;", /no model as its default export/],
    ["throws as it loads", '\nthrow new Error("no licence");', /cannot be loaded: no licence/],
    ["is async", moduleWith("async evaluate() {}"), /evaluate is async/],
    ["declares by text", moduleWith("evaluate() {}", 'x: "mm"'), /inputs\.x: .*quantity\(\)/],
    [
      "mistypes a unit",
      moduleWith("evaluate() {}", 'x: { kind: "quantity", unit: "Mpa" }'),
      /unit of x.*\n.*"MPa"/,
    ],
    ["wants another dimension", moduleWith("evaluate() {}", 'x: { kind: "quantity", unit: "N" }'), /force/],
  ])("is refused if it %s", async (_, text, message) => {
    const folder = scratch({ "study.yaml": GRID, ...(text && { "model.mjs": text }) });
    await expect(loadStudy(join(folder, "study.yaml"))).rejects.toThrow(message);
  });

  test("with a syntax error is refused with both lines", () => {
    const folder = scratch({ "study.yaml": GRID, "model.mjs": "\n\nconst = 1;" });
    const { status, stderr } = tribopt(["check", "study.yaml"], folder);
    expect(status).toBe(2);
    expect(stderr).toMatch(/study\.yaml:1:\d+: \.\/model\.mjs:3 cannot be loaded/);
  });

  test("that hangs does not block Ctrl-C, even with one worker", async () => {
    const study =
      "model: ./model.mjs\nparameters: { y: 0 }\nvariables: { x: { min: 0, max: 1 } }\ndriver: grid\n";
    const folder = scratch({ "study.yaml": study, "model.mjs": loggingModule(3), gate: "5" });
    const running = start(["run", "study.yaml", "--json", "--no-report", "--workers", "1"], folder);
    await until(() => running.said.stderr.includes("5 of 21"));
    const { status, stdout } = await running.signal("SIGINT");
    expect(status).toBe(130);
    expect(JSON.parse(stdout)).toMatchObject({ status: "interrupted", evaluations: 5, invalid: [] });
  });

  test("is run once for inputs that are the same in every row", async () => {
    const study = `model: ./model.mjs\nparameters: { x: 1, y: 0 }\nvariables: { z: { min: 0, max: 1 } }
derived: { g: f * z }\ndriver: grid`;
    const folder = scratch({ "study.yaml": study, "model.mjs": loggingModule(3) });
    const result = await runStudy(join(folder, "study.yaml"), { workers: 2 });
    expectClose(rowsOf(result, "designs")[20].g, 0.49);
    expect(linesOf(join(folder, "calls.log"))).toHaveLength(1);
  });

  test("is read again after an edit", async () => {
    const folder = scratch({ "study.yaml": GRID });
    for (const name of ["y", "z"]) {
      const text = moduleWith("evaluate: ({ x }) => ({ y: x, z: x })").replace(
        "outputs: { y",
        `outputs: { ${name}`,
      );
      writeFileSync(join(folder, "model.mjs"), text);
      expect(rowsOf(await runStudy(join(folder, "study.yaml"), { workers: 1 }), "designs")[1][name]).toBe(2);
    }
  });
});

describe("a model object", () => {
  const spring = (stiffness) =>
    defineModel({
      name: "spring",
      summary: "A linear spring",
      inputs: { travel: quantity("mm", "Compression") },
      outputs: { load: quantity("kN", "Force") },
      evaluate: ({ travel }) => (travel < 0 ? invalid("it cannot pull") : { load: stiffness * travel }),
    });
  const variables = { travel: { values: ["-1 mm", "2 mm"] } };

  test("runs with its closure, and with unit conversion", async () => {
    const rows = rowsOf(
      await run({ model: spring(1e6), variables, driver: "grid" }, { workers: 2 }),
      "designs",
    );
    expect(rows.map((row) => row.invalid)).toEqual(["it cannot pull", null]);
    expect(rows[1].load).toBe(2);
  });

  test("is told apart from another of the same name", async () => {
    const models = { soft: { use: spring(1e6) }, hard: { use: spring(3e6) } };
    const rows = rowsOf(await run({ models, variables, driver: "grid" }), "designs");
    expect(rows[1]).toMatchObject({ "soft.load": 2, "hard.load": 6 });
  });

  test("may be a built-in one", async () => {
    const parameters = { force: "1 kN", diameter: "40 mm", radialClearance: "0.05 mm" };
    const [byObject, byName] = await Promise.all(
      [guide, "guide"].map((model) => run({ model, parameters, driver: "grid" })),
    );
    expect(byObject.summary).toEqual(byName.summary);
  });
});

test("evaluateModel follows edits of the files that a module imports or requires", () => {
  const library = pathToFileURL(join(ROOT, "dist/index.js"));
  const model = moduleWith("evaluate: ({ x }) => ({ y: k * x })");
  const folder = scratch({
    "model.mjs": `import { k } from "./middle.mjs"; ${model}`,
    "middle.mjs": 'export { k } from "./constant.mjs";',
    "model.cjs": `const k = require("./factor"); ${model.replace("export default", "module.exports =")}`,
    "use.mjs": `
      import { writeFileSync } from "node:fs";
      import { evaluateModel } from "${library}";
      for (const k of [2, 3, 2]) {
        writeFileSync("constant.mjs", "export const k = " + k);
        writeFileSync("factor.json", String(k));
        for (const name of ["./model.mjs", "./model.cjs"])
          console.log((await evaluateModel(name, { x: 10 })).outputs.y);
      }`,
  });
  const { stdout, stderr } = spawnSync(process.execPath, ["use.mjs"], { cwd: folder, encoding: "utf8" });
  expect(stderr).toBe("");
  expect(stdout.trim().split("\n").map(Number)).toEqual([20, 20, 30, 30, 20, 20]);
});
