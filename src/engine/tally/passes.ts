import type { Inequality, Problem } from "../../study/problem.js";
import { columnOf, type Rows } from "../rows.js";

/** How many samples meet each constraint, and all of them. */
export interface Passes {
  byConstraint: number[];
  all: number;
}

export function emptyPasses(problem: Problem): Passes {
  return { byConstraint: problem.constraints.map(() => 0), all: 0 };
}

function clearFailures(isMet: Uint8Array, inequality: Inequality, rows: Rows): void {
  const lesser = columnOf(rows, inequality.lesser);
  const greater = columnOf(rows, inequality.greater);
  if (inequality.strict)
    for (let row = 0; row < rows.count; row++) isMet[row] &= +(lesser[row] < greater[row]);
  else for (let row = 0; row < rows.count; row++) isMet[row] &= +(lesser[row] <= greater[row]);
}

/** Counts `valid` rows only, so that an invalid sample fails everything. */
export function countPasses(passes: Passes, problem: Problem, valid: Rows): void {
  const meetsAll = new Uint8Array(valid.count).fill(1);
  let all = valid.count;
  for (const [index, constraint] of problem.constraints.entries()) {
    // The samples themselves show how many are invalid.
    if (constraint.implicit) continue;
    const isMet = new Uint8Array(valid.count).fill(1);
    for (const inequality of constraint.inequalities) clearFailures(isMet, inequality, valid);
    let met = 0;
    all = 0;
    for (let row = 0; row < valid.count; row++) {
      met += isMet[row];
      meetsAll[row] &= isMet[row];
      all += meetsAll[row];
    }
    passes.byConstraint[index] += met;
  }
  passes.all += all;
}

export function mergePasses(passes: Passes, later: Passes): void {
  passes.all += later.all;
  for (const [index, count] of later.byConstraint.entries()) passes.byConstraint[index] += count;
}
