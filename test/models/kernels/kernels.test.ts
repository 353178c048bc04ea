import { describe, expect, test } from "vitest";
import { cautionsOf, NoteTaker } from "../../../src/engine/notes.js";
import { KERNELS } from "../../../src/models/kernels/index.js";
import { randomStream } from "../../../src/numeric/sampling/random.js";
import { expectClose, rowsOf, run } from "../../support.js";
import { extremeInputs, ORDINARY, WIDE } from "./inputs.js";

const ROWS = 33;
const CALLS = 200;
const EARLIER = "a caution of an earlier model";

function isClose(actual, expected) {
  return actual === expected || Math.abs(actual / expected - 1) <= 1e-10;
}

/** A call in which some of the inputs vary and some of the outputs are wanted. */
function randomCall(model, draws, stream) {
  const [varyingShare, wantedShare] = [stream.double() * 1.3, stream.double() * 2];
  const setting = { fixed: {}, varying: {}, outputs: {}, notes: new NoteTaker(ROWS) };
  for (const [name, draw] of Object.entries(draws)) {
    const varies = model.inputs[name].kind !== "choice" && stream.double() < varyingShare;
    if (varies) setting.varying[name] = Float64Array.from({ length: ROWS }, () => draw(stream.double()));
    else setting.fixed[name] = draw(stream.double());
  }
  for (const name of Object.keys(model.outputs)) {
    if (!/^wear$|Torque$/.test(name) && stream.double() < wantedShare)
      setting.outputs[name] = new Float64Array(ROWS);
  }
  for (let row = 0; row < ROWS; row += 3) setting.notes.caution(row, EARLIER);
  return setting;
}

/** Compares each row that the kernel takes with `evaluate`. */
function compare(model, draws) {
  const stream = randomStream(3);
  const found = { valid: 0, taken: 0, cautions: new Set(), faults: [] };
  for (let call = 0; call < CALLS; call++) {
    const setting = randomCall(model, draws, stream);
    const leftOver = KERNELS.get(model)(setting)(ROWS);
    for (let row = 0; row < ROWS; row++) {
      const x = { ...setting.fixed };
      for (const [name, column] of Object.entries(setting.varying)) {
        x[name] = Number.isNaN(column[row]) ? undefined : column[row];
      }
      const raised = [];
      const expected = model.evaluate(x, (text) => raised.push(text));
      if (!expected.invalid) found.valid++;
      const isTaken = leftOver !== undefined && !leftOver.includes(row);
      const cautions = [...(row % 3 === 0 ? [EARLIER] : []), ...(isTaken ? raised : [])];
      if (cautionsOf(setting.notes, row).join() !== cautions.join()) found.faults.push({ x, cautions });
      if (!isTaken) continue;
      found.taken++;
      for (const text of raised) found.cautions.add(text);
      if (expected.invalid) found.faults.push({ x, expected });
      for (const [name, column] of Object.entries(setting.outputs)) {
        if (!isClose(column[row], expected[name])) found.faults.push({ x, name, got: column[row], expected });
      }
    }
  }
  expect(found.faults.slice(0, 2)).toEqual([]);
  return found;
}

/** All but those whose rows are left to `evaluate`: a film of 0, and a contact that widens. */
const CAUTION_COUNTS = {
  guide: 9,
  "roller-screw": 5,
  "line-film": 6,
  "gear-film": 5,
  "bearing-film": 5,
  oil: 2,
};

describe.each([...KERNELS.keys()])("the kernel of $name equals the scalar model", (model) => {
  test("and takes most ordinary rows", () => {
    const { valid, taken } = compare(model, ORDINARY[model.name]);
    expect(valid).toBeGreaterThan(0.8 * CALLS * ROWS);
    expect(taken).toBeGreaterThan(0.9 * valid);
  });

  test("over wide ranges, with every caution", () => {
    const { taken, cautions } = compare(model, { ...ORDINARY[model.name], ...WIDE[model.name] });
    expect(cautions.size).toBe(CAUTION_COUNTS[model.name]);
    expect(taken).toBeGreaterThan(0.1 * CALLS * ROWS);
  });

  test("where numbers overflow", () => {
    const { taken } = compare(model, { ...ORDINARY[model.name], ...extremeInputs(model) });
    expect(taken).toBeGreaterThan(0.1 * CALLS * ROWS);
  });
});

test("a grid gives the same rows, reasons and cautions with the kernel as without", async () => {
  const variables = {
    force: { min: "-200 N", max: "9000 N" },
    radialClearance: { min: "-0.01 mm", max: "0.15 mm" },
    diameter: { values: ["10 mm", "40 mm", "300 mm"] },
  };
  const study = { model: "guide", variables, outputs: ["frictionPath", "halfAngle"], driver: "grid" };
  const withKernel = await run(study);
  // A choice that varies is beyond a kernel, even with one value.
  const without = await run({ ...study, variables: { ...variables, contact: { values: ["one-point"] } } });
  expect(withKernel.summary.invalid).toEqual(without.summary.invalid);
  expect(withKernel.summary.warnings).toEqual(without.summary.warnings);
  const expected = rowsOf(without, "designs");
  for (const [index, row] of rowsOf(withKernel, "designs").entries()) {
    expect(row.invalid).toBe(expected[index].invalid);
    expectClose(row.frictionPath, expected[index].frictionPath, 1e-10);
    expectClose(row.halfAngle, expected[index].halfAngle, 1e-12);
  }
});
