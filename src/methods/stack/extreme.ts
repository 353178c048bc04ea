import type { Engine } from "../../engine/engine.js";
import { boundedInputs } from "../../engine/inner-samples.js";
import { UNSETTLED, withoutLimits } from "../../findings/stack/evidence.js";
import { withoutCancellationNoise } from "../../numeric/rounding.js";
import type { Slot } from "../../problem/problem.js";
import { isProgram, slotsOfKind, statisticAt } from "../../problem/queries.js";
import { someOf } from "../../wording/format.js";
import { callsBehind, membersOf, ToleranceBox } from "./box.js";
import { WorstCases } from "./worst-case.js";

/** What a search over the inputs' ranges shows of a `lowest` or a `highest`. */
export interface FoundExtreme {
  /** The furthest value that a part was seen to have. */
  found: number;
  /** No part is taken to lie beyond this. Infinite where the search cannot tell. */
  bound: number;
  /** Where `bound` is not `found`: why, and what would close the gap, as sentences. */
  doubt?: string;
}

/** Only the inputs that have limits move. Measured ones are left to the inner samples, which keep them on their rows. */
async function boxOf(engine: Engine, of: Slot): Promise<ToleranceBox> {
  const { problem } = engine;
  const inputs = slotsOfKind(problem, "uncertain");
  const bounded = boundedInputs(problem);
  const members = membersOf(problem).filter(
    ({ axis, measurements }) => bounded.includes(inputs[axis]) && !measurements,
  );
  const design = await engine.evaluateAll({
    count: 1,
    wanted: [...new Set(members.flatMap(({ args }) => args))],
  });
  const box = new ToleranceBox(engine, { members, design, wanted: [of] });
  return box.runsProgram ? box.sparing([of]) : box;
}

/**
 * `engine` holds the design, and `slot` is the statistic. `sampled` is its value on the inner samples, which have inputs
 * without limits too, every paired row, and a program's thin search.
 */
export async function searchExtreme(engine: Engine, slot: Slot, sampled: number): Promise<FoundExtreme> {
  const { problem } = engine;
  const { statistic, of } = statisticAt(problem, slot);
  const sign = statistic === "highest" ? 1 : -1;
  if (callsBehind(problem, [of]).some(isProgram)) {
    const doubt = `A program gets only a thin search for its ${statistic} value. Put the limit on the quantity itself, and add a stack step, which says what maxEvaluations gives the full search.`;
    return { found: sampled, bound: sign * Infinity, doubt };
  }
  const target = sign > 0 ? { plus: of } : { minus: of };
  const worstCases = new WorstCases(await boxOf(engine, of), [target]);
  await worstCases.search();
  const furthest = Math.max(sign * sampled, worstCases.of(target)?.value ?? -Infinity);
  const found = sign * withoutCancellationNoise(furthest);
  const open = withoutLimits(problem, [of]).map((input) => problem.quantities[input].name);
  if (open.length > 0) {
    const doubt = `There is no ${statistic} value, since the next part may lie beyond all that were seen of ${someOf(open)}. Give limits that parts are inspected to, or require a quantile() or a probability().`;
    return { found, bound: sign * Infinity, doubt };
  }
  const bound = worstCases.boundOf(target);
  if (bound <= furthest) return { found, bound: found };
  return {
    found,
    bound: sign * bound,
    doubt: `The search for the ${statistic} value did not settle. ${UNSETTLED}`,
  };
}
