// Where the running loop keeps its things, in bytes from the start of the heap. One loop runs at a time.
import { FRAME_BYTES, LOOP_ROWS } from "./heap.js";

export const NUMBER_BYTES = 8;
export const VECTOR_BYTES = 16;
/** A loop of several stages takes this many bytes of each column through all of them, within the first-level cache. */
export const STRIP_BYTES = 2048;

export interface Region {
  start: number;
  count: number;
  /** From one entry to the next. */
  step: number;
}

/** Without a `count`, it takes the rest of the frame. */
function after(previous: Region, step: number, count?: number): Region {
  const start = previous.start + previous.count * previous.step;
  return { start, count: count ?? Math.floor((FRAME_BYTES - start) / step), step };
}

/** Of the caller's arrays. */
export const ADDRESSES: Region = { start: 0, count: 96, step: Int32Array.BYTES_PER_ELEMENT };
export const NUMBERS: Region = after(ADDRESSES, NUMBER_BYTES, 128);
export const FLAGGED_ROWS: Region = after(NUMBERS, Int32Array.BYTES_PER_ELEMENT, LOOP_ROWS);
/** Values that are the same in all rows. */
export const FIXED_VALUES: Region = after(FLAGGED_ROWS, VECTOR_BYTES, 1024);
/** Values that one stage leaves to a later one. */
export const STRIPS: Region = after(FIXED_VALUES, STRIP_BYTES + 64);
/** The interpreter keeps all of a loop's values here, in place of those two. */
export const REGISTERS: Region = after(FLAGGED_ROWS, VECTOR_BYTES);

export function addressIn({ start, count, step }: Region, index: number): number {
  if (index >= count) throw new RangeError("A column loop has too many values");
  return start + index * step;
}
