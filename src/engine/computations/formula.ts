import { LONGEST_COLUMN } from "../../numeric/columns.js";
import { OPERATIONS, type OperationName } from "../../numeric/operations.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import type { Formula, Slot } from "../../problem/problem.js";
import { type Computation, compileLoop, type Frame } from "./computation.js";
import { formulaLoop } from "./formula-loop.js";

const OPERATION_NAMES = Object.keys(OPERATIONS) as OperationName[];

/** Written in place, since V8 inlines only so many calls into one function. */
const INFIX: Partial<Record<OperationName, string>> = { add: "+", subtract: "-", multiply: "*", divide: "/" };

/** A loop specialised to one formula, with a statement for each operation. */
function rowLoop(formula: Formula, slot: Slot, frame: Frame, onNaN: (row: number) => void): Computation {
  const bindings: Record<string, unknown> = {};
  const statements: string[] = [];

  function bind(name: string, value: unknown): string {
    bindings[name] = value;
    return name;
  }

  function compute(code: string): string {
    const name = `v${statements.length}`;
    statements.push(`const ${name} = ${code};`);
    return name;
  }

  function emit(node: Formula): string {
    if (node.op === "number") return Object.is(node.value, -0) ? "(-0)" : `(${Number(node.value)})`;
    if (node.op === "slot") return `${bind(`c${Number(node.slot)}`, frame.column(node.slot))}[row]`;
    if (node.op === "lookup") {
      const table = new Float64Array(frame.problem.words.length);
      for (const [word, value] of node.table) table[word] = value;
      const word = emit(node.word);
      return compute(`${bind(`t${statements.length}`, table)}[${word}] ?? NaN`);
    }
    const operands = node.operands.map(emit);
    const index = OPERATION_NAMES.indexOf(node.op);
    const infix = INFIX[OPERATION_NAMES[index]];
    if (infix) return compute(operands.join(` ${infix} `));
    return compute(`${bind(`f${index}`, OPERATIONS[OPERATION_NAMES[index]])}(${operands.join(", ")})`);
  }

  const result = emit(formula);
  return compileLoop(
    { ...bindings, target: frame.column(slot), onNaN },
    `return (count) => {
      for (let row = 0; row < count; row++) {
        ${statements.join("\n")}
        const value = ${result};
        target[row] = value;
        if (value !== value) onNaN(row);
      }
    };`,
  );
}

export function formulaComputation(formula: Formula, slot: Slot, frame: Frame): Computation {
  const { name, section } = frame.problem.quantities[slot];
  const reason = `${name} is not a real number: it takes a root or logarithm of a negative, or 0/0, or the like`;
  function onNaN(row: number): void {
    // A material that lacks an optional property gives NaN for it.
    if (section !== "default") frame.notes.invalidate(row, reason);
  }
  const byRow = rowLoop(formula, slot, frame, onNaN);
  // Only the long blocks of a large sample pay for compiling a column loop.
  const byColumn = frame.column(slot).length > BLOCK_ROWS && formulaLoop(formula, slot, frame);
  if (!byColumn) return byRow;
  return (count) => {
    if (count < LONGEST_COLUMN) return byRow(count);
    byColumn(count).forEach(onNaN);
  };
}
