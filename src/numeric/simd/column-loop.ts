import { once } from "../once.js";
import { assemble } from "./assemble.js";
import { ADDRESSES, FLAGGED_ROWS, NUMBER_BYTES, NUMBERS } from "./frame.js";
import { allocateColumn, heap, isInHeap, LOOP_ROWS } from "./heap.js";
import { interpret } from "./interpreter.js";
import { type ArrayUse, LoopBody } from "./loop-body.js";

/** Below this many rows, plain JavaScript is done before a loop has its arguments. */
export const FEWEST_LOOP_ROWS = 32;

export type LoopArguments<Name extends string> = Record<Name, Float64Array | number>;

/** Runs over the first `count` rows. It gives those that it flagged, in a list that the next run of any loop overwrites. */
export type ColumnLoop<Name extends string> = (count: number, args: LoopArguments<Name>) => Int32Array;

const NO_ROWS = new Int32Array(0);

/** By the index of an array: where it is copied if it is not in the heap, or ends within a turn. */
const copies: Float64Array[] = [];

function copyIn(
  use: ArrayUse,
  index: number,
  args: LoopArguments<string>,
  count: number,
  end: number,
): Float64Array {
  copies[index] ??= allocateColumn();
  const [copy, array] = [copies[index], args[use.name] as Float64Array];
  if (use.isRead) copy.set(use.isColumn ? array.subarray(0, count) : array);
  if (use.isColumn) copy.fill(use.padding ? (args[use.padding] as number) : Number.NaN, count, end);
  return copy;
}

export function compileBody(body: LoopBody, ways: number): ColumnLoop<string> {
  if (ways > 1 && body.effects.some(({ kind }) => kind === "add"))
    throw new Error("A loop that adds to a table must have one way");
  const { buffer, memory } = heap();
  const run = memory ? assemble(body, ways, memory) : interpret(body, ways);
  const addresses = new Int32Array(buffer, ADDRESSES.start, ADDRESSES.count);
  const numbers = new Float64Array(buffer, NUMBERS.start, NUMBERS.count);
  const flaggedRows = new Int32Array(buffer, FLAGGED_ROWS.start, FLAGGED_ROWS.count);
  const { arrays: uses, numbers: numberNames } = body;
  const turnRows = 2 * ways;

  return (count, args) => {
    if (count === 0) return NO_ROWS;
    const end = Math.ceil(count / turnRows) * turnRows;
    for (let index = 0; index < numberNames.length; index++)
      numbers[index] = args[numberNames[index]] as number;
    const toCopyBack: number[] = [];
    for (let index = 0; index < uses.length; index++) {
      const use = uses[index];
      const array = args[use.name] as Float64Array;
      if (use.isColumn && count > Math.min(array.length, LOOP_ROWS))
        throw new RangeError(`A column loop cannot take ${count} rows of ${use.name}`);
      const isInPlace = isInHeap(array) && (end === count || !use.isColumn);
      addresses[index] = (isInPlace ? array : copyIn(use, index, args, count, end)).byteOffset;
      if (use.isWritten && !isInPlace) toCopyBack.push(index);
    }

    let flagged = run(end * NUMBER_BYTES) / FLAGGED_ROWS.step;

    for (const index of toCopyBack) {
      const array = args[uses[index].name] as Float64Array;
      array.set(copies[index].subarray(0, uses[index].isColumn ? count : array.length));
    }
    while (flagged > 0 && flaggedRows[flagged - 1] >= count) flagged--;
    return flagged === 0 ? NO_ROWS : flaggedRows.subarray(0, flagged);
  };
}

/**
 * Compiles arithmetic on columns to WebAssembly SIMD, at its first run. That has no bounds checks, and takes two rows
 * an instruction and `ways` times as many a turn. Each operation rounds as JavaScript's does, on any processor.
 */
export function columnLoop<Name extends string>(
  ways: number,
  write: (body: LoopBody<Name>) => void,
): ColumnLoop<Name> {
  const compiled = once(() => {
    const body = new LoopBody<Name>();
    write(body);
    return compileBody(body, ways);
  });
  return (count, args) => compiled()(count, args);
}
