import type { OperationName } from "../../numeric/operations.js";
import { columnLoop } from "../../numeric/simd/column-loop.js";
import type { Lanes } from "../../numeric/simd/lanes.js";
import type { LoopBody } from "../../numeric/simd/loop-body.js";
import type { Formula, Slot } from "../../problem/problem.js";
import type { Frame } from "./computation.js";

/** The operations that round in a column loop exactly as they do in JavaScript. */
const ON_LANES: Partial<Record<OperationName, (a: Lanes, b: Lanes) => Lanes>> = {
  add: (a, b) => a.plus(b),
  subtract: (a, b) => a.minus(b),
  multiply: (a, b) => a.times(b),
  divide: (a, b) => a.over(b),
  negate: (a) => a.times(-1),
  square: (a) => a.times(a),
  abs: (a) => a.abs(),
  sqrt: (a) => a.sqrt(),
};

/** A loop has room for only so many columns and constants. */
const MOST_NODES = 128;

function nodesOf(formula: Formula): Formula[] {
  return [formula, ...("operands" in formula ? formula.operands.flatMap(nodesOf) : [])];
}

function lanesOf(node: Formula, body: LoopBody): Lanes {
  if (node.op === "number") return body.lanes(node.value);
  if (node.op === "slot") return body.column(String(node.slot));
  const operate = node.op === "lookup" ? undefined : ON_LANES[node.op];
  if (!operate || !("operands" in node)) throw new Error(`A column loop has no ${node.op}`);
  const [a, b] = node.operands.map((operand) => lanesOf(operand, body));
  return operate(a, b);
}

/** A formula of plain arithmetic as a column loop, which gives the rows whose value is NaN. Undefined for any other. */
export function formulaLoop(
  formula: Formula,
  slot: Slot,
  frame: Frame,
): ((count: number) => Int32Array) | undefined {
  const nodes = nodesOf(formula);
  const isPlain = nodes.every(({ op }) => op === "number" || op === "slot" || op in ON_LANES);
  if (!isPlain || nodes.length > MOST_NODES) return undefined;
  const columns: Record<string, Float64Array> = { target: frame.column(slot) };
  for (const node of nodes) if (node.op === "slot") columns[node.slot] = frame.column(node.slot);
  const loop = columnLoop(2, (body) => {
    const value = lanesOf(formula, body);
    body.store("target", value);
    body.flagUnless(value.atLeast(value));
  });
  return (count) => loop(count, columns);
}
