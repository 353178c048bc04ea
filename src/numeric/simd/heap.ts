/** Of 64 KiB each. Fixed, because growing a memory would detach every view of it. Pages cost nothing until they are touched. */
const HEAP_PAGES = 128;

let memory: WebAssembly.Memory | undefined;
let usedBytes = 0;

/** The one memory of this thread's loops. Each memory reserves gigabytes of address space, so they share it. */
export function heapMemory(): WebAssembly.Memory {
  memory ??= new WebAssembly.Memory({ initial: HEAP_PAGES, maximum: HEAP_PAGES });
  return memory;
}

/** Room for `length` numbers, for good. */
export function allocate(length: number): Float64Array {
  const numbers = new Float64Array(heapMemory().buffer, usedBytes, length);
  // A gap of one cache line keeps equal rows of different columns from competing for one cache set.
  usedBytes += Math.ceil(numbers.byteLength / 64) * 64 + 64;
  return numbers;
}
