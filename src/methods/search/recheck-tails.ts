import type { Engine } from "../../engine/engine.js";
import { columnOf } from "../../engine/rows.js";
import type { CheckedTail } from "../../findings/design/finding.js";
import type { Warning } from "../../findings/warning.js";
import { type Estimate, wilsonInterval } from "../../numeric/statistics/interval.js";
import { LIMITS } from "../../problem/limits.js";
import { partConstraints } from "../../problem/part-constraints.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { hasOwnModels, isStatistic, slotsOfKind, upstreamOf } from "../../problem/queries.js";
import {
  complementUnlessFailing,
  type RareProbability,
  rareProbabilitiesIn,
} from "../../problem/rare-limits.js";
import { doubtWarnings, estimateFailure, modelOutputs } from "../sampling/rare-failure.js";

const PRECISION = 0.005;
const BUDGET = { builtIn: 200_000, leastOwn: 2000, mostOwn: 20_000 };
/** The most numbers that plain samples may draw, which bounds their memory. */
const COUNTED_CELLS = 2 ** 22;
const CLEAR_SDS = 3;

export interface TailChecks {
  /** The values of the probabilities that were estimated. */
  known: [Slot, number][];
  tails: CheckedTail[];
  warnings: Warning[];
}

/** A user's own model may be slow, so there the check adds about a tenth to the search. */
function budgetFor(problem: Problem, evaluations: number): number {
  if (!hasOwnModels(problem)) return BUDGET.builtIn;
  const tenth = Math.floor((evaluations * problem.innerSamples) / 10);
  return Math.min(BUDGET.mostOwn, Math.max(BUDGET.leastOwn, tenth));
}

/** What all parts of a design share: its values, and any statistics that a part is compared with. */
async function heldFor(
  engine: Engine,
  design: Map<Slot, number>,
  condition: Slot,
): Promise<Map<Slot, number>> {
  const { problem } = engine;
  const held = new Map(
    [...design].filter(([slot]) => problem.quantities[slot].definition.kind !== "uncertain"),
  );
  const wanted = upstreamOf(problem, [condition, ...modelOutputs(problem)]).filter((slot) =>
    isStatistic(problem, slot),
  );
  if (wanted.length === 0) return held;
  const values = new Map([...design].map(([slot, value]) => [slot, Float64Array.of(value)]));
  const row = await engine.evaluate({ count: 1, values, wanted });
  if (row.count > 0) for (const slot of wanted) held.set(slot, columnOf(row, slot)[0]);
  return held;
}

/**
 * Importance sampling can miss a narrow window of failure that no slope points to, and plain samples cannot. So a fast
 * model is also sampled plainly, and that count stands wherever it is clearly above the estimate.
 */
async function heldToCount(
  engine: Engine,
  design: Map<Slot, number>,
  rare: RareProbability,
  estimate: Estimate,
): Promise<Estimate> {
  const { problem } = engine;
  if (hasOwnModels(problem)) return estimate;
  const affordable = Math.floor(COUNTED_CELLS / slotsOfKind(problem, "uncertain").length);
  const count = Math.min(LIMITS.innerSamples, affordable);
  const values = new Map([...design].map(([slot, value]) => [slot, Float64Array.of(value)]));
  const inner = { count, purpose: "fresh/count", countsOnly: true };
  const row = await engine.evaluate({ count: 1, values, wanted: [rare.slot], inner });
  if (row.count === 0) return estimate;
  const failures = Math.round(count * complementUnlessFailing(rare, columnOf(row, rare.slot)[0]));
  const isClearlyMore = failures > 1 && wilsonInterval(failures, count, CLEAR_SDS).low > estimate.high;
  return isClearlyMore ? wilsonInterval(failures, count) : estimate;
}

function added(estimates: Estimate[]): Estimate {
  const total = (figure: keyof Estimate): number =>
    Math.min(
      1,
      estimates.reduce((sum, estimate) => sum + estimate[figure], 0),
    );
  return { value: total("value"), low: total("low"), high: total("high") };
}

/**
 * Estimates each rare probability of a design as the reliability driver does. That shares no samples with the search,
 * and looks for the failure regions anew, so it sees those that the search has missed.
 */
export async function recheckTails(
  engine: Engine,
  design: Map<Slot, number>,
  evaluations: number,
): Promise<TailChecks> {
  const { problem } = engine;
  const checks: TailChecks = { known: [], tails: [], warnings: [] };
  for (const [index, constraint] of partConstraints(problem).entries()) {
    const estimates: Estimate[] = [];
    for (const rare of rareProbabilitiesIn(problem, problem.constraints[index])) {
      const inequalities = constraint.inequalities.filter(({ lesser, greater }) =>
        [lesser, greater].includes(rare.condition),
      );
      const answer = await estimateFailure(engine, {
        constraints: [{ ...constraint, inequalities }],
        inputs: slotsOfKind(problem, "uncertain"),
        held: await heldFor(engine, design, rare.condition),
        budget: budgetFor(problem, evaluations),
        precision: PRECISION,
        purpose: `fresh/tail ${rare.slot}`,
      });
      const failure = await heldToCount(engine, design, rare, answer.failure);
      estimates.push(failure);
      checks.known.push([rare.slot, complementUnlessFailing(rare, failure.value)]);
      const subject = `the share that fails "${constraint.text}"`;
      checks.warnings.push(...doubtWarnings(answer, subject, "Check the design in a reliability step."));
    }
    if (estimates.length > 0) checks.tails.push({ constraint: index, ...added(estimates) });
  }
  return checks;
}
