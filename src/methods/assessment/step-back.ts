// A search ends on its limits as its own samples show them, and those flatter the design that they chose. Where the
// assessment cannot confirm that design, this takes the best one that has the room which it lacks.

import type { Engine } from "../../engine/engine.js";
import type { Rows } from "../../engine/rows.js";
import { columnOf, joinRows, sliceRows } from "../../engine/rows.js";
import { costsOf, marginOf, marginsIn, violationsOf } from "../../engine/scores.js";
import type { AssessedMargin, AssessmentFinding } from "../../findings/assessment/finding.js";
import type { StepRecord } from "../../findings/outcome.js";
import { findingOf } from "../../findings/outcome.js";
import { formatQuantity } from "../../findings/show/format.js";
import { coded } from "../../findings/warning.js";
import { indexesTo } from "../../numeric/indexes.js";
import type { Variable } from "../../problem/domain.js";
import { positionOf, valueAt, variablesOf } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { callsProgram, readsStatistics, sidesOf, titleOf } from "../../problem/queries.js";
import { listed } from "../../wording/format.js";

const MOST_TRIES = 3;
/** Each continuous variable is also tried this share of its range to either side, in case the search left no roomy design. */
const NUDGES = [-0.1, -0.01, 0.01, 0.1];
/** The way from the best design to a roomy one is tried at these shares of it. */
const STRIDES = indexesTo(25).map((step) => 2 ** (-(24 - step) / 3));

/** By constraint: the margin that a design must have on the search's samples. Undefined where no room can help. */
function roomNeeded(
  problem: Problem,
  best: Rows,
  { margins }: AssessmentFinding,
): Map<number, number> | undefined {
  const unmet = margins.filter(({ grade }) => grade !== "met");
  const canHelp = ({ constraint, low }: AssessedMargin): boolean =>
    Number.isFinite(low) && readsStatistics(problem, sidesOf([problem.constraints[constraint]]));
  if (unmet.length === 0 || !unmet.every(canHelp)) return undefined;
  return new Map(
    unmet.map(({ constraint, value, low, restsOnData }) => {
      // The next estimate errs afresh, but rests on the same data.
      const spare = (restsOnData ? 0.02 : 0.5) * (value - low);
      return [constraint, marginOf(problem.constraints[constraint], best, 0).value - low + spare];
    }),
  );
}

class Retreat {
  private readonly variables: Variable[];
  private readonly ranges: Variable[];

  constructor(
    private readonly engine: Engine,
    private readonly best: Rows,
    private readonly room: Map<number, number>,
  ) {
    this.variables = variablesOf(engine.problem);
    this.ranges = this.variables.filter(({ domain }) => domain.kind === "continuous");
  }

  /** The best design with the room, among those that were tried and on the way to them. */
  async find(tried: Rows): Promise<Rows | undefined> {
    const moves = this.ranges.flatMap((moved) => NUDGES.map((nudge) => ({ moved, nudge })));
    const nudged = await this.evaluate(moves.length, ({ slot, domain }, row, own) =>
      moves[row].moved.slot === slot ? valueAt(domain, positionOf(domain, own) + moves[row].nudge) : own,
    );
    const candidates = joinRows(
      [{ ...tried, probabilities: new Map() }, nudged].filter(({ count }) => count > 0),
    );
    const aim = this.mostPromising(candidates, true);
    if (!aim || this.ranges.length === 0) return aim;
    const between = await this.evaluate(STRIDES.length, ({ slot, domain }, row, own) => {
      const [end] = columnOf(aim, slot);
      return domain.kind === "continuous" ? own + STRIDES[row] * (end - own) : end;
    });
    return this.mostPromising(joinRows([aim, between]), false);
  }

  private evaluate(
    count: number,
    valueIn: (variable: Variable, row: number, own: number) => number,
  ): Promise<Rows> {
    const values = new Map(
      this.variables.map((variable) => {
        const [own] = columnOf(this.best, variable.slot);
        return [variable.slot, Float64Array.from(indexesTo(count), (row) => valueIn(variable, row, own))];
      }),
    );
    return this.engine.evaluateAll({ count, values });
  }

  /** Of the feasible rows that have the room, the one that costs least: as it is, or `onTheWay` to it. */
  private mostPromising(rows: Rows, onTheWay: boolean): Rows | undefined {
    const { problem } = this.engine;
    if (rows.count === 0) return undefined;
    const [[least]] = costsOf(problem, this.best);
    const [costs] = costsOf(problem, rows);
    const violations = violationsOf(problem, rows);
    const shares = [...this.room].map(([index, room]) => {
      const own = marginOf(problem.constraints[index], this.best, 0).value;
      return marginsIn(problem.constraints[index], rows).map(({ value }) =>
        value >= room ? (room - own) / (value - own) : Infinity,
      );
    });
    const isAlike = (row: number): boolean =>
      this.variables.every(
        (each) =>
          this.ranges.includes(each) || columnOf(rows, each.slot)[row] === columnOf(this.best, each.slot)[0],
      );
    const losses = indexesTo(rows.count).map((row) => {
      const share = Math.max(...shares.map((column) => column[row]));
      if (violations[row] > 0 || !(share <= 1)) return Infinity;
      return (costs[row] - least) * (onTheWay && isAlike(row) ? share : 1);
    });
    const row = losses.reduce((best, loss, index) => (loss < losses[best] ? index : best), 0);
    return losses[row] < Infinity ? sliceRows(rows, row, row + 1) : undefined;
  }
}

/** Moves a search's best design back until `assess` confirms it. If that fails, all stays as it was. */
export async function stepBack(
  engine: Engine,
  step: StepRecord,
  first: AssessmentFinding,
  assess: () => Promise<AssessmentFinding | undefined>,
): Promise<AssessmentFinding> {
  const { problem } = step;
  const finding = findingOf(step, "design");
  if (!finding?.best || !finding.designs || finding.front || finding.tableRows || callsProgram(problem))
    return first;
  const { best, designs, recheck } = finding;
  const room = new Map<number, number>();
  let assessment = first;
  try {
    for (let tries = 0; tries < MOST_TRIES && violationsOf(problem, best)[0] === 0; tries++) {
      const needed = roomNeeded(problem, finding.best, assessment);
      for (const [index, margin] of needed ?? []) room.set(index, margin);
      const roomy = needed && (await new Retreat(engine, best, room).find(designs));
      if (!roomy) break;
      finding.best = roomy;
      assessment = (await assess()) as AssessmentFinding;
      if (assessment.margins.some(({ grade }) => grade !== "met")) continue;
      step.warnings.push(...coded("stepped-back", steppedBack(problem, best, [...room.keys()])));
      return assessment;
    }
  } finally {
    if (!step.warnings.some(({ code }) => code === "stepped-back")) Object.assign(finding, { best, recheck });
  }
  return first;
}

function steppedBack(problem: Problem, best: Rows, constraints: number[]): string {
  const [{ slot }] = problem.objectives;
  const objective = `${problem.quantities[slot].name} ${formatQuantity(problem, slot, columnOf(best, slot)[0])}`;
  const titles = listed(constraints.map((index) => `"${titleOf(problem.constraints[index])}"`));
  return `The search's own best design, with ${objective}, is not shown to meet ${titles}. The answer is the best one found that is.`;
}
