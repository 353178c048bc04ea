import { rowWidth } from "../engine/task-size.js";
import { roundToDigits } from "../numeric/decimal.js";
import type { Problem } from "../problem/problem.js";
import { hasStatistics, slotsOfKind } from "../problem/queries.js";
import { Refusal } from "../study/mistakes.js";

/** Of the numbers that a step holds at once. Copying and writing them takes a few times as much again. */
const MOST_GIGABYTES = 2;

/** Refuses a step that would hold so many numbers at once that it would run out of memory. */
export function refuseTooLarge(numbers: number, mend: string): void {
  const gigabytes = (numbers * Float64Array.BYTES_PER_ELEMENT) / 1e9;
  if (gigabytes <= MOST_GIGABYTES) return;
  const need = roundToDigits(gigabytes, 3);
  throw new Refusal(
    `this holds ${need} GB of numbers in memory, and the limit is ${MOST_GIGABYTES} GB`,
    mend,
  );
}

/** For a step that keeps whole rows, of the `evaluations` that it makes. */
export function refuseTooManyKept(problem: Problem, evaluations: number): void {
  refuseTooLarge(Math.min(problem.keep, evaluations) * rowWidth(problem), "Lower keep.");
}

/** Whatever the driver, statistics hold all their samples of each uncertain input. */
export function refuseTooManyInnerSamples(problem: Problem): void {
  if (!hasStatistics(problem)) return;
  refuseTooLarge(problem.innerSamples * slotsOfKind(problem, "uncertain").length, "Lower innerSamples.");
}
