import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, tribopt } from "../support.js";

test("init writes a sound study, linked to a schema beside it; a second example shares the schema", () => {
  const folder = scratch();
  expect(tribopt(["init"], folder).status).toBe(0);
  expect(tribopt(["init", "guide-tolerance"], folder).status).toBe(0);
  expect(readdirSync(folder).sort()).toEqual([
    "guide-sizing.yaml",
    "guide-tolerance.yaml",
    "study.schema.json",
  ]);
  const study = readFileSync(join(folder, "guide-sizing.yaml"), "utf8");
  const [, link] = /^# yaml-language-server: \$schema=(.*)/.exec(study);
  expect(JSON.parse(readFileSync(join(folder, link), "utf8")).properties).toHaveProperty("variables");
  expect(tribopt(["check", "guide-sizing.yaml"], folder).status).toBe(0);
});

test.each(["guide-sizing.yaml", "study.schema.json"])(
  "init leaves a user's %s alone, and writes nothing",
  (name) => {
    const folder = scratch({ [name]: "mine" });
    expect(tribopt(["init"], folder)).toMatchObject({ status: 2, stderr: expect.stringContaining(name) });
    expect(readdirSync(folder)).toEqual([name]);
    expect(readFileSync(join(folder, name), "utf8")).toBe("mine");
  },
);

test("init offers the nearest example", () => {
  const { status, stderr } = tribopt(["init", "guide-sizeing"], scratch());
  expect(status).toBe(2);
  expect(stderr).toContain('Did you mean "guide-sizing"?');
});
