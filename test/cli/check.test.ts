import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { GUIDE_TEXT } from "../study/support.js";
import { scratch, tribopt } from "../support.js";

test("check says what a study will do, and writes nothing", () => {
  const folder = scratch({
    "s.yaml": `${GUIDE_TEXT}variables:\n  friction: { min: 0.05, max: 0.1, step: 0.01 }`,
  });
  const { status, stdout, stderr } = tribopt(["check", "s.yaml"], folder);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/is sound.*variables +friction.*grid \(6 designs\)/s);
  expect(readdirSync(folder)).toEqual(["s.yaml"]);
});

test("check lists a requirement by its name, and a model's limits on a row of their own", () => {
  const limits = { heat: "y <= 5", wear: "y <= 7" };
  const study = {
    model: { command: [process.execPath], inputs: { x: "" }, outputs: { y: "" }, limits },
    parameters: { x: 1 },
    constraints: [{ name: "Reach", require: "y >= 1" }],
    waive: ["wear"],
  };
  const { stdout } = tribopt(["check", "s.yaml"], scratch({ "s.yaml": JSON.stringify(study) }));
  expect(stdout).toMatch(/constraints +Reach \(y >= 1\)\n +limits +heat of \S+, wear of \S+ \(waived\)\n/);
});

test("check warns of an invalid nominal point", () => {
  const folder = scratch({ "s.yaml": GUIDE_TEXT });
  const { status, stderr } = tribopt(["check", "s.yaml", "--set", "radialClearance=−5 µm"], folder);
  expect(status).toBe(0);
  expect(stderr).toMatch(/nominal point is invalid.*interfere/);
});

test("check warns, as a run does, of what the inner samples cannot show", () => {
  const folder = scratch({
    "s.yaml": `
uncertain: { x: { distribution: normal, mean: 0, sd: 1 } }
constraints: [highest(x) <= 9]
driver: grid`,
  });
  for (const command of [["check"], ["run", "--no-report"]]) {
    const { status, stderr } = tribopt([...command, "s.yaml"], folder);
    expect(status).toBe(0);
    expect(stderr.match(/no worst case/g)).toEqual(["no worst case"]);
  }
});
