import type { Pairing, Problem, Slot } from "../problem/problem.js";
import type { Columns } from "./rows.js";

/** Beyond this many combinations of corners and paired rows, each row meets only some of the corners. */
const MOST_COMBINATIONS = 2 ** 14;

export function pairedInputs({ correlation }: Problem): Slot[] {
  return correlation?.pairings?.flatMap(({ slots }) => slots) ?? [];
}

/** The probability that draws the measurement of this rank: the middle of its step. */
function probabilityOf(rank: number, count: number): number {
  return (rank + 0.5) / count;
}

/** The first input's probability picks a row. The others get those that draw their values in it, in place. */
export function followFirst(
  { slots, ranks }: Pairing,
  columnOf: (slot: Slot) => Float64Array,
  count: number,
): void {
  const columns = slots.map(columnOf);
  const rowCount = ranks[0].length;
  for (let sample = 0; sample < count; sample++) {
    const row = Math.min(rowCount - 1, Math.floor(columns[0][sample] * rowCount));
    for (let input = 1; input < columns.length; input++)
      columns[input][sample] = probabilityOf(ranks[input][row], rowCount);
  }
}

/**
 * Paired inputs have no corners, only rows. This repeats the corners of the other inputs, which follow `sampleCount`
 * samples in `probabilities`, for each row of the pairings that reach into `wanted`. Gives the new number of corners.
 */
export function crossWithPairedRows(
  { correlation }: Problem,
  wanted: Slot[],
  probabilities: Columns,
  sampleCount: number,
  cornerCount: number,
): number {
  const pairings = correlation?.pairings?.filter(({ slots }) => slots.some((slot) => wanted.includes(slot)));
  if (!pairings?.length) return cornerCount;
  const rowCounts = pairings.map(({ ranks }) => ranks[0].length);
  const combinations = rowCounts.reduce((product, count) => product * count, cornerCount);
  const total = Math.min(combinations, Math.max(MOST_COMBINATIONS, ...rowCounts));
  for (const [slot, column] of probabilities) {
    const longer = new Float64Array(sampleCount + total);
    longer.set(column.subarray(0, sampleCount));
    for (let index = 0; index < total; index++)
      longer[sampleCount + index] = column[sampleCount + (index % cornerCount)];
    probabilities.set(slot, longer);
  }
  let period = cornerCount;
  for (const [pairing, { slots, ranks }] of pairings.entries()) {
    const rowCount = rowCounts[pairing];
    const columns = slots.map((slot) => probabilities.get(slot) as Float64Array);
    for (let index = 0; index < total; index++) {
      // Where not all combinations fit, each pass over the rows starts further on, to meet other corners.
      const turn =
        total === combinations
          ? Math.floor(index / period)
          : index + Math.floor(index / rowCount) * (pairing + 1);
      for (const [input, column] of columns.entries())
        column[sampleCount + index] = probabilityOf(ranks[input][turn % rowCount], rowCount);
    }
    period *= rowCount;
  }
  return total;
}
