// Probabilities and quantiles that lie too far out for a design's inner samples to count.

import { complementOf } from "../numeric/decimal.js";
import { withCases } from "./load-cases.js";
import type { Constraint, Problem, Slot } from "./problem.js";
import { hasOwnModels, scatters, sidesOf, slotsOfKind, statisticAt, statisticsBehind } from "./queries.js";

/** A share this large takes only a few hundred inner samples, which cost less than an estimate of the tail would. */
const COMMON = 0.01;

/** No failure in n samples shows a probability below 3/n, with 95 % confidence. */
function isCountable(share: number, samples: number): boolean {
  return share >= COMMON || share * samples >= 3;
}

/** The share of the parts that lies beyond a quantile, on its nearer side. */
export function tailOf(level: number): number {
  return Math.min(level, complementOf(level));
}

/** Whether it is a probability or a quantile of something that scatters, and so has a tail to estimate. */
export function hasTail(problem: Problem, slot: Slot): boolean {
  const { statistic, of, level = 0.5 } = statisticAt(problem, slot);
  return (
    (statistic === "probability" || statistic === "quantile") && tailOf(level) > 0 && scatters(problem, of)
  );
}

/**
 * Those whose tail is estimated for each design of a search. A probability is, unless all that reads it allows a share
 * that can be counted. A slow model is not run for the sake of one that is only reported.
 */
export function farStatistics(
  problem: Problem,
  { count, estimatesAll }: { count: number; estimatesAll?: boolean } = { count: problem.innerSamples },
): Slot[] {
  const { constraints, objectives, outputs } = problem;
  const isCounted = ({ allowed = 0 }: Constraint): boolean => !estimatesAll && isCountable(allowed, count);
  const goals = objectives.map(({ slot }) => slot);
  const deciding = statisticsBehind(problem, [...goals, ...sidesOf(constraints)]);
  const rare = statisticsBehind(problem, [
    ...goals,
    ...sidesOf(constraints.filter((each) => !isCounted(each))),
  ]);
  const counted = statisticsBehind(problem, sidesOf(constraints.filter(isCounted).flatMap(withCases)));
  const reported = hasOwnModels(problem) ? [] : statisticsBehind(problem, outputs);
  const asked = estimatesAll ? slotsOfKind(problem, "statistic") : [...new Set([...deciding, ...reported])];
  return asked.filter((slot) => {
    if (!hasTail(problem, slot)) return false;
    const { level } = statisticAt(problem, slot);
    if (level !== undefined) return !isCountable(tailOf(level), count);
    return rare.includes(slot) || !counted.includes(slot);
  });
}
