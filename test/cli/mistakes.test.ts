import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseAssignments } from "../../src/cli/arguments.js";
import { GUIDE_TEXT } from "../study/support.js";
import { scratch, tribopt } from "../support.js";

const WRONG = `model: guide
parameters:
  force: 1,000 N
  diameter: 40
  bush: dk7
  bush: dk6
variables:
  radialClearance: { min: 0,05 mm, max: 0.1 mm }
  bushLength: { min: 90 mm, max: 60 mm }
derivd:
  ratio: bushLength / diameter
constraints:
  - speeed < 2 m/s
driver: { type: gird }
`;

test("all mistakes are reported together, each with file, line, cause and mend, and nothing is written", () => {
  const folder = scratch({ "s.yaml": WRONG });
  const { status, stdout, stderr } = tribopt(["run", "s.yaml"], folder);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^(s\.yaml:\d+:\d+: .+\n {2}\S.+\n)+$/);
  const lines = [...stderr.matchAll(/^s\.yaml:(\d+)/gm)].map(([, line]) => Number(line));
  expect(lines).toEqual([3, 4, 5, 6, 8, 9, 10, 13, 14]);
  expect(readdirSync(folder)).toEqual(["s.yaml"]);
});

test("a wrong --set is placed at the flag", () => {
  const { status, stderr } = tribopt(
    ["run", "s.yaml", "--set", "force=5 kg"],
    scratch({ "s.yaml": GUIDE_TEXT }),
  );
  expect(status).toBe(2);
  expect(stderr).toMatch(/^--set force: .*needs a force, not a mass\n.*kgf/);
});

test("a study's name cannot lead out of the results folder", () => {
  const folder = scratch({ "work/s.yaml": `${GUIDE_TEXT}name: ../../out` });
  expect(tribopt(["run", "s.yaml", "--no-report"], join(folder, "work")).status).toBe(0);
  expect(readdirSync(folder)).toEqual(["work"]);
  expect(readdirSync(join(folder, "work/results"))).toEqual(["out"]);
});

test("a study's text cannot steer the terminal", () => {
  const { status, stderr } = tribopt(
    ["check", "s.yaml"],
    scratch({ "s.yaml": `${GUIDE_TEXT}  "\\e[2J": 1 foo` }),
  );
  expect(status).toBe(2);
  expect(stderr).not.toContain("\u001b");
});

test("assignments may be split by the shell", () => {
  const words = ["force=1", "kN", "diameter", "=", "40mm", "friction=", "0,1", "__proto__=1"];
  expect(Object.entries(parseAssignments(words, "eval"))).toEqual([
    ["force", "1 kN"],
    ["diameter", "40mm"],
    ["friction", "0,1"],
    ["__proto__", "1"],
  ]);
  expect(() => parseAssignments(["force=", "diameter=1mm"], "eval")).toThrow(/not name=value/);
  expect(() => parseAssignments(["a=1", "a=2"], "--set")).toThrow(/given twice/);
});
