import type { AnyModel } from "../../models/define-model.js";
import type { CallInput, ModelCall } from "../../study/problem.js";
import { compileLoop, type Frame, invalidateNaN, type ModelBinder, type Step } from "./step.js";

function readInput({ options, optional }: CallInput, index: number, row: string): string {
  const cell = `inputs${index}[${row}]`;
  if (options) return `options${index}[${cell}]`;
  return optional ? `(${cell} === ${cell} ? ${cell} : undefined)` : cell;
}

/**
 * A loop specialised to one call of a model. It refills one input object, and only with what changes from row to
 * row. Each access has its own site in the code, so that V8 sees one key and one shape there.
 */
function rowLoop(model: AnyModel, call: ModelCall, frame: Frame): Step {
  const bindings: Record<string, unknown> = { model, notes: frame.notes, codes: frame.notes.codes };
  const fixedReads: string[] = [];
  const rowReads: string[] = [];
  for (const [index, input] of call.inputs.entries()) {
    if (input.slot === undefined) continue;
    bindings[`key${index}`] = input.name;
    bindings[`inputs${index}`] = frame.column(input.slot);
    if (input.options) bindings[`options${index}`] = input.options;
    const isFixed = frame.isFixed(input.slot);
    (isFixed ? fixedReads : rowReads).push(
      `x[key${index}] = ${readInput(input, index, isFixed ? "0" : "row")};`,
    );
  }
  const outputs = call.outputs.filter(({ slot }) => frame.isNeeded(slot));
  for (const [index, { name, slot }] of outputs.entries()) {
    bindings[`name${index}`] = name;
    bindings[`outputs${index}`] = frame.column(slot);
  }
  // Fields that start as fractions are stored as doubles and overwritten in place. Spreading undoes the hash-table
  // form that fromEntries gives an object with many keys.
  const blank = (input: CallInput): unknown =>
    input.slot === undefined ? undefined : (input.options?.[0] ?? 0.5);
  bindings.x = { ...Object.fromEntries(call.inputs.map((input) => [input.name, blank(input)])) };
  bindings.failure = (error: unknown): string =>
    `${call.label} failed: ${error instanceof Error ? error.message : String(error)}`;

  return compileLoop(
    bindings,
    `let current = 0;
    const caution = (text) => notes.caution(current, String(text));
    return (count) => {
      ${fixedReads.join("\n")}
      for (let row = 0; row < count; row++) {
        if (codes[row] >= 0) {
          ${rowReads.join("\n")}
          current = row;
          try {
            const y = model.evaluate(x, caution);
            if (typeof y.invalid !== "string") {
              ${outputs.map((_, index) => `outputs${index}[row] = y[name${index}];`).join("\n")}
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
}

/** Runs a model's `evaluate` over the columns. */
export function bindModel(model: AnyModel): ModelBinder {
  return (call, frame) => {
    const loop = rowLoop(model, call, frame);
    const outputs = call.outputs
      .filter(({ slot }) => frame.isNeeded(slot))
      .map(({ name, slot }) => ({
        column: frame.column(slot),
        reason: `${call.label} gave no number for ${name}`,
      }));
    return (count) => {
      loop(count);
      for (const { column, reason } of outputs) invalidateNaN(frame, column, count, reason);
    };
  };
}
