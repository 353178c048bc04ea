import { chmodSync, existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadStudy, runStudy } from "../../dist/index.js";
import { readNumber } from "../../src/node/programs/read-text.js";
import { deckNumber } from "../../src/node/programs/template.js";
import { neededProgram } from "../programs.js";
import { expectClose, ROOT, rowsOf, scratch } from "../support.js";
import { linesOf } from "./processes.js";

/** It fails for a width of 2 mm until there is a file named mended. */
const SOLVER = `read w < beam.inp; study=$(dirname "$0"); echo $w >> "$study/calls.log"
  if [ $w = 2 ] && [ ! -e "$study/mended" ]; then echo "$PWD/beam.inp: singular" >&2; exit 3; fi
  echo "maximum stress = $((120 / w))" > beam.dat`;

const MODEL = {
  command: ["sh", "solve.sh"],
  templates: ["beam.inp"],
  inputs: { width: "mm" },
  outputs: { stress: { unit: "MPa", file: "beam.dat", after: "maximum stress" } },
};

function deckStudy({ model = {}, files = {}, ...rest } = {}) {
  const study = {
    model: { ...MODEL, ...model },
    variables: { width: { values: ["1 mm", "2 mm", "3 mm", "0.4 cm"] } },
    objectives: [{ minimize: "width" }],
    constraints: ["stress <= 45 MPa"],
    driver: "grid",
    ...rest,
  };
  const texts = { "solve.sh": SOLVER, "beam.inp": "{{ width }}\n", ...files };
  const folder = scratch({ "study.json": JSON.stringify(study), ...texts });
  const [file, out] = [join(folder, "study.json"), join(folder, "out")];
  const kept = (...parts) => join(out, "solver-runs", ...parts);
  const run = (options) => runStudy(file, { out, report: false, workers: 2, ...options });
  return { folder, file, kept, run, calls: () => linesOf(join(folder, "calls.log")) };
}

test("each row runs once in a folder of its own, and those of the failed row and the best are kept", async () => {
  const study = deckStudy();
  const result = await study.run();
  expect(rowsOf(result, "designs").map((row) => row.invalid || row.stress)).toEqual([
    40,
    30,
    120,
    "sh solve.sh failed: it exited with status 3: beam.inp: singular",
  ]);
  expect(study.calls().sort()).toEqual(["1", "2", "3", "4"]);
  expect(readdirSync(study.kept())).toEqual(["best", "failed"]);
  expect(linesOf(study.kept("best", "beam.dat"))).toEqual(["maximum stress = 40"]);
  const [failed, ...others] = readdirSync(study.kept("failed"));
  expect([linesOf(study.kept("failed", failed, "beam.inp")), others]).toEqual([["2"], []]);
  expect(existsSync(join(study.folder, "beam.dat"))).toBe(false);
});

test("a resume drops the folder of a row that now works, and makes that of the best design again", async () => {
  const study = deckStudy();
  await study.run();
  writeFileSync(join(study.folder, "mended"), "");
  await study.run({ resume: true });
  expect(study.calls().slice(4)).toEqual(["2", "3"]);
  expect(readdirSync(study.kept())).toEqual(["best"]);
});

test("a changed template is not resumed", async () => {
  const study = deckStudy();
  await study.run();
  writeFileSync(join(study.folder, "beam.inp"), "{{width}}0\n");
  await expect(study.run({ resume: true })).rejects.toThrow("beam.inp has changed");
});

test("a kept folder in which the user has worked outlives the next run", async () => {
  const study = deckStudy();
  await study.run();
  writeFileSync(study.kept("best", "notes.txt"), "mine\n");
  utimesSync(study.kept("best", "notes.txt"), new Date(), new Date(Date.now() + 5000));
  await study.run();
  expect(linesOf(study.kept("best-yours-1", "notes.txt"))).toEqual(["mine"]);
  expect(existsSync(study.kept("best", "notes.txt"))).toBe(false);
});

test("a stale result beside the study is never read", async () => {
  const files = { "solve.sh": "true", "beam.dat": "maximum stress 1" };
  const study = deckStudy({ files, model: { command: ["sh", "solve.sh", "beam.dat"] } });
  expect(rowsOf(await study.run(), "designs")[0].invalid).toBe("sh solve.sh failed: it wrote no beam.dat");
});

test("listed words enter a template, which may be the script, and a long log is no fault", async () => {
  const script = `#!/bin/sh\nseq 1 300000\n[ {{element}} = C3D20 ] && echo "nodes: 20" || echo "nodes: 8"`;
  const model = {
    command: ["./mesh.sh"],
    templates: ["mesh.sh"],
    inputs: { element: ["C3D20", "C3D8"] },
    outputs: { nodes: { after: "nodes" } },
  };
  const parts = { model, files: { "mesh.sh": script }, objectives: [], constraints: [] };
  const study = deckStudy({ ...parts, variables: { element: { values: ["C3D8", "C3D20"] } } });
  chmodSync(join(study.folder, "mesh.sh"), 0o555);
  expect(rowsOf(await study.run({ out: undefined }), "designs").map(({ nodes }) => nodes)).toEqual([8, 20]);
  const unlisted = deckStudy({ ...parts, variables: { element: { values: ["C3D8", "reboot"] } } });
  await expect(unlisted.run()).rejects.toThrow("reboot");
});

