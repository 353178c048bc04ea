import type { Rows } from "../../engine/rows.js";
import { joinRows, sliceRows } from "../../engine/rows.js";
import { costsOf, decidingRow, violationsOf } from "../../engine/scores.js";
import { settledDifference } from "../../numeric/rounding.js";
import type { Problem } from "../../problem/problem.js";

const MOST_LISTED = 10;

/** Counts which rows of a table fail, and sees whether the objectives can tell the rows apart. */
export class RowTally {
  feasibleCount = 0;
  /** The first of those that fail, by their places in the table. */
  readonly failingRows: number[] = [];
  /** By constraint: the row that comes nearest to its limit, or is furthest beyond it. */
  readonly hardest: ({ row: Rows; place: number } | undefined)[] = [];
  /** By constraint. */
  readonly breaches: number[];
  private validCount = 0;
  private firstCosts: number[] | undefined;
  private doCostsDiffer = false;

  constructor(private readonly problem: Problem) {
    this.breaches = problem.constraints.map(() => 0);
  }

  get isTie(): boolean {
    return this.validCount > 1 && !this.doCostsDiffer;
  }

  add(rows: Rows, firstRow: number): void {
    const costs = costsOf(this.problem, rows);
    for (const [row, violation] of violationsOf(this.problem, rows).entries()) {
      if (violation === 0) this.feasibleCount++;
      else if (this.failingRows.length < MOST_LISTED) this.failingRows.push(firstRow + row);
      if (violation === Infinity) continue;
      this.validCount++;
      this.firstCosts ??= costs.map((column) => column[row]);
      this.doCostsDiffer ||= this.firstCosts.some(
        (cost, objective) => settledDifference(cost, costs[objective][row], 0) !== 0,
      );
    }
    for (const [index, constraint] of this.problem.constraints.entries()) {
      for (const violation of violationsOf({ constraints: [constraint] }, rows))
        this.breaches[index] += Number(violation > 0 && violation < Infinity);
      const row = decidingRow(constraint, rows);
      if (row === undefined) continue;
      const [known, found] = [this.hardest[index]?.row, sliceRows(rows, row, row + 1)];
      if (!known || decidingRow(constraint, joinRows([known, found])) === 1)
        this.hardest[index] = { row: found, place: firstRow + row };
    }
  }
}
