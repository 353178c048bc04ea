import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
import { DRIVERS } from "../../src/methods/index.js";
import { studyJsonSchema } from "../../src/study/json-schema.js";
import { ROOT } from "../support.js";

const read = (name) => readFileSync(join(ROOT, "studies", name), "utf8");
const schema = studyJsonSchema(DRIVERS);
const accepts = (text) => z.fromJSONSchema(schema).safeParse(parse(text, { merge: true })).success;

test("the shipped schema is current (renew it with: node scripts/schema.mjs)", () => {
  expect(JSON.parse(read("study.schema.json"))).toEqual(schema);
});

test.each(readdirSync(join(ROOT, "studies")).filter((name) => name.endsWith(".yaml")))(
  "it accepts %s",
  (name) => {
    expect(accepts(read(name))).toBe(true);
  },
);

test.each([
  "model: guide",
  "driver: GRID",
  "driver: [grid, { type: Monte-Carlo, samples: 1 000, sampling: Sobol }]",
  "driver: grid\nallowedInvalid: 5 %\noutputs: y\nconstraints:",
  "driver: grid\nuncertain: { u: { distribution: Normal, mean: 1, sd: 5 um } }",
])("it accepts %j, as tribopt does", (text) => {
  expect(accepts(text)).toBe(true);
});

test.each([
  "driver: gird",
  "driver: { type: grid, samples: 5 }",
  "driver: { type: grid, points: 1 }",
  "driver: grid\nparamters: {}",
  "driver: grid\nvariables: { x: { mni: 1 } }",
  "driver: grid\nuncertain: { u: { distribution: normal, mean: 1 } }",
])("it refuses %j", (text) => {
  expect(accepts(text)).toBe(false);
});
