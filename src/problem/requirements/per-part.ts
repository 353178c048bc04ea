// A statistic is one number for a whole design, so no single part can fail it. What a part can fail is the condition
// behind it: `quantile(life, 0.05) >= 600 km` asks `life >= 600 km` of 95 % of the parts.

import { constant, read, slotFor, substituted } from "../formulas.js";
import type { Formula, Inequality, Problem, Slot, Statistic } from "../problem.js";
import { scatters, statisticAt } from "../queries.js";
import type { Trend } from "./probe.js";
import { type Probe, slackOf, statisticsIn } from "./probe.js";

/** The inequality with other formulas in place of some statistics. */
export function withStatistics(
  problem: Problem,
  inequality: Inequality,
  replacements: Map<Slot, Formula>,
): Inequality {
  const [lesser, greater] = [inequality.lesser, inequality.greater].map((side) =>
    substituted(problem, side, replacements),
  );
  const limit = inequality.limit === inequality.lesser ? lesser : greater;
  return { lesser, greater, strict: inequality.strict, limit };
}

/** A part must be on the favourable side of each condition, which is the side that an invalid sample is not on. */
function conditionsBehind(problem: Problem, probabilities: Statistic[]): Inequality[] {
  const limit = slotFor(problem, constant(0.5));
  return [...new Set(probabilities)].map(({ of, invalidAs }) => {
    const [lesser, greater] = invalidAs === 1 ? [of, limit] : [limit, of];
    return { lesser, greater, strict: false, limit };
  });
}

/** One part's mean, quantiles and extremes are its own value, and its sd is 0. A limit on a spread asks nothing of it. */
function forOnePart(problem: Problem, inequality: Inequality, probe: Probe): Inequality[] {
  const slots = statisticsIn(problem, inequality);
  const trends = new Map<Slot, Set<Trend>>();
  const own = new Map<Slot, Formula>();
  for (const slot of slots) {
    const { statistic, of } = statisticAt(problem, slot);
    own.set(slot, statistic === "sd" ? constant(0) : read(of));
    if (statistic === "sd" || !scatters(problem, of)) continue;
    trends.set(of, (trends.get(of) ?? new Set<Trend>()).add(probe.trend(slackOf(inequality), slot)));
  }
  // A range, such as highest(x) - lowest(x), is a spread too. So is sd(x) / mean(x), which is 0 for one part.
  const isRange = [...trends.values()].some((each) => each.has(1) && each.has(-1));
  const sds = slots.filter((slot) => statisticAt(problem, slot).statistic === "sd");
  const isLevel = (slot: Slot): boolean =>
    !sds.includes(slot) && probe.trend(slackOf(inequality), slot, sds) !== 0;
  const isOfSpread = isRange || trends.size === 0 || (sds.length > 0 && !slots.some(isLevel));
  return isOfSpread ? [] : [withStatistics(problem, inequality, own)];
}

/** `inequalities` are those of a constraint on statistics, in all its load cases. */
export function perPartOf(problem: Problem, inequalities: Inequality[], probe: Probe): Inequality[] {
  const probabilities = inequalities
    .flatMap((inequality) => statisticsIn(problem, inequality))
    .map((slot) => statisticAt(problem, slot))
    .filter(({ statistic }) => statistic === "probability");
  if (probabilities.length === 0) return inequalities.flatMap((each) => forOnePart(problem, each, probe));
  return probabilities.some(({ of }) => scatters(problem, of))
    ? conditionsBehind(problem, probabilities)
    : [];
}
