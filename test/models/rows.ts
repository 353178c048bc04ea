import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { evaluateModel } from "../../dist/index.js";
import { expectClose, ROOT, readCsv } from "../support.js";

export const REFERENCE = join(ROOT, "test/reference");

/** "force [N]" gives ["force", "N"]. */
export function splitHeader(header) {
  const [, name, unit = ""] = /^(\w+)(?: \[(.*)\])?$/.exec(header);
  return [name, unit];
}

/** A row of a CSV file as the inputs of a study. */
export function inputsOf(row) {
  return Object.fromEntries(
    Object.entries(row).map(([header, cell]) => {
      const [name, unit] = splitHeader(header);
      return [name, unit ? `${cell} ${unit}` : cell];
    }),
  );
}

/** The pairs of rows in STEM.inputs.csv and STEM.outputs.csv. */
export function referenceRows(stem) {
  const outputs = readCsv(join(REFERENCE, `${stem}.outputs.csv`));
  return readCsv(join(REFERENCE, `${stem}.inputs.csv`)).map((given, row) => ({
    given,
    wanted: outputs[row],
  }));
}

/** One valid calculation: its outputs, in the model's units, and its cautions. */
export async function calculate(model, inputs) {
  const calculation = await evaluateModel(model, inputs);
  expect(calculation.invalid).toBeUndefined();
  return { ...calculation.outputs, cautions: calculation.cautions, units: calculation.units };
}

export async function reasonFor(model, inputs) {
  return (await evaluateModel(model, inputs)).invalid;
}

/** Compares results, by output name, with a row of an outputs file. */
export function expectRow(results, wanted, toleranceOf) {
  for (const [header, value] of Object.entries(wanted)) {
    const [name] = splitHeader(header);
    try {
      expectClose(results[name], value, toleranceOf(name), Math.abs(value) < 1e-9 ? 1e-9 : 0);
    } catch (error) {
      error.message = `${name}: ${error.message}`;
      throw error;
    }
  }
}

export const SEEDED = { seed: 286, numRuns: 100 };

/** Evenly spread, with both ends; fast-check's own doubles crowd round zero. */
export function between(min, max) {
  return fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6);
}

export function logBetween(min, max) {
  return between(Math.log(min), Math.log(max)).map(Math.exp);
}

/** Matches a list of cautions that has just these, in order. */
export function cautioning(...fragments) {
  return fragments.map((fragment) => expect.stringContaining(fragment));
}
