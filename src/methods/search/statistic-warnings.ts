import { boundedInputs } from "../../engine/inner-samples.js";
import type { Problem } from "../../problem/problem.js";
import { slotsOfKind, statisticAt, upstreamInPart } from "../../problem/queries.js";

/** An input without bounds has no worst case, and an extreme of it only grows with the samples. */
export function statisticWarnings(problem: Problem): string[] {
  const operands = slotsOfKind(problem, "statistic")
    .map((slot) => statisticAt(problem, slot))
    .flatMap(({ statistic, of }) => (statistic === "lowest" || statistic === "highest" ? of : []));
  const bounded = boundedInputs(problem);
  const unbounded = upstreamInPart(problem, operands).filter(
    (slot) => problem.quantities[slot].definition.kind === "uncertain" && !bounded.includes(slot),
  );
  if (unbounded.length === 0) return [];
  const names = unbounded.map((slot) => problem.quantities[slot].name).join(", ");
  return [
    `lowest() and highest() are no worst case here, since there are no bounds on ${names}: ` +
      "more samples give more extreme values. Use quantile(), or a distribution with min and max.",
  ];
}
