import type { Rows } from "../../engine/rows.js";
import { costsOf, violationsOf } from "../../engine/scores.js";
import type { Costs } from "../../numeric/pareto/dominance.js";
import { nonDominated } from "../../numeric/pareto/dominance.js";
import { distancesFromIdeal } from "../../numeric/pareto/knee.js";
import { selectRank } from "../../numeric/statistics/quantile.js";
import { gather } from "../../numeric/sums.js";
import type { Problem } from "../../problem/problem.js";

/** Rows in classes, best class first. Within a class a lower key is better, and then the earlier row. */
export interface Ranking {
  feasibleCount: number;
  front: number[];
  classes: { rows: Int32Array; keys: Float64Array }[];
}

/** Lists the feasible rows from the start of `rows`, and the others from its end. Gives the number of feasible ones. */
function listFromBothEnds(violations: Float64Array, rows: Int32Array): number {
  let feasibleCount = 0;
  for (let row = 0; row < rows.length; row++) {
    if (violations[row] === 0) rows[feasibleCount++] = row;
    else rows[rows.length - 1 - (row - feasibleCount)] = row;
  }
  return feasibleCount;
}

/** Both lists ascend, and `rows` holds all of `dropped`. It is overwritten. */
function without(rows: Int32Array, dropped: Int32Array): Int32Array {
  let found = 0;
  for (let index = 0; index < rows.length; index++) {
    const droppedSoFar = index - found;
    if (droppedSoFar === dropped.length || rows[index] !== dropped[droppedSoFar]) rows[found++] = rows[index];
  }
  return rows.subarray(0, found);
}

/** With several objectives, the front comes first, and designs are ordered by distance from its ideal point. */
export function rankingOf(problem: Problem, rows: Rows, costs: Costs = costsOf(problem, rows)): Ranking {
  const violations = violationsOf(problem, rows);
  const listed = new Int32Array(rows.count);
  const feasibleCount = listFromBothEnds(violations, listed);
  const feasible = listed.subarray(0, feasibleCount);
  const lastClass = { rows: listed.subarray(feasibleCount).reverse(), keys: violations };
  if (costs.length < 2)
    return {
      feasibleCount,
      front: [],
      classes: [{ rows: feasible, keys: costs[0] ?? violations }, lastClass],
    };

  const front = nonDominated(costs, feasible);
  const keys = distancesFromIdeal(costs, front);
  const onFront = new Int32Array(front).sort();
  const classes = [{ rows: onFront, keys }, { rows: without(feasible, onFront), keys }, lastClass];
  return { feasibleCount, front, classes };
}

/** The `count` best of a class, in the order evaluated. */
function bestOfClass(rows: Int32Array, keys: Float64Array, count: number): Int32Array {
  if (rows.length <= count) return rows;
  if (count <= 0) return new Int32Array(0);
  const selected = gather(keys, rows);
  const cutoff = selectRank(selected, count - 1);
  // Selecting leaves the `count` least keys in front.
  let tiesLeft = 0;
  for (let index = 0; index < count; index++) tiesLeft += Number(selected[index] === cutoff);
  const best = new Int32Array(count);
  let found = 0;
  for (let index = 0; found < count; index++) {
    const key = keys[rows[index]];
    const isTie = key === cutoff;
    if (key < cutoff || (isTie && tiesLeft > 0)) best[found++] = rows[index];
    tiesLeft -= Number(isTie);
  }
  return best;
}

/** For each class, its share of the `count` best rows. */
export function bestByClass({ classes }: Ranking, count: number): Int32Array[] {
  let left = count;
  return classes.map(({ rows, keys }) => {
    const best = bestOfClass(rows, keys, left);
    left -= best.length;
    return best;
  });
}

/** The front, and the best of the others up to `keep` rows in all, in the order evaluated. */
export function rowsThatMatter(ranking: Ranking, keep: number): Int32Array {
  const classes = bestByClass(ranking, Math.max(1, keep, ranking.front.length));
  const chosen = new Int32Array(classes.reduce((sum, best) => sum + best.length, 0));
  let filled = 0;
  for (const best of classes) {
    chosen.set(best, filled);
    filled += best.length;
  }
  return chosen.sort();
}
