// Each requirement is analysed once, when its study is read. What it means then stands in the problem.

import { formulasBehind, operation, read } from "../formulas.js";
import type { Constraint, Problem } from "../problem.js";
import { doesScatter, readsStatistics, sidesOf, slotsInFormula, slotsOfKind } from "../queries.js";
import { boundsOfInequality } from "./bounds.js";
import { perPartOf } from "./per-part.js";
import { Probe, slackOf } from "./probe.js";
import { allowedBy, inAllCasesTogether, putOnShare } from "./shares.js";

/**
 * An invalid sample counts in a probability as whichever makes the constraint or objective that reads it worse.
 * Constraints decide before objectives. Where neither reads it, the condition is not met.
 */
function settleInvalidSamples(problem: Problem, probe: Probe): void {
  const gains = [
    ...problem.constraints.flatMap(({ inequalities }) => inequalities.map(slackOf)),
    ...problem.objectives.map(({ goal, slot }) =>
      goal === "minimize" ? operation("negate", read(slot)) : read(slot),
    ),
  ];
  for (const gain of gains) {
    for (const slot of formulasBehind(problem, slotsInFormula(gain))) {
      const { definition } = problem.quantities[slot];
      if (definition.kind === "statistic" && definition.statistic === "probability")
        definition.invalidAs ??= probe.trend(gain, slot) > 0 ? 0 : 1;
    }
  }
}

/** Gives a constraint its `perPart`, `allowed` and `bounds`, as far as it has them. */
export function describeRequirement(problem: Problem, constraint: Constraint, probe: Probe): void {
  const byCase = constraint.cases?.map((inCase) => inCase.inequalities) ?? [constraint.inequalities];
  const stated = byCase.flat();
  if (readsStatistics(problem, sidesOf([constraint])) && !doesScatter(problem, constraint)) {
    const perPart = constraint.perPart ?? perPartOf(problem, stated, probe);
    const shares = new Set(stated.map((inequality) => allowedBy(problem, inequality, probe)));
    if (perPart.length > 0) constraint.perPart = perPart;
    // The two ends of a chain may each have the same share to themselves.
    const isOneShare = perPart.length > 0 && shares.size === 1 && (byCase[0].length === 1 || shares.has(0));
    constraint.allowed = isOneShare ? [...shares][0] : undefined;
  }
  const inequalities = [...stated, ...(constraint.perPart ?? [])];
  constraint.bounds = inequalities.flatMap((inequality) => boundsOfInequality(problem, inequality));
}

export function analyseRequirements(problem: Problem): void {
  const probe = new Probe(problem);
  // A search holds a model's limit to a share of the parts only if it samples them anyway.
  const samplesParts = slotsOfKind(problem, "invalid-share").length > 0;
  settleInvalidSamples(problem, probe);
  for (const constraint of problem.constraints.filter(({ implicit }) => !implicit)) {
    describeRequirement(problem, constraint, probe);
    const { allowed, cases } = constraint;
    if (doesScatter(problem, constraint)) {
      if (allowed && samplesParts) putOnShare(problem, constraint, allowed);
    } else if (cases && readsStatistics(problem, sidesOf([constraint]))) {
      constraint.inequalities = cases[0].inequalities.flatMap((_, place) => {
        const byCase = cases.map(({ inequalities }) => inequalities[place]);
        const together = inAllCasesTogether(problem, byCase, probe);
        return together.length > 0 ? together : byCase;
      });
    }
  }
}
