// Requirements on a share of the parts. A part passes only if it passes in all load cases: if 1 % of the parts fail
// when cold and another 1 % when hot, then 2 % fail. So a share is put on all cases together, which implies it for each.

import { complementOf } from "../../numeric/decimal.js";
import { append, constant, formulasBehind, joined, read, slotFor } from "../formulas.js";
import type { Constraint, Formula, Inequality, Problem, Slot, Statistic, StatisticName } from "../problem.js";
import { allowedInvalidOf, constantAt, readsStatistics, statisticAt } from "../queries.js";
import { withStatistics } from "./per-part.js";
import type { Trend } from "./probe.js";
import { type Probe, slackOf, statisticsIn } from "./probe.js";

/** "All but the share `allowed` of the parts meet these", as a quantile of the least that a part has to spare. */
function atShare(problem: Problem, inequalities: Inequality[], allowed: number): Inequality {
  const isZero = (slot: Slot): boolean => constantAt(problem, slot) === 0;
  const { strict, limit, lesser, greater } =
    inequalities.find((each) => !isZero(each.limit)) ?? inequalities[0];
  const of = slotFor(problem, joined("min", inequalities.map(slackOf)), limit === lesser ? greater : lesser);
  // Where the study allows no invalid part, a constraint of its own says so, and leads a search better.
  const invalid = allowedInvalidOf(problem) > 0 ? { invalidAs: 0 as const } : {};
  const spare = append(
    problem,
    { kind: "statistic", statistic: "quantile", of, level: allowed, ...invalid },
    of,
  );
  return { lesser: slotFor(problem, constant(0)), greater: spare, strict, limit };
}

/** Turns a comparison that `allowed` of the parts may fail into one on statistics. */
export function putOnShare(problem: Problem, constraint: Constraint, allowed: number): void {
  const { inequalities, cases, modelLimit } = constraint;
  // A model's limit holds for the nominal part too.
  const nominal = modelLimit ? inequalities : [];
  constraint.perPart = inequalities;
  constraint.inequalities = [atShare(problem, inequalities, allowed), ...nominal];
  for (const inCase of cases ?? []) inCase.inequalities = [atShare(problem, inCase.inequalities, allowed)];
}

/** The share of the parts that may be on the harmful side of a quantile or an extreme. */
function allowedByLevel({ statistic, level }: Statistic, trend: Trend): number | undefined {
  const below = { lowest: 0, highest: 1, quantile: level }[statistic as string];
  if (below === undefined || trend === 0) return undefined;
  const allowed = trend > 0 ? below : complementOf(below);
  return allowed < 1 ? allowed : undefined;
}

/** `probability(c) <= 1 %` and `quantile(x, 0.01) >= limit` both let 1 % of the parts fail, and `lowest(x) >= limit` none. */
export function allowedBy(problem: Problem, inequality: Inequality, probe: Probe): number | undefined {
  const [slot, ...others] = statisticsIn(problem, inequality);
  if (slot === undefined || others.length > 0) return undefined;
  const statistic = statisticAt(problem, slot);
  const trend = probe.trend(slackOf(inequality), slot);
  const isOwn = (each: Slot): boolean => each === slot || !readsStatistics(problem, [each]);
  const leaves = leavesOf(problem, inequality);
  if (trend === 0 || !leaves.every(isOwn)) return undefined;
  if (statistic.statistic !== "probability") return allowedByLevel(statistic, trend);
  const isFixed = leaves.every((each) => each === slot || constantAt(problem, each) !== undefined);
  const isAgainstInvalid = statistic.invalidAs === (trend < 0 ? 1 : 0);
  return isFixed && isAgainstInvalid ? probe.allowedShare(slackOf(inequality), slot) : undefined;
}

function leavesOf(problem: Problem, { lesser, greater }: Inequality): Slot[] {
  return formulasBehind(problem, [lesser, greater]).filter(
    (slot) => problem.quantities[slot].definition.kind !== "formula",
  );
}

/** `terms` has, for each of the inequality's probabilities, its slot in every case. */
function jointProbabilities(problem: Problem, byCase: Inequality[], terms: Slot[][]): Inequality[] {
  // Where the cases allow different shares, no one share holds for them together.
  const othersOf = (inequality: Inequality): string =>
    leavesOf(problem, inequality)
      .filter((slot) => !terms.some((slots) => slots.includes(slot)))
      .map((slot) => constantAt(problem, slot) ?? `#${slot}`)
      .sort()
      .join();
  if (new Set(byCase.map(othersOf)).size > 1) return [];
  const replacements = terms.map((slots): [Slot, Formula] => {
    const probabilities = slots.map((slot) => statisticAt(problem, slot));
    const [first] = probabilities;
    const conditions = probabilities.map(({ of }) => read(of));
    const of = slotFor(problem, joined(first.invalidAs === 1 ? "or" : "and", conditions), first.of);
    return [slots[0], read(append(problem, { ...first, of }, slots[0]))];
  });
  return [withStatistics(problem, byCase[0], new Map(replacements))];
}

function jointQuantile(problem: Problem, byCase: Inequality[], slots: Slot[], probe: Probe): Inequality[] {
  const [allowed, ...others] = slots.map((slot, index) =>
    allowedByLevel(statisticAt(problem, slot), probe.trend(slackOf(byCase[index]), slot)),
  );
  if (!allowed || others.some((other) => other !== allowed)) return [];
  const perPart = slots.map((slot, index) =>
    withStatistics(problem, byCase[index], new Map([[slot, read(statisticAt(problem, slot).of)]])),
  );
  return [atShare(problem, perPart, allowed)];
}

/** One inequality, as each case has it, on all cases together. Empty where it limits no share of the parts. */
export function inAllCasesTogether(problem: Problem, byCase: Inequality[], probe: Probe): Inequality[] {
  const all = byCase.map((inequality) => statisticsIn(problem, inequality));
  const differing = all.map((slots) => slots.filter((slot) => !all.every((other) => other.includes(slot))));
  if (differing.some(({ length }) => length !== differing[0].length)) return [];
  const termsOf = (name: StatisticName): Slot[][] => {
    const [first, ...others] = differing.map((slots) =>
      slots.filter((slot) => statisticAt(problem, slot).statistic === name),
    );
    return first.map((slot, term) => [slot, ...others.map((slots) => slots[term])]);
  };
  const probabilities = termsOf("probability");
  return [
    ...(probabilities.length > 0 ? jointProbabilities(problem, byCase, probabilities) : []),
    ...termsOf("quantile").flatMap((slots) => jointQuantile(problem, byCase, slots, probe)),
  ];
}
