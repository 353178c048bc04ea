import { forEachOutside } from "../../numeric/outside.js";
import type { CallInput, ModelCall } from "../../problem/problem.js";
import { isInRange } from "../../problem/queries.js";
import type { Frame } from "./computation.js";

type Check = (count: number) => void;

function rangeCheck({ slot, range, optional }: CallInput, frame: Frame): Check[] {
  if (slot === undefined || !range) return [];
  const column = frame.column(slot);
  const isRefused = (value: number): boolean =>
    !isInRange(value, range) && !(optional && Number.isNaN(value));
  const { min, max, whole, reason } = range;
  const checkRow = (row: number): void => {
    if (isRefused(column[row])) frame.notes.invalidate(row, reason);
  };
  const check: Check = (count) => {
    if (whole) for (let row = 0; row < count; row++) checkRow(row);
    else forEachOutside(column, count, min, max, checkRow);
  };
  const checkFixed: Check = (count) => {
    if (isRefused(column[0])) for (let row = 0; row < count; row++) frame.notes.invalidate(row, reason);
  };
  return [frame.isFixed(slot) ? checkFixed : check];
}

/** Makes the rows invalid in which an input lies outside the limits that the model declares for it. */
export function rangeChecks(call: ModelCall, frame: Frame): Check {
  const checks = call.inputs.flatMap((input) => rangeCheck(input, frame));
  return (count) => {
    for (const check of checks) check(count);
  };
}
