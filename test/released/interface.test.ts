// What has been released. These lists only grow.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { ROOT, tribopt } from "../support.js";

const FUNCTIONS = "StudyError choice defineModel evaluateModel invalid loadStudy quantity runStudy";
const MODELS = "bearingFilm gearFilm guide journal lineFilm oil rollerScrew threadFriction";
const TYPES =
  "Calculation Caution Cell Column Invalid LoadOptions Mistake Model Progress Result RunOptions Status " +
  "StepSummary Study Summary Table";

const FLAGS = {
  run: ["--out", "--set", "--seed", "--workers", "--no-report", "--json", "--resume", "--queue"],
  check: ["--set"],
  eval: ["--json", "--table"],
  models: [],
  materials: [],
  init: [],
  worker: ["--queue", "--workers"],
  report: [],
  fit: ["--json"],
};

test("the library has every released function and model", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(`${FUNCTIONS} ${MODELS}`.split(" ")));
});

test("the library has every released type", () => {
  const lists = ["src/index.ts", "src/run/exports.ts"]
    .map((file) => readFileSync(join(ROOT, file), "utf8"))
    .join("")
    .match(/^export (type )?\{[^}]*\}/gm);
  expect(lists.join().match(/\w+/g)).toEqual(expect.arrayContaining(TYPES.split(" ")));
});

test.each(Object.entries(FLAGS))("tribopt %s has every released flag", (command, flags) => {
  const { stdout } = tribopt([command, "--help"]);
  expect(stdout).toContain(`Usage: tribopt ${command} `);
  expect(stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)).toEqual(expect.arrayContaining([...flags, "--help"]));
});

test.each(["--version", "-V"])("tribopt %s gives the version", (flag) => {
  expect(tribopt([flag]).stdout).toMatch(/^\d+\.\d+\.\d+/);
});
