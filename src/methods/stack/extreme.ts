import { isProgram } from "../../engine/computations/extreme-search.js";
import type { Engine } from "../../engine/engine.js";
import { emptyNoteCounts } from "../../engine/notes.js";
import { someOf } from "../../findings/sensitivity/shares.js";
import { UNSETTLED, withoutLimits } from "../../findings/stack/evidence.js";
import { withoutCancellationNoise } from "../../numeric/rounding.js";
import type { Slot, Statistic } from "../../problem/problem.js";
import { boxOfExtremes, callsBehind, Interrupted, repeated } from "./box.js";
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

/** The highest of a quantity times `sign`, and its bound. Undefined if the run is interrupted. */
async function searchFully(
  engine: Engine,
  of: Slot,
  sign: number,
  held: Map<Slot, number>,
): Promise<[found: number, bound: number] | undefined> {
  const target = sign > 0 ? { plus: of } : { minus: of };
  try {
    const worstCases = new WorstCases(await boxOfExtremes(engine, of, held, emptyNoteCounts()), [target]);
    await worstCases.search();
    return [worstCases.of(target)?.value ?? -Infinity, worstCases.boundOf(target)];
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}

/** `slot` is the statistic. `held` has the values that all parts share: the design, and any other statistics. */
export async function searchExtreme(
  engine: Engine,
  slot: Slot,
  held: Map<Slot, number>,
): Promise<FoundExtreme> {
  const { problem } = engine;
  const { statistic, of } = problem.quantities[slot].definition as Statistic;
  const sign = statistic === "highest" ? 1 : -1;
  const open = withoutLimits(problem, [of]).map((input) => problem.quantities[input].name);
  const isThin = callsBehind(problem, [of]).some(isProgram);

  // The statistic itself has samples of the inputs without limits, every paired row, and a program's thin search.
  let sampled = held.get(slot);
  if (sampled === undefined && (isThin || open.length > 0)) {
    const row = await engine.evaluate({ count: 1, values: repeated(held, 1), wanted: [slot] });
    sampled = row.values.get(slot)?.[0];
  }
  const searched = isThin ? undefined : await searchFully(engine, of, sign, held);
  const [searchedTo, searchBound] = searched ?? [-Infinity, Infinity];
  const furthest = sign * (sampled ?? Number.NaN) > searchedTo ? sign * (sampled as number) : searchedTo;
  const found = furthest === -Infinity ? Number.NaN : sign * withoutCancellationNoise(furthest);

  const unbounded = (doubt: string): FoundExtreme => ({ found, bound: sign * Infinity, doubt });
  if (open.length > 0)
    return unbounded(
      `There is no ${statistic} value, since the next part may lie beyond all that were seen of ${someOf(open)}. Give limits that parts are inspected to, or require a quantile() or a probability().`,
    );
  if (isThin)
    return unbounded(
      `A program gets only a thin search for its ${statistic} value. Put the limit on the quantity itself, and add a stack step, which says what maxEvaluations gives the full search.`,
    );
  if (!searched || Number.isNaN(found))
    return unbounded(`The search for the ${statistic} value did not finish.`);
  if (searchBound <= furthest) return { found, bound: found };
  return {
    found,
    bound: sign * searchBound,
    doubt: `The search for the ${statistic} value did not settle. ${UNSETTLED}`,
  };
}
