import type { ModelCall, Problem, Slot } from "../../problem/problem.js";
import type { NoteTaker } from "../notes.js";

/** The columns that the computations of one evaluator work on. */
export interface Frame {
  problem: Problem;
  notes: NoteTaker;
  column(slot: Slot): Float64Array;
  /** Of a drawn input. */
  probabilities(slot: Slot): Float64Array;
  /** Whether its `probabilities` hold normal scores instead. */
  isScored(slot: Slot): boolean;
  /** Whether all rows of a block have the same value. */
  isFixed(slot: Slot): boolean;
  /** Whether anything reads the quantity. */
  isNeeded(slot: Slot): boolean;
}

/** Computes one quantity, or one model's outputs, for the first `count` rows. */
export type Computation = (count: number) => void | Promise<void>;

/** Makes the computation for a model call. There is one for each of `Problem.calls`. */
export type ModelBinder = (call: ModelCall, frame: Frame) => Computation;

let loopsMade = 0;

/**
 * Turns generated source into a computation. Only indexes and numbers may enter `body`; all else comes through `bindings`.
 * The serial number keeps V8 from sharing type feedback between loops that happen to have the same text.
 */
export function compileLoop(bindings: Record<string, unknown>, body: string): Computation {
  // As constants, not as parameters, the bindings are folded into the optimised code.
  const constants = `const [${Object.keys(bindings).join(", ")}] = values;`;
  const make = new Function("values", `"use strict"; /* ${loopsMade++} */ ${constants} ${body}`);
  return make(Object.values(bindings));
}