test.each([
  ["a byte-order mark", Buffer.from("\ufeff{{width}}\n** ø\n"), Buffer.from("3\n** ø\n")],
  ["UTF-16", Buffer.from("\ufeff{{width}}\r\n** ø\r\n", "utf16le"), Buffer.from("3\n** ø\n")],
  ["Latin-1", Buffer.from("{{width}}\nø {{1},{2}}", "latin1"), Buffer.from("3\nø {{1},{2}}", "latin1")],
])("a template saved with %s is filled like any other", async (_, saved, filled) => {
  const study = deckStudy({ files: { "beam.inp": saved } });
  await study.run();
  expect(readFileSync(study.kept("best", "beam.inp"))).toEqual(filled);
});

test.each([
  [{ files: { "beam.inp": "{{width}}\n\n{{widht}}" } }, /beam.inp, line 3: .*\{\{widht\}\}.*"width"/s],
  [{ files: { "beam.inp": "{{2*width}}" } }, /one name/],
  [{ model: { templates: ["lost.inp"] } }, /"lost.inp" was not found/],
  [{ model: { templates: ["."] } }, /not a file/],
  [{ model: { outputs: { stress: { unit: "MPa", file: "../beam.dat" } } } }, /outside the row's folder/],
  [{ model: { outputs: { stress: { unit: "MPa", file: "./beam.inp" } } } }, /is a template/],
  [{ model: { outputs: { stress: { unit: "MPa", aftr: "x" } } } }, /aftr/],
])("a deck that cannot work is refused at load: %j", async (changes, message) => {
  await expect(loadStudy(deckStudy(changes).file)).rejects.toThrow(message);
});

test("an input that no template holds gets a warning", async () => {
  const { summary } = await deckStudy({ files: { "beam.inp": "3\n{width}" } }).run();
  expect(JSON.stringify(summary)).toContain("No template holds {{width}}");
});

test.each([
  ["peak  stress\t= 12.5 MPa", {}, 12.5],
  ["1 peak stress S11 (N/mm^2, s^-1, v2.1):\n  -1.5D+02 7", {}, -150],
  ["peak stress 0.123-104", {}, 0.123e-104],
  ["peak stress 1.0E+02-2.5E-01", { skip: 1 }, -0.25],
  ["peak stress 1.50-2.25", { skip: 1 }, -2.25],
  ["peak stress 1\npeak stress .5e1.", { last: true }, 5],
  ["*** peak stress ***\n*******\ninformation: 4", {}, 4],
  ["peak stress = NaN at node 7", {}, "gives NaN for s"],
  ["peak stress -Infinity 7", {}, "gives -Infinity for s"],
  ["peak stress -1.#IND 7", {}, "gives -1.#IND for s"],
  ["peak stress = ******* at node 7", {}, "gives ******* for s"],
  ["peak stress = ******* at node 7", { after: "stress =" }, "gives ******* for s"],
  ["12 peak stress", {}, 'has no number for s after "peak stress"'],
  ["peak strain 12", {}, 'does not hold "peak stress"'],
])("reads %j with %j", (text, place, expected) => {
  expect(readNumber(text, { name: "s", after: "peak stress", skip: 0, last: false, ...place })).toBe(
    expected,
  );
});

test("a number in a deck fits a field of 20 characters, to 13 digits", () => {
  expect([12, 0.1 + 0.2, -2.5e-9].map(deckNumber)).toEqual(["12", "0.3", "-2.5e-9"]);
  for (let exponent = -120; exponent <= 120; exponent++) {
    const value = -Math.PI * 10 ** exponent;
    expect(deckNumber(value).length).toBeLessThanOrEqual(20);
    expectClose(Number(deckNumber(value)), value, 1e-12);
  }
});

test.skipIf(!neededProgram("ccx"))(
  "the CalculiX example ends at the section that beam theory gives",
  async () => {
    const out = join(scratch(), "out");
    const { summary } = await runStudy(join(ROOT, "studies/calculix/arm.yaml"), { out, report: false });
    // Euler and Bernoulli: f = 1.8751² w / (2π L²) √(E / 12ρ) sets the width, and δ = 4 F L³ / (E w h³) the height.
    const width = (150 * 2 * Math.PI * 200 ** 2) / 1.8751 ** 2 / Math.sqrt(210e3 / 12 / 7.85e-9);
    const height = Math.cbrt((4 * 200 * 200 ** 3) / (210e3 * width * 0.5));
    expectClose(summary.best.width, width, 0.015);
    expectClose(summary.best.height, height, 0.015);
    expect(summary.best.deflection).toBeLessThanOrEqual(0.5);
    expect(existsSync(join(out, "solver-runs/best/arm.frd"))).toBe(true);
  },
);
