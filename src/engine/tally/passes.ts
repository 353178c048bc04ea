import { SLICES } from "../../numeric/slices.js";
import { addInto } from "../../numeric/sums.js";
import { BLOCK_ROWS } from "../../numeric/unit-sampler.js";
import type { Inequality, Problem } from "../../study/problem.js";
import { columnOf, type Rows } from "../rows.js";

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

const isValid = new Uint8Array(BLOCK_ROWS);
const meetsOne = new Uint8Array(BLOCK_ROWS);
const meetsAll = new Uint8Array(BLOCK_ROWS);

function clearFailures(isMet: Uint8Array, inequality: Inequality, rows: Rows): void {
  const lesser = columnOf(rows, inequality.lesser);
  const greater = columnOf(rows, inequality.greater);
  const { count } = rows;
  if (inequality.strict) for (let row = 0; row < count; row++) isMet[row] &= +(lesser[row] < greater[row]);
  else for (let row = 0; row < count; row++) isMet[row] &= +(lesser[row] <= greater[row]);
}

function countBySlice(isMet: Uint8Array, firstRow: number, count: number): Float64Array {
  const counts = new Float64Array(SLICES);
  for (let start = 0; start < SLICES; start++) {
    let met = 0;
    for (let row = start; row < count; row += SLICES) met += isMet[row];
    counts[(firstRow + start) % SLICES] = met;
  }
  return counts;
}

function markValid({ count, notes: { codes, texts } }: Rows): void {
  if (texts.length === 1) isValid.fill(1, 0, count);
  else for (let row = 0; row < count; row++) isValid[row] = +(codes[row] >= 0);
}

/** Counts up to a block of rows. An invalid sample fails everything. */
export function countPasses(passes: Passes, problem: Problem, rows: Rows, firstRow: number): void {
  const { count } = rows;
  markValid(rows);
  meetsAll.set(isValid);
  let isFirst = true;
  let countsOfAll: Float64Array | undefined;
  for (const [index, constraint] of problem.constraints.entries()) {
    // The samples themselves show how many are invalid.
    if (constraint.implicit) continue;
    const isMet = isFirst ? meetsAll : meetsOne;
    isMet.set(isValid);
    for (const inequality of constraint.inequalities) clearFailures(isMet, inequality, rows);
    const counts = countBySlice(isMet, firstRow, count);
    addInto(passes.byConstraint[index], counts);
    if (!isFirst) for (let row = 0; row < count; row++) meetsAll[row] &= isMet[row];
    countsOfAll = isFirst ? counts : undefined;
    isFirst = false;
  }
  addInto(passes.all, countsOfAll ?? countBySlice(meetsAll, firstRow, count));
}

export function mergePasses(passes: Passes, later: Passes): void {
  addInto(passes.all, later.all);
  for (const [index, counts] of later.byConstraint.entries()) addInto(passes.byConstraint[index], counts);
}
