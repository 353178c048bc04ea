import { forEachOutside } from "../../numeric/outside.js";
import type { CallInput } from "../../problem/problem.js";
import { isInRange } from "../../problem/queries.js";
import type { Computation, Frame } from "./computation.js";

/** Makes the rows invalid in which an input lies outside the limits that the model declares for it, if there are any. */
export function rangeCheck({ slot, range, optional }: CallInput, frame: Frame): Computation | undefined {
  if (slot === undefined || !range) return undefined;
  const column = frame.column(slot);
  const isRefused = (value: number): boolean =>
    !isInRange(value, range) && !(optional && Number.isNaN(value));
  const { min, max, whole, reason } = range;
  const checkRow = (row: number): void => {
    if (isRefused(column[row])) frame.notes.invalidate(row, reason);
  };
  const isFixed = frame.isFixed(slot);
  return (count) => {
    if (isFixed) {
      if (isRefused(column[0])) for (let row = 0; row < count; row++) frame.notes.invalidate(row, reason);
    } else if (whole) for (let row = 0; row < count; row++) checkRow(row);
    else forEachOutside(column, count, min, max, checkRow);
  };
}
