import type { AnyModel } from "../../models/define-model.js";
import { KERNELS } from "../../models/kernels/index.js";
import { propertiesBehind } from "../../models/materials.js";
import { LONGEST_COLUMN } from "../../numeric/columns.js";
import type { CallInput, ModelCall, Slot } from "../../problem/problem.js";
import { compileLoop, type Frame, type ModelBinder } from "./computation.js";

type Output = ModelCall["outputs"][number];
type GivenInput = CallInput & { slot: Slot };

/** Fewer rows do not pay for a table that a model makes for them. */
const FEWEST_BLOCK_ROWS = 1024;

function readInput({ options, optional }: CallInput, index: number, row: string): string {
  const cell = `inputs${index}[${row}]`;
  if (options) return `options${index}[${cell}]`;
  return optional ? `(${cell} === ${cell} ? ${cell} : undefined)` : cell;
}

/** The one object that `evaluate` is given, row after row. */
function inputObject(call: ModelCall): Record<string, unknown> {
  // Fields that start as fractions are stored as doubles and overwritten in place.
  const blank = (input: CallInput): unknown =>
    input.slot === undefined ? undefined : (input.options?.[0] ?? 0.5);
  // Spreading undoes the hash-table form that fromEntries gives an object with many keys.
  return { ...Object.fromEntries(call.inputs.map((input) => [input.name, blank(input)])) };
}

const allRows = new Int32Array(LONGEST_COLUMN);
let numberedRows = 0;

function firstRows(count: number): Int32Array {
  for (; numberedRows < count; numberedRows++) allRows[numberedRows] = numberedRows;
  return allRows.subarray(0, count);
}

/** Runs the model's kernel, if it has one that suits, and gives the rows that are left for `evaluate`. */
function kernelPass(
  model: AnyModel,
  inputs: GivenInput[],
  outputs: Output[],
  x: Record<string, unknown>,
  frame: Frame,
): (count: number) => Int32Array {
  const columnsOf = (list: { name: string; slot: Slot }[]): Record<string, Float64Array> =>
    Object.fromEntries(list.map(({ name, slot }) => [name, frame.column(slot)]));
  const varying = inputs.filter(({ slot }) => !frame.isFixed(slot));
  const { notes } = frame;
  const kernel = KERNELS.get(model)?.({
    fixed: x,
    varying: columnsOf(varying),
    outputs: columnsOf(outputs),
    notes,
  });
  const targets = outputs.map(({ slot }) => frame.column(slot));
  return (count) => {
    const leftOver = kernel?.(count);
    if (!leftOver) return firstRows(count);
    const { codes, hasInvalid } = notes;
    for (let row = 0; hasInvalid && row < count; row++) {
      if (codes[row] < 0) for (const target of targets) target[row] = Number.NaN;
    }
    return leftOver;
  };
}

/**
 * Runs a model over the columns, in a loop specialised to the call. It refills one input object, and only with what
 * changes from row to row. Each access has its own site in the code, so that V8 sees one key and one shape there.
 */
export function bindModel(model: AnyModel): ModelBinder {
  return (call, frame) => {
    const inputs = call.inputs.filter((input): input is GivenInput => input.slot !== undefined);
    const outputs = call.outputs.filter(({ slot }) => frame.isNeeded(slot));
    const x = inputObject(call);
    const { notes } = frame;
    const failure = (error: unknown): string =>
      `${call.label} failed: ${error instanceof Error ? error.message : String(error)}`;
    const bindings: Record<string, unknown> = {
      model,
      x,
      notes,
      codes: notes.codes,
      failure,
      varying: inputs.filter(({ slot }) => !frame.isFixed(slot)).map(({ name }) => name),
      rowsLeft: kernelPass(model, inputs, outputs, x, frame),
    };

    const fixedReads: string[] = [];
    const rowReads: string[] = [];
    for (const [index, input] of inputs.entries()) {
      bindings[`key${index}`] = input.name;
      bindings[`inputs${index}`] = frame.column(input.slot);
      if (input.options) bindings[`options${index}`] = input.options;
      if (frame.isFixed(input.slot)) fixedReads.push(`x[key${index}] = ${readInput(input, index, "0")};`);
      else rowReads.push(`x[key${index}] = ${readInput(input, index, "row")};`);
    }
    const writes = outputs.map(({ name, slot }, index) => {
      bindings[`name${index}`] = name;
      bindings[`outputs${index}`] = frame.column(slot);
      const reason = `${call.label} gave no number for ${name}`;
      const properties = propertiesBehind(name, model.inputs, (input) => x[input] !== undefined);
      bindings[`onNoNumber${index}`] = (row: number): void => {
        // Where the material lacks a property that it needs, a study cannot read the output. Only a limit can.
        if (properties.every((property) => x[property] !== undefined)) notes.invalidate(row, reason);
      };
      return `const y${index} = y[name${index}];
        outputs${index}[row] = y${index};
        if (typeof y${index} !== "number" || y${index} !== y${index}) onNoNumber${index}(row);`;
    });

    return compileLoop(
      bindings,
      `let current = 0;
      const caution = (text) => notes.caution(current, String(text));
      return (count) => {
        ${fixedReads.join("\n")}
        const rows = rowsLeft(count);
        const block = count < ${FEWEST_BLOCK_ROWS} ? undefined : { varying };
        for (let index = 0; index < rows.length; index++) {
          const row = rows[index];
          if (codes[row] >= 0) {
            ${rowReads.join("\n")}
            current = row;
            try {
              const y = model.evaluate(x, caution, block);
              if (typeof y.invalid !== "string") {
                ${writes.join("\n")}
                continue;
              }
              notes.invalidate(row, y.invalid);
            } catch (error) {
              notes.invalidate(row, failure(error));
            }
          }
          ${outputs.map((_, index) => `outputs${index}[row] = NaN;`).join("\n")}
        }
      };`,
    );
  };
}
