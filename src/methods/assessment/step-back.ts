// A search ends on its limits as its own samples show them, and those flatter the design that they chose. Where the
// assessment cannot confirm that design, this takes the best one that has the room which it lacks.

import type { Engine } from "../../engine/engine.js";
import type { Rows } from "../../engine/rows.js";
import { columnOf, columnsFrom, joinRows, sliceRows } from "../../engine/rows.js";
import { costsOf, marginOf, marginsIn, violationsOf } from "../../engine/scores.js";
import type { AssessedMargin, AssessmentFinding } from "../../findings/assessment/finding.js";
import type { StepRecord } from "../../findings/outcome.js";
import { findingOf } from "../../findings/outcome.js";
import { formatQuantity } from "../../findings/show/format.js";
import { coded } from "../../findings/warning.js";
import { indexesTo } from "../../numeric/indexes.js";
import { positionOf, valueAt, variablesOf } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { callsProgram, readsStatistics, sidesOf, titleOf } from "../../problem/queries.js";
import { listed } from "../../wording/format.js";

const MOST_TRIES = 3;
/** Each continuous variable is also tried this share of its range to either side, in case the search left no roomy design. */
const NUDGES = [-0.1, -0.01, 0.01, 0.1];
/** The way from the best design to a roomy one is tried at these shares of it. */
const STRIDES = indexesTo(25).map((step) => 2 ** (-(24 - step) / 3));

/** By constraint: the margin that a design must have on the search's samples. */
type Room = Map<number, number>;

/** Undefined where no room can help. */
function roomNeeded(problem: Problem, best: Rows, { margins }: AssessmentFinding): Room | undefined {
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

/** Of the feasible rows that have the room, the one that costs least: as it is, or `onTheWay` to it from `best`. */
function mostPromising(
  problem: Problem,
  best: Rows,
  room: Room,
  rows: Rows,
  onTheWay: boolean,
): Rows | undefined {
  if (rows.count === 0) return undefined;
  const [[least]] = costsOf(problem, best);
  const [costs] = costsOf(problem, rows);
  const violations = violationsOf(problem, rows);
  const shares = [...room].map(([index, needed]) => {
    const own = marginOf(problem.constraints[index], best, 0).value;
    return marginsIn(problem.constraints[index], rows).map(({ value }) =>
      value >= needed ? (needed - own) / (value - own) : Infinity,
    );
  });
  const discrete = variablesOf(problem).filter(({ domain }) => domain.kind !== "continuous");
  const losses = indexesTo(rows.count).map((row) => {
    const share = Math.max(...shares.map((column) => column[row]));
    if (violations[row] > 0 || !(share <= 1)) return Infinity;
    const isAlike = discrete.every(({ slot }) => columnOf(rows, slot)[row] === columnOf(best, slot)[0]);
    return (costs[row] - least) * (onTheWay && isAlike ? share : 1);
  });
  const row = losses.reduce((cheapest, loss, index) => (loss < losses[cheapest] ? index : cheapest), 0);
  return losses[row] < Infinity ? sliceRows(rows, row, row + 1) : undefined;
}

/** The best design with the room, among those that were tried and on the way to them. */
async function roomyDesign(engine: Engine, best: Rows, room: Room, tried: Rows): Promise<Rows | undefined> {
  const { problem } = engine;
  const variables = variablesOf(problem);
  const slots = variables.map(({ slot }) => slot);
  const own = slots.map((slot) => columnOf(best, slot)[0]);
  const evaluate = (designs: number[][]): Promise<Rows> =>
    engine.evaluateAll({ count: designs.length, values: columnsFrom(slots, designs) });
  const nudged = variables.flatMap(({ domain }, index) =>
    domain.kind === "continuous"
      ? NUDGES.map((nudge) => own.with(index, valueAt(domain, positionOf(domain, own[index]) + nudge)))
      : [],
  );
  const candidates = [{ ...tried, probabilities: new Map() }, await evaluate(nudged)];
  const aim = mostPromising(problem, best, room, joinRows(candidates.filter(({ count }) => count > 0)), true);
  if (!aim || nudged.length === 0) return aim;
  const between = STRIDES.map((stride) =>
    variables.map(({ slot, domain }, index) => {
      const [end] = columnOf(aim, slot);
      return domain.kind === "continuous" ? own[index] + stride * (end - own[index]) : end;
    }),
  );
  return mostPromising(problem, best, room, joinRows([aim, await evaluate(between)]), false);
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
  const room: Room = new Map();
  let assessment = first;
  try {
    for (let tries = 0; tries < MOST_TRIES && violationsOf(problem, best)[0] === 0; tries++) {
      const needed = roomNeeded(problem, finding.best, assessment);
      for (const [index, margin] of needed ?? []) room.set(index, margin);
      const roomy = needed && (await roomyDesign(engine, best, room, designs));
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
