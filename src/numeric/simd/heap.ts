import { once } from "../once.js";
import { Code, encodeModule } from "./encoding.js";

/** The most rows that a loop takes at a time. */
export const LOOP_ROWS = 16_384;

/**
 * Of 64 KiB each. Fixed, because growing a memory would detach every view of it. Pages cost nothing until they are
 * touched, but V8 counts them all, and collects garbage more often once a thread holds 64 MB.
 */
const HEAP_PAGES = 576;
/** The first bytes are the running loop's own. */
export const FRAME_BYTES: number = 2 ** 19;
/** What is left of the heap beside these is for the loops' own tables and copies. */
const MOST_LENT_ROWS = 160 * LOOP_ROWS;
/** Lent columns have this length or the full one. */
const SHORT_ROWS = LOOP_ROWS / 4;

const PAGE_BYTES = 2 ** 16;

let buffer: ArrayBuffer | undefined;
let usedBytes = FRAME_BYTES;

/** Nothing where Node has no WebAssembly, the processor has no SIMD, or the address space is limited. */
function simdMemory(): WebAssembly.Memory | undefined {
  try {
    const usesVector = encodeModule(new Code().get(1).op("i64x2.bitmask"), 0, 1);
    if (!WebAssembly.validate(usesVector)) return undefined;
    return new WebAssembly.Memory({ initial: HEAP_PAGES, maximum: HEAP_PAGES });
  } catch {
    return undefined;
  }
}

/**
 * The one memory of this thread's loops. Each WebAssembly memory reserves gigabytes of address space, so they share it.
 * Without `memory` the buffer is an ordinary one, and the loops are interpreted.
 */
export const heap: () => { buffer: ArrayBuffer; memory?: WebAssembly.Memory } = once(() => {
  const memory = simdMemory();
  buffer = memory?.buffer ?? new ArrayBuffer(HEAP_PAGES * PAGE_BYTES);
  return { buffer, memory };
});

export function isInHeap(numbers: Float64Array): boolean {
  return numbers.buffer === buffer;
}

function allocate(rows: number): Float64Array {
  const column = new Float64Array(heap().buffer, usedBytes, rows);
  // A gap of a few cache lines keeps equal rows of different columns from competing for one cache set.
  usedBytes += column.byteLength + 320;
  return column;
}

/** Room for a column, for good. */
export function allocateColumn(): Float64Array {
  return allocate(LOOP_ROWS);
}

export const onesColumn: () => Float64Array = once(() => allocateColumn().fill(1));

const returned: Record<number, Float64Array[]> = { [SHORT_ROWS]: [], [LOOP_ROWS]: [] };
let lendableRows = MOST_LENT_ROWS;

function takeBack(columns: Float64Array[]): void {
  for (const column of columns) returned[column.length].push(column);
}

const forgottenLeases = new FinalizationRegistry(takeBack);

function lendColumn(length: number): Float64Array | undefined {
  const rows = length <= SHORT_ROWS ? SHORT_ROWS : LOOP_ROWS;
  if (returned[rows].length > 0 || lendableRows < rows)
    return (returned[rows].pop() ?? returned[LOOP_ROWS].pop())?.fill(0, 0, length);
  lendableRows -= rows;
  return allocate(rows);
}

/**
 * Columns in the heap, which loops work on without copying them. They go back when the lease is ended or collected,
 * so whoever uses them must hold the lease. Copy one before it is sent anywhere: a view takes the whole heap along.
 */
export class ColumnLease {
  private readonly columns: Float64Array[] = [];

  constructor() {
    forgottenLeases.register(this, this.columns);
  }

  /** Of zeros. An ordinary array, once the heap has none to spare. */
  column(length: number): Float64Array {
    const column = lendColumn(length);
    if (column) this.columns.push(column);
    return column?.subarray(0, length) ?? new Float64Array(length);
  }

  end(): void {
    takeBack(this.columns.splice(0));
  }
}
