import {
  atOffset,
  type Code,
  doWhile,
  encodeModule,
  getLocal,
  I32,
  integer,
  setLocal,
  simd,
  when,
} from "./encoding.js";
import { allocate, heapMemory } from "./heap.js";
import { Body, type Lanes, LOCAL } from "./lanes.js";

/** The most rows that a loop takes at a time. */
export const LOOP_ROWS = 4096;
/** Below this many rows, plain JavaScript is done before the columns are copied. */
export const FEWEST_LOOP_ROWS = 32;

const VECTOR_BYTES = 16;

/** Where a loop's caller puts a number that is the same in all rows, with `fill`. */
export function scalarCell(): Float64Array {
  return allocate(2);
}

export function columnCell(): Float64Array {
  return allocate(LOOP_ROWS);
}

/** The body of a loop over rows. It reads and writes cells in the heap. */
export class LoopBody extends Body {
  readonly flaggedRows: Int32Array;
  readonly afterLoop: Code = [];

  constructor() {
    super();
    const { buffer, byteOffset } = allocate(LOOP_ROWS / 2 + 1);
    this.flaggedRows = new Int32Array(buffer, byteOffset, LOOP_ROWS + 1);
  }

  load(cell: Float64Array): Lanes {
    if (cell.length === 2) return this.loadOnce(cell);
    return this.compute([...getLocal(LOCAL.offset), ...simd("v128.load"), ...atOffset(cell.byteOffset)]);
  }

  store(column: Float64Array, value: Lanes): void {
    this.code.push(
      ...getLocal(LOCAL.offset),
      ...value.read,
      ...simd("v128.store"),
      ...atOffset(column.byteOffset),
    );
  }

  /** Gives a value that was loaded before the loop a new value, for the turns that follow. */
  carry(state: Lanes, next: Lanes): void {
    this.code.push(...next.read, ...setLocal(state.local));
  }

  /** Folds the rows into `cell`, which the caller fills with the start: even rows into its first number, odd into its second. */
  reduce(cell: Float64Array, step: (sofar: Lanes) => Lanes): void {
    const sofar = this.loadOnce(cell);
    this.carry(sofar, step(sofar));
    this.afterLoop.push(...integer(0), ...sofar.read, ...simd("v128.store"), ...atOffset(cell.byteOffset));
  }

  /** In each row, adds two values to the record of two numbers in `table` that the low bits of `index` pick. */
  addTo(table: Float64Array, index: Lanes, first: Lanes, second: Lanes): void {
    const offset = atOffset(table.byteOffset);
    for (const row of [0, 1]) {
      const bytesOfRow = (operand: number): Code =>
        Array.from({ length: 8 }, (_, byte) => 16 * operand + 8 * row + byte);
      const terms = [
        ...first.read,
        ...second.read,
        ...simd("i8x16.shuffle"),
        ...bytesOfRow(0),
        ...bytesOfRow(1),
      ];
      const address = index.recordOffset(row, table, 2);
      const sums = [...address, ...simd("v128.load"), ...offset, ...terms, ...simd("f64x2.add")];
      this.code.push(...address, ...sums, ...simd("v128.store"), ...offset);
    }
  }

  /** Lists the rows where `mask` holds, for the caller to deal with. */
  flag(mask: Lanes): void {
    // Each row is written to the end of the list, which then grows only if the row's bit is set.
    const appendEach = [0, 1].flatMap((row): Code => {
      const index = [...getLocal(LOCAL.offset), ...integer(3), I32.shiftRight, ...integer(row), I32.add];
      const bit = [...getLocal(LOCAL.scratch), ...integer(row), I32.shiftRight, ...integer(1), I32.and];
      const write = [
        ...getLocal(LOCAL.flaggedBytes),
        ...index,
        I32.store,
        ...atOffset(this.flaggedRows.byteOffset),
      ];
      const grow = [...getLocal(LOCAL.flaggedBytes), ...bit, ...integer(4), I32.multiply, I32.add];
      return [...write, ...grow, ...setLocal(LOCAL.flaggedBytes)];
    });
    this.code.push(...mask.read, ...simd("i64x2.bitmask"), ...setLocal(LOCAL.scratch));
    this.code.push(...when(getLocal(LOCAL.scratch), appendEach));
  }
}

/** Runs over the first `count` rows, and gives those that it flagged. It may write one row beyond them. */
export type ColumnLoop = (count: number) => Int32Array;

/**
 * Compiles arithmetic on columns to WebAssembly SIMD, which has no bounds checks and takes two rows an instruction.
 * Each operation rounds as JavaScript's does, on any processor. A loop lives as long as its thread, so make it once.
 */
export function columnLoop(write: (body: LoopBody) => void): ColumnLoop {
  const body = new LoopBody();
  write(body);
  const advance = [...getLocal(LOCAL.offset), ...integer(VECTOR_BYTES), I32.add, ...setLocal(LOCAL.offset)];
  const hasMore = [...getLocal(LOCAL.offset), ...getLocal(LOCAL.end), I32.lessThan];
  const code = body.beforeLoop.concat(
    doWhile(body.code.concat(advance), hasMore),
    body.afterLoop,
    getLocal(LOCAL.flaggedBytes),
  );
  const module = new WebAssembly.Module(encodeModule(code, LOCAL.firstVector - 1, body.vectorCount));
  const { exports } = new WebAssembly.Instance(module, { host: { memory: heapMemory() } });
  const run = exports.run as (endOffset: number) => number;
  const { flaggedRows } = body;
  return (count) => {
    if (count > LOOP_ROWS) throw new RangeError(`A column loop takes at most ${LOOP_ROWS} rows`);
    let flagged = run(count * Float64Array.BYTES_PER_ELEMENT) / Int32Array.BYTES_PER_ELEMENT;
    while (flagged > 0 && flaggedRows[flagged - 1] >= count) flagged--;
    return flaggedRows.subarray(0, flagged);
  };
}

/** Gives a function that makes its result at the first call, and keeps it. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
