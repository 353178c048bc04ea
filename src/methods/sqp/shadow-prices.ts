import { columnOf, type Rows } from "../../engine/rows.js";
import type { ShadowPrice } from "../../findings/shadow-prices/finding.js";
import { norm } from "../../numeric/sums.js";
import type { Problem } from "../../problem/problem.js";
import { measuresOf } from "../search/sqp/differences.js";
import type { LocalOptimum } from "../search/sqp/local-optimum.js";
import { planStep } from "../search/sqp/subproblem.js";

/** A constraint within this distance binds. */
const TOUCHING = 1e-6;
/** How far a constraint is moved: far above rounding, and too little for the curvature to count. */
const NUDGE = 1e-8;

/**
 * The Lagrange multiplier of each binding constraint at `best`. It is taken with that constraint moved out a little,
 * since where two constraints do the same work, relaxing one of them alone gains nothing.
 */
export function shadowPricesAt({ model, course }: LocalOptimum, problem: Problem, best: Rows): ShadowPrice[] {
  const { at } = model;
  const room = course.coordinates
    .room(at.point, Infinity)
    .map((ends) => ends.map((end) => (Math.abs(end) < TOUCHING ? 0 : end)));
  const lengths = at.slopes.map(norm);
  const found = measuresOf(at);
  const pulls = planStep(model, found, room)?.multipliers;
  // A target that is met leaves nothing to gain.
  if (!pulls || Math.abs(pulls[0]) < 1) return [];
  const binds = found.map(
    (value, which) =>
      which > 0 && lengths[which] > 0 && (pulls[which] > 0 || value > -TOUCHING * lengths[which]),
  );
  const values = found.map((value, which) => (binds[which] ? 0 : value));

  let next = 1;
  return problem.constraints.flatMap(({ inequalities, implicit }, constraint) => {
    const first = next;
    next += inequalities.length;
    const own = inequalities.map((_, index) => first + index).filter((which) => binds[which]);
    if (own.length === 0 || implicit) return [];
    const nudge = NUDGE * Math.max(...own.map((which) => lengths[which]));
    const relaxed = values.map((value, which) => (own.includes(which) ? value - nudge : value));
    const plan = planStep(model, relaxed, room);
    if (!plan || plan.isInfeasible) return [];
    const rate = own.reduce((sum, which) => sum + plan.multipliers[which], 0);
    const governing = own.reduce((a, b) => (plan.multipliers[b] > plan.multipliers[a] ? b : a));
    const [limit] = columnOf(best, inequalities[governing - first].limit);
    return { constraint, rate, limit };
  });
}
