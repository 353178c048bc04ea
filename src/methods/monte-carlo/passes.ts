import { columnOf, type Rows } from "../../engine/rows.js";
import { once } from "../../numeric/once.js";
import { SLICES } from "../../numeric/sampling/slices.js";
import { allocateColumn, onesColumn } from "../../numeric/simd/heap.js";
import { countPassing } from "../../numeric/statistics/pass-counter.js";
import { addInto } from "../../numeric/sums.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { partConstraints } from "../../problem/queries.js";

/** How many samples of each slice meet each constraint, and all of them. */
export interface Passes {
  byConstraint: Float64Array[];
  all: Float64Array;
}

export function emptyPasses(problem: Problem): Passes {
  return {
    byConstraint: problem.constraints.map(() => new Float64Array(SLICES)),
    all: new Float64Array(SLICES),
  };
}

/** Each is 1 in the rows that it stands for, and 0 in the others. */
const marks = once(() => ({ valid: allocateColumn(), kept: allocateColumn() }));

function markValid({ count, notes: { codes, texts } }: Rows): Float64Array {
  if (texts.length === 1) return onesColumn();
  const { valid } = marks();
  for (let row = 0; row < count; row++) valid[row] = Number(codes[row] >= 0);
  return valid;
}

function countMeeting(constraints: Constraint[], rows: Rows, valid: Float64Array): Float64Array {
  const { kept } = marks();
  const comparisons = constraints.flatMap(({ inequalities }) =>
    inequalities.map(({ lesser, greater, strict, magnitude }) => ({
      lesser: columnOf(rows, lesser),
      greater: columnOf(rows, greater),
      strict,
      magnitude: magnitude === undefined ? undefined : columnOf(rows, magnitude),
    })),
  );
  const ones = onesColumn().subarray(0, rows.count);
  const [first = { lesser: ones, greater: ones, strict: false }, ...others] = comparisons;
  let counts = countPassing(first, valid, kept);
  for (const comparison of others) counts = countPassing(comparison, kept, kept);
  return counts;
}

/** Counts up to a block of rows. An invalid sample fails everything. */
export function countPasses(passes: Passes, problem: Problem, rows: Rows, firstRow: number): void {
  const valid = markValid(rows);
  const addTo = (bySlice: Float64Array, counts: Float64Array): void => {
    for (let row = 0; row < SLICES; row++) bySlice[(firstRow + row) % SLICES] += counts[row];
  };
  // The samples themselves show how many are invalid.
  const constraints = partConstraints(problem);
  const stated = constraints.filter(({ implicit }) => !implicit);
  const meetAll = countMeeting(stated, rows, valid);
  addTo(passes.all, meetAll);
  for (const [index, constraint] of constraints.entries()) {
    if (constraint.implicit) continue;
    addTo(
      passes.byConstraint[index],
      stated.length === 1 ? meetAll : countMeeting([constraint], rows, valid),
    );
  }
}

export function mergePasses(passes: Passes, later: Passes): void {
  addInto(passes.all, later.all);
  for (const [index, counts] of later.byConstraint.entries()) addInto(passes.byConstraint[index], counts);
}
