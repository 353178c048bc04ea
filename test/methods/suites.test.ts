import { expect, test } from "vitest";
import { DRIVERS, TASKS } from "../../src/methods/index.js";
import { DRIVER_STUDIES } from "../run/driver-studies.js";
import { ANALYSES, SEARCHES, WITH_OWN_SUITE } from "./suites.js";

const types = DRIVERS.map(({ type }) => type);

test("every driver is held to a conformance suite", () => {
  const analyses = Object.values(ANALYSES).map((driverOf) => driverOf(100).type);
  expect(new Set([...Object.keys(SEARCHES), ...analyses, ...WITH_OWN_SUITE])).toEqual(new Set(types));
});

test("every driver is run on programs, queues and checkpoints", () => {
  expect(Object.keys(DRIVER_STUDIES)).toEqual(expect.arrayContaining(types));
});

test("no two tasks have the same kind", () => {
  expect(new Set(TASKS.map(({ kind }) => kind)).size).toBe(TASKS.length);
});
