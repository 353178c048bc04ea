import { rowsOutOfOrder } from "../../numeric/outside.js";
import { SLICES } from "../../numeric/slices.js";
import { addInto } from "../../numeric/sums.js";
import type { Problem } from "../../study/problem.js";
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

/** Counts a block's rows by slice, less those that fail, each once however often it is struck out. */
class Survivors {
  readonly bySlice: Float64Array;
  private readonly isOut: Uint8Array;

  constructor(
    count: number,
    private readonly firstSlice: number,
  ) {
    this.isOut = new Uint8Array(count);
    this.bySlice = new Float64Array(SLICES).fill(Math.floor(count / SLICES));
    for (let row = 0; row < count % SLICES; row++) this.bySlice[(firstSlice + row) % SLICES]++;
  }

  strikeOut(rows: ArrayLike<number>): void {
    const { isOut, bySlice, firstSlice } = this;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      bySlice[(firstSlice + row) % SLICES] -= 1 - isOut[row];
      isOut[row] = 1;
    }
  }
}

function invalidRows({ notes: { codes, texts } }: Rows): Int32Array {
  const rows: number[] = [];
  for (let row = 0; texts.length > 1 && row < codes.length; row++) {
    if (codes[row] < 0) rows.push(row);
  }
  return Int32Array.from(rows);
}

/** Counts up to a block of rows. An invalid sample fails everything. */
export function countPasses(passes: Passes, problem: Problem, rows: Rows, firstRow: number): void {
  const invalid = invalidRows(rows);
  const validOnes = (): Survivors => {
    const survivors = new Survivors(rows.count, (firstRow % SLICES) | 0);
    survivors.strikeOut(invalid);
    return survivors;
  };
  const meetAll = validOnes();
  for (const [index, constraint] of problem.constraints.entries()) {
    // The samples themselves show how many are invalid.
    if (constraint.implicit) continue;
    const meetThis = validOnes();
    for (const { lesser, greater, strict } of constraint.inequalities) {
      const failures = rowsOutOfOrder(columnOf(rows, lesser), columnOf(rows, greater), strict);
      meetThis.strikeOut(failures);
      meetAll.strikeOut(failures);
    }
    addInto(passes.byConstraint[index], meetThis.bySlice);
  }
  addInto(passes.all, meetAll.bySlice);
}

export function mergePasses(passes: Passes, later: Passes): void {
  addInto(passes.all, later.all);
  for (const [index, counts] of later.byConstraint.entries()) addInto(passes.byConstraint[index], counts);
}
