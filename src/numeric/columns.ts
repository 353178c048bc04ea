// Where columns of numbers come from. The engine asks here, and need not know of the heap that the column loops use.
export { ColumnLease, LOOP_ROWS as LONGEST_COLUMN } from "./simd/heap.js";
