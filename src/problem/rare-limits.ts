// Limits on a probability that are too small for the inner samples to show.

import { allowedFailures } from "./allowed-failures.js";
import type { Constraint, Problem, Slot } from "./problem.js";
import { isStatistic, scatters, sidesOf, upstreamOf } from "./queries.js";

/** No failure in n samples shows a probability below 3/n, with 95 % confidence. */
export function samplesToShow(share: number): number {
  // Rounded first, because 1 − 0.99999 is not quite 1e-5.
  return Math.ceil(Number((3 / share).toPrecision(6)));
}

/** A limit this large takes only a few hundred inner samples, which cost less than an estimate of the tail would. */
const COMMON = 0.01;

/** A `probability` whose tail is estimated, and not counted. */
export interface RareProbability {
  slot: Slot;
  condition: Slot;
  /** The value that the condition has for a failing part. */
  failing: boolean;
}

/** Empty for a constraint that the inner samples can show, or that limits no probability. */
export function rareProbabilitiesIn(problem: Problem, constraint: Constraint): RareProbability[] {
  const allowed = allowedFailures(problem, constraint);
  const share = allowed?.shareAt ? allowed.share : 0;
  if (!(share > 0 && share < COMMON) || samplesToShow(share) <= problem.innerSamples) return [];
  return upstreamOf(problem, sidesOf([constraint]), (slot) => isStatistic(problem, slot)).flatMap((slot) => {
    const { definition } = problem.quantities[slot];
    if (definition.kind !== "statistic" || !scatters(problem, definition.of)) return [];
    return { slot, condition: definition.of, failing: definition.invalidAs === 1 };
  });
}

/** Those of all constraints, each once. */
export function rareProbabilities(problem: Problem): RareProbability[] {
  const all = problem.constraints.flatMap((constraint) => rareProbabilitiesIn(problem, constraint));
  return [...new Map(all.map((rare) => [rare.slot, rare])).values()];
}

/** The probability of its condition from the share that fails, and the other way round. */
export function complementUnlessFailing({ failing }: RareProbability, share: number): number {
  return failing ? share : 1 - share;
}
