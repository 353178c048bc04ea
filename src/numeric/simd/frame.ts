// Where the running loop keeps its things, in bytes from the start of the heap. One loop runs at a time.
import { FRAME_BYTES, LOOP_ROWS } from "./heap.js";

export const VECTOR_BYTES = 16;
/** A loop of several stages takes this many bytes of each column through all of them, within the first-level cache. */
export const STRIP_BYTES = 2048;

export interface Region {
  start: number;
  count: number;
  /** From one entry to the next. */
  step: number;
}

function after(previous: Region, count: number, step: number): Region {
  return { start: previous.start + previous.count * previous.step, count, step };
}

/** Of the caller's arrays. */
export const ADDRESSES: Region = { start: 0, count: 96, step: Int32Array.BYTES_PER_ELEMENT };
export const NUMBERS: Region = after(ADDRESSES, 128, Float64Array.BYTES_PER_ELEMENT);
export const FLAGGED_ROWS: Region = after(NUMBERS, LOOP_ROWS, Int32Array.BYTES_PER_ELEMENT);
/** Values that are the same in all rows. */
export const FIXED_VALUES: Region = after(FLAGGED_ROWS, 1024, VECTOR_BYTES);

const stripsStart = after(FIXED_VALUES, 0, 0).start;
const stripStep = STRIP_BYTES + 64;
/** Values that one stage leaves to a later one. */
export const STRIPS: Region = after(
  FIXED_VALUES,
  Math.floor((FRAME_BYTES - stripsStart) / stripStep),
  stripStep,
);

export function addressIn({ start, count, step }: Region, index: number): number {
  if (index >= count) throw new RangeError("A column loop has too many values");
  return start + index * step;
}
