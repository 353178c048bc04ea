import type { Rows } from "../../engine/rows.js";
import { costsOf, violationsOf } from "../../engine/scores.js";
import { settledDifference } from "../../numeric/rounding.js";
import type { Problem } from "../../problem/problem.js";

const MOST_LISTED = 10;

/** Counts which rows of a table fail, and sees whether the objectives can tell the rows apart. */
export class RowTally {
  feasibleCount = 0;
  readonly failingLines: number[] = [];
  /** By constraint. */
  readonly breaches: number[];
  private validCount = 0;
  private firstCosts: number[] | undefined;
  private doCostsDiffer = false;

  constructor(
    private readonly problem: Problem,
    private readonly lines: ArrayLike<number>,
  ) {
    this.breaches = problem.constraints.map(() => 0);
  }

  get isTie(): boolean {
    return this.validCount > 1 && !this.doCostsDiffer;
  }

  add(rows: Rows, firstRow: number): void {
    const costs = costsOf(this.problem, rows);
    for (const [row, violation] of violationsOf(this.problem, rows).entries()) {
      if (violation === 0) this.feasibleCount++;
      else if (this.failingLines.length < MOST_LISTED) this.failingLines.push(this.lines[firstRow + row]);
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
    }
  }
}
