import { columnOf, type Rows } from "../../engine/rows.js";
import { momentsOf, sdOf } from "../../numeric/statistics/moments.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { fewestMeasurements, scatterBehind } from "../../problem/queries.js";

const MOST_ROWS = 2 ** 14;

/** The share of the values' variance that these inputs explain, from what is left among rows with equal inputs. */
function explainedShare(values: Float64Array, inputs: Float64Array[]): number {
  const groups = new Map<string, { count: number; mean: number }>();
  let squares = 0;
  for (let row = 0; row < values.length; row++) {
    const key = inputs.map((column) => column[row]).join();
    const group = groups.get(key) ?? { count: 0, mean: 0 };
    const offset = values[row] - group.mean;
    group.mean += offset / ++group.count;
    squares += offset * (values[row] - group.mean);
    groups.set(key, group);
  }
  const left = squares / Math.max(1, values.length - groups.size);
  return Math.max(0, 1 - left / sdOf(momentsOf(values)) ** 2);
}

/**
 * Drawing from n measured values gives their variance with n, where that of the process takes n − 1. This factor on a
 * quantity's sd raises the share of each such input, or paired set, by n / (n − 1).
 */
export function besselFactor(problem: Problem, rows: Rows, slot: Slot): number {
  const countOf = (input: Slot): number => fewestMeasurements(problem, [input], true);
  const measured = scatterBehind(problem, [slot]).filter((input) => {
    const { definition } = problem.quantities[input];
    return definition.kind === "uncertain" && (definition.measurements?.length ?? 0) > 1;
  });
  let growth = 0;
  for (const input of measured) {
    const pairing = problem.correlation?.pairings?.find(({ slots }) => slots.includes(input));
    const together = measured.filter((other) => other === input || pairing?.slots.includes(other));
    if (input !== together[0]) continue;
    const columns = together.map((each) => columnOf(rows, each));
    growth += explainedShare(columnOf(rows, slot).subarray(0, MOST_ROWS), columns) / (countOf(input) - 1);
  }
  return Math.sqrt(1 + growth);
}
