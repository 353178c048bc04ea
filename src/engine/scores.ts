import { indexesTo } from "../numeric/indexes.js";
import type { Costs } from "../numeric/pareto/dominance.js";
import { settledDifference } from "../numeric/rounding.js";
import { selectRank } from "../numeric/statistics/quantile.js";
import { gather } from "../numeric/sums.js";
import { fromSi } from "../numeric/unit-scale.js";
import { withCases } from "../problem/load-cases.js";
import type { Constraint, Inequality, Objective, Problem } from "../problem/problem.js";
import { columnOf, type Rows, validIndexes } from "./rows.js";

/** A broken constraint must count for something, and for less than an invalid row. */
const LEAST_VIOLATION = 1e-300;
const GREATEST_VIOLATION = 1e300;

function costColumn(objective: Objective, values: Float64Array): Float64Array {
  if (objective.goal === "minimize") return values;
  const costs = new Float64Array(values.length);
  if (objective.goal === "target") {
    for (let row = 0; row < values.length; row++) costs[row] = Math.abs(values[row] - objective.value);
  } else {
    for (let row = 0; row < values.length; row++) costs[row] = -values[row];
  }
  return costs;
}

/** A column an objective; lower is better. */
export function costsOf(problem: Problem, rows: Rows): Costs {
  return problem.objectives.map((objective) => costColumn(objective, columnOf(rows, objective.slot)));
}

/**
 * The costs as they are shown. In SI, 25 µm + 62 µm can exceed 62 µm + 25 µm in its last bit, and that would keep a
 * design on the front which the table shows to be beaten.
 */
export function shownCostsOf({ objectives, quantities }: Problem, rows: Rows): Costs {
  return objectives.map((objective) => {
    const shown = (value: number): number => fromSi(value, quantities[objective.slot].unit);
    const aim = objective.goal === "target" ? { ...objective, value: shown(objective.value) } : objective;
    return costColumn(aim, columnOf(rows, objective.slot).map(shown));
  });
}

/** The room that each row has in an inequality, in SI. Sides that are equal as typed leave exactly 0. */
function slacksOf(inequality: Inequality, rows: Rows): Float64Array {
  const lesser = columnOf(rows, inequality.lesser);
  const greater = columnOf(rows, inequality.greater);
  const magnitudes = inequality.magnitude === undefined ? undefined : columnOf(rows, inequality.magnitude);
  const slacks = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++)
    slacks[row] = settledDifference(greater[row], lesser[row], magnitudes ? magnitudes[row] : 0);
  return slacks;
}

/** By how much each row breaks an inequality, relative to its limit. Negative where it is met with room to spare. */
function excessesOf(inequality: Inequality, { unit }: Constraint, rows: Rows): Float64Array {
  const limits = columnOf(rows, inequality.limit);
  const excesses = slacksOf(inequality, rows);
  for (let row = 0; row < rows.count; row++) {
    const slack = excesses[row];
    const limit = Math.abs(limits[row]);
    // Against a limit of 0, the excess is counted in the unit shown.
    const excess = -slack / (limit > 0 && limit < Infinity ? limit : unit.factor);
    const isMet = inequality.strict ? slack > 0 : slack >= 0;
    excesses[row] = isMet ? excess : Math.min(Math.max(excess, LEAST_VIOLATION), GREATEST_VIOLATION);
  }
  return excesses;
}

export function allExcesses(problem: Pick<Problem, "constraints">, rows: Rows): Float64Array[] {
  return problem.constraints.flatMap((constraint) =>
    constraint.inequalities.map((inequality) => excessesOf(inequality, constraint, rows)),
  );
}

/** For each row: 0 if it is feasible, Infinity if it is invalid, else the sum of its relative violations. */
export function violationsOf(
  problem: Pick<Problem, "constraints">,
  rows: Rows,
  excesses: Float64Array[] = allExcesses(problem, rows),
): Float64Array {
  const violations = new Float64Array(rows.count);
  for (const column of excesses) {
    for (let row = 0; row < rows.count; row++) violations[row] += Math.max(column[row], 0);
  }
  const { codes } = rows.notes;
  for (let row = 0; row < rows.count; row++) {
    if (codes[row] < 0) violations[row] = Infinity;
  }
  return violations;
}

export interface Margin {
  /** In SI; negative if the constraint is violated. Of a chain, that of its tighter side. */
  value: number;
  /** The same, relative to the limit. */
  relative: number;
  isMet: boolean;
}

/** In each of the rows. */
export function marginsIn(constraint: Constraint, rows: Rows): Margin[] {
  const inequalities = [...new Set(withCases(constraint).flatMap((each) => each.inequalities))];
  const slacks = inequalities.map((inequality) => slacksOf(inequality, rows));
  const excesses = inequalities.map((inequality) => excessesOf(inequality, constraint, rows));
  return indexesTo(rows.count).map((row) => {
    const excess = Math.max(...excesses.map((column) => column[row]));
    return { value: Math.min(...slacks.map((column) => column[row])), relative: -excess, isMet: excess <= 0 };
  });
}

export function marginOf(constraint: Constraint, rows: Rows, row: number): Margin {
  return marginsIn(constraint, rows)[row];
}

/** Of the valid rows, the one that decides: the worst, or the one at the share that may fail. */
export function decidingRow(constraint: Constraint, rows: Rows, allowed = 0): number | undefined {
  const margins = new Float64Array(rows.count).fill(Infinity);
  for (const inequality of withCases(constraint).flatMap((each) => each.inequalities)) {
    for (const [row, slack] of slacksOf(inequality, rows).entries())
      margins[row] = Math.min(margins[row], slack);
  }
  // A model's limit that a material lacks leaves no margin to speak of.
  for (const slot of constraint.modelLimit?.needs ?? []) {
    for (const [row, value] of (rows.values.get(slot) ?? []).entries())
      if (Number.isNaN(value)) margins[row] = Math.min(margins[row], 0);
  }
  const valid = validIndexes(rows);
  if (valid.length === 0) return undefined;
  const deciding = selectRank(gather(margins, valid), Math.floor(allowed * valid.length));
  return valid.find((row) => margins[row] === deciding);
}
