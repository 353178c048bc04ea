import type { Problem, Slot } from "../../problem/problem.js";
import { upstreamOf } from "../../problem/queries.js";

function isCharted(problem: Problem, slot: Slot): boolean {
  const { section, type } = problem.quantities[slot];
  return problem.outputs.includes(slot) && section !== "variables" && type !== "word";
}

/** The computed outputs that decide the study: its objectives, and then what its constraints limit. */
export function decisiveOutputs(problem: Problem): Slot[] {
  const isNamed = (slot: Slot): boolean => problem.quantities[slot].section !== "internal";
  const limited = problem.constraints
    .flatMap(({ inequalities }) => inequalities)
    .flatMap(({ lesser, greater, limit }) =>
      upstreamOf(problem, [limit === greater ? lesser : greater], isNamed),
    );
  const ordered = new Set([...problem.objectives.map(({ slot }) => slot), ...limited]);
  return [...ordered].filter((slot) => isCharted(problem, slot));
}

/** All computed outputs, the decisive ones first. */
export function leadingOutputs(problem: Problem): Slot[] {
  const others = problem.outputs.filter((slot) => isCharted(problem, slot));
  return [...new Set([...decisiveOutputs(problem), ...others])];
}
