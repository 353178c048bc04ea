import { unboundedInputsBehind } from "../../engine/inner-samples.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { costsOf, violationsOf } from "../../engine/scores.js";
import { coded, type Warning } from "../../findings/warning.js";
import { boundsOf, isLogDomain, levelCount, positionOf, variablesOf } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { slotsOfKind, statisticAt } from "../../problem/queries.js";
import { formatCount } from "../../wording/format.js";
import type { RankedDesigns } from "./design-archive.js";

/** Within this share of the range, a search cannot tell a value from the bound. */
const ON_BOUND = 1e-6;

/** A value that differs from a bound by more than this share of the bound is another value, however wide the range. */
const SAME_SIZE = 0.01;

/** What a search knows of the bounds. */
export interface BoundEvidence {
  /** For random designs: the share of a range within which they cannot tell values apart. */
  resolution?: number;
  /** Whether the best design was tried with a variable moved onto a bound, and was clearly worse. */
  isWorseAt?(slot: Slot, bound: number): boolean;
}

function boundWarnings(problem: Problem, best: Rows, evidence: BoundEvidence): string[] {
  const { resolution = ON_BOUND, isWorseAt } = evidence;
  return variablesOf(problem).flatMap(({ slot, name, domain }) => {
    if ((domain.kind === "listed" && !domain.isRange) || levelCount(domain) < 3) return [];
    const [min, max] = boundsOf(domain);
    const value = columnOf(best, slot)[0];
    const isCoarse = domain.kind === "continuous" && resolution > ON_BOUND;
    const isAt = (bound: number): boolean => {
      const gap = Math.abs(value - bound);
      if (gap === 0) return true;
      const share = isLogDomain(domain)
        ? Math.abs(positionOf(domain, value) - positionOf(domain, bound))
        : gap / (max - min);
      if (isCoarse) return share <= resolution;
      if (share > ON_BOUND || isWorseAt?.(slot, bound)) return false;
      if (domain.kind === "stepped") return gap < domain.step / 2;
      return bound === 0 || gap <= SAME_SIZE * Math.abs(bound);
    };
    if (!isAt(min) && !isAt(max)) return [];
    return `The optimum lies on${isCoarse ? " or near" : ""} the ${isAt(min) ? "lower" : "upper"} bound of ${name}; a better design may lie beyond it.`;
  });
}

/** What an engineer should know before building the design that a search chose. */
export function searchWarnings(
  problem: Problem,
  { best, front }: RankedDesigns,
  evidence: BoundEvidence = {},
): Warning[] {
  if (!best || problem.objectives.length === 0 || violationsOf(problem, best)[0] > 0) return [];
  if (!front) return coded("on-bound", ...boundWarnings(problem, best, evidence));
  if (!costsOf(problem, front).every((costs) => costs.every((cost) => cost === costs[0]))) return [];
  const size = front.count === 1 ? "is a single design" : "holds only designs that tie";
  const text = `The objectives do not conflict here: one design is best in all of them, so the front ${size}.`;
  return coded("no-conflict", text);
}

export function notConverged(maxEvaluations: number): Warning {
  const text = `The search had not converged after ${formatCount(maxEvaluations)} evaluations. Raise maxEvaluations.`;
  return { code: "not-converged", text };
}

/** An input without bounds has no worst case, and an extreme of it only grows with the samples. */
export function statisticWarnings(problem: Problem): string[] {
  const operands = slotsOfKind(problem, "statistic")
    .map((slot) => statisticAt(problem, slot))
    .flatMap(({ statistic, of }) => (statistic === "lowest" || statistic === "highest" ? of : []));
  const unbounded = unboundedInputsBehind(problem, operands);
  if (unbounded.length === 0) return [];
  const names = unbounded.map((slot) => problem.quantities[slot].name).join(", ");
  return [
    `lowest() and highest() are no worst case here, since there are no bounds on ${names}: ` +
      "more samples give more extreme values. Use quantile(), or a distribution with min and max.",
  ];
}
