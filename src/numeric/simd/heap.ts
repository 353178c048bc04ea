import { once } from "../once.js";

/** The most rows that a loop takes at a time. */
export const LOOP_ROWS = 16_384;

/** Of 64 KiB each. Fixed, because growing a memory would detach every view of it. Pages cost nothing until they are touched. */
const HEAP_PAGES = 944;
/** The first bytes are the running loop's own. */
export const FRAME_BYTES: number = 2 ** 19;
/** What is left of the heap beside these is for the loops' own tables and copies. */
const MOST_LENT = 352;

let memory: WebAssembly.Memory | undefined;
let buffer: ArrayBuffer | undefined;
let usedBytes = FRAME_BYTES;

/** The one memory of this thread's loops. Each memory reserves gigabytes of address space, so they share it. */
export function heapMemory(): WebAssembly.Memory {
  memory ??= new WebAssembly.Memory({ initial: HEAP_PAGES, maximum: HEAP_PAGES });
  buffer ??= memory.buffer;
  return memory;
}

export function isInHeap(numbers: Float64Array): boolean {
  return numbers.buffer === buffer;
}

/** Room for a column, for good. */
export function allocateColumn(): Float64Array {
  const column = new Float64Array(heapMemory().buffer, usedBytes, LOOP_ROWS);
  // A gap of a few cache lines keeps equal rows of different columns from competing for one cache set.
  usedBytes += column.byteLength + 320;
  return column;
}

export const onesColumn: () => Float64Array = once(() => allocateColumn().fill(1));

const returned: Float64Array[] = [];
let lendableCount = MOST_LENT;
const forgottenLoans = new FinalizationRegistry<Float64Array[]>((columns) => returned.push(...columns));

function lendColumn(length: number): Float64Array | undefined {
  if (returned.length > 0 || lendableCount === 0) return returned.pop()?.fill(0, 0, length);
  try {
    lendableCount--;
    return allocateColumn();
  } catch {
    // Where address space is limited there is no heap. A few rows are still evaluated without it.
    lendableCount = 0;
    return undefined;
  }
}

/**
 * Columns in the heap, which loops work on without copying them. They go back when the loan is ended or collected,
 * so whoever uses them must hold the loan. Copy one before it is sent anywhere: a view takes the whole heap along.
 */
export class Loan {
  private readonly columns: Float64Array[] = [];

  constructor() {
    forgottenLoans.register(this, this.columns);
  }

  /** Of zeros. An ordinary array, once the heap has none to spare. */
  column(length: number): Float64Array {
    const column = lendColumn(length);
    if (column) this.columns.push(column);
    return column?.subarray(0, length) ?? new Float64Array(length);
  }

  end(): void {
    returned.push(...this.columns.splice(0));
  }
}
