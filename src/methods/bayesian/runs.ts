import { nonDominated } from "../../numeric/pareto/dominance.js";
import { levelCount, type Variable } from "../../problem/domain.js";
import { byFeasibilityThenCost, type Candidate, type Point } from "../search/score.js";
import { levelAt } from "../search/space.js";

export interface Run extends Candidate {
  /** An earlier run at values that the variables cannot take. It is modelled, and sets no mark to beat. */
  isGuideOnly?: boolean;
}

export function isValid({ score }: Run): boolean {
  return score.violation < Infinity;
}

export function isFeasible({ score, isGuideOnly }: Run): boolean {
  return score.violation === 0 && !isGuideOnly;
}

/** Moves each discrete coordinate to the middle of its level, so that one design is one point. */
export function snapped(variables: Variable[], point: ArrayLike<number>): Point {
  return variables.map(({ domain }, index) => {
    const count = levelCount(domain);
    if (count === Infinity) return Math.min(1, Math.max(0, point[index]));
    return (levelAt(point[index], count) + 0.5) / count;
  });
}

/** The rows of the points that no other beats in all costs. */
export function frontRows(costs: number[][]): number[] {
  if (costs.length === 0) return [];
  const columns = costs[0].map((_, objective) => Float64Array.from(costs, (each) => each[objective]));
  if (columns.length > 1) return nonDominated(columns, Int32Array.from(costs.keys()));
  return [columns[0].reduce((best, cost, row) => (cost < columns[0][best] ? row : best), 0)];
}

/** The best run, or the runs on the front; where none is feasible, the nearest to it. */
export function leadersOf(runs: Run[]): Run[] {
  const feasible = runs.filter(isFeasible);
  if (feasible.length > 0)
    return frontRows(feasible.map(({ score }) => score.costs)).map((row) => feasible[row]);
  return [runs.reduce((best, run) => (byFeasibilityThenCost(run.score, best.score) < 0 ? run : best))];
}

/** Two different words count as half a range apart. */
export function squaredSeparation(variables: Variable[], a: Point, b: Point): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) {
    const gap = a[index] - b[index];
    sum += variables[index].isOrdered || gap === 0 ? gap * gap : 0.25;
  }
  return sum;
}

export function nearestRuns(variables: Variable[], runs: Run[], centre: Point, count: number): Run[] {
  const distances = runs.map(({ point }) => squaredSeparation(variables, point, centre));
  const order = [...runs.keys()].sort((a, b) => distances[a] - distances[b]);
  return order.slice(0, count).map((row) => runs[row]);
}
