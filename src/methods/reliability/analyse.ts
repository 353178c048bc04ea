import type { Engine } from "../../engine/engine.js";
import { partsAt } from "../../engine/evaluate-task.js";
import { cautionsOf } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import type { Outcome } from "../../findings/outcome.js";
import type { ReliabilityFinding } from "../../findings/reliability/finding.js";
import { coded, type Warning } from "../../findings/warning.js";
import { roundToDigits } from "../../numeric/decimal.js";
import type { FailureEstimate } from "../../numeric/reliability/estimator.js";
import { atMostAsSureAs, type Estimate } from "../../numeric/statistics/interval.js";
import { failureOfInequality } from "../../problem/failure-modes.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import {
  fewestMeasurements,
  freeInputs,
  partConstraints,
  readsStatistics,
  recordedSlots,
  sidesOf,
  upstreamInPart,
} from "../../problem/queries.js";
import { formatCount, formatShare } from "../../wording/format.js";
import {
  DOUBT_TEXTS,
  estimateFailure,
  type FailureQuestion,
  type FailureResult,
  modelOutputs,
} from "../sampling/rare-failure.js";
import { importanceShares } from "./importance.js";

const MEND = "Raise maxEvaluations.";
/** The median part and the likeliest failing one are evaluated once more, in full. */
const SHOWN_PARTS = 2;
/** An estimate of its own is not worth starting with less. */
const LEAST_OWN_BUDGET = 1000;

/** From the samples of all failures. NaN where a cause was seen, but is too rare beside the others to be among them. */
function rateOf({ failure, tally, seenCauses }: FailureResult, cause: number): Estimate {
  const share = tally.shareOf(cause);
  if (share.value === 1) return failure;
  const value = share.value === 0 && seenCauses.has(cause) ? Number.NaN : share.value * failure.value;
  return { value, low: share.low * failure.low, high: share.high * failure.high };
}

function doubtWarnings({ doubt }: FailureEstimate, subject: string, mend: string): Warning[] {
  if (!doubt) return [];
  const text = `${DOUBT_TEXTS[doubt]}, so ${subject} may be higher than it seems, and its interval is widened.`;
  return coded("unsure-tail", `${text} ${mend}`);
}

/** How often a part breaks any of some constraints, as they are for one part, or is invalid. */
async function estimateBreaking(
  engine: Engine,
  constraints: Constraint[],
  question: Omit<FailureQuestion, "causes" | "includesInvalid">,
): Promise<FailureResult> {
  const { problem } = engine;
  const causes = constraints.map(({ inequalities }) =>
    inequalities.map((each) => failureOfInequality(problem, each)),
  );
  // An output without a value makes a part invalid, as in any other sample.
  const computed = problem.outputs.filter((slot) => !readsStatistics(problem, [slot]));
  const answer = await estimateFailure(engine, { ...question, causes, computed, includesInvalid: true });
  if (Number.isNaN(answer.failure.value)) return answer;
  return {
    ...answer,
    failure: atMostAsSureAs(answer.failure, fewestMeasurements(problem, sidesOf(constraints))),
  };
}

function describeInputs(
  problem: Problem,
  stated: Constraint[],
  { drawn, tally, seenCauses, failure }: FailureResult,
): Pick<ReliabilityFinding, "importance" | "unused"> {
  // An input that no constraint reads can still make a part invalid.
  const mayInvalidate = seenCauses.has(stated.length) ? [...modelOutputs(problem), ...problem.outputs] : [];
  const used = new Set(upstreamInPart(problem, [...sidesOf(stated), ...mayInvalidate]));
  const inputs = freeInputs(problem);
  const counts = drawn.map((slot) => used.has(slot));
  const shares = failure.value > 0 && failure.value < 1 ? importanceShares(tally.moments, counts) : [];
  const none = { value: 0, low: 0, high: 0 };
  return {
    importance:
      shares.length > 0 ? inputs.map((slot) => ({ slot, ...(shares[drawn.indexOf(slot)] ?? none) })) : [],
    unused: inputs.filter((slot) => !used.has(slot)),
  };
}

function precisionWarnings(answer: FailureResult, precision: number, budget: number): Warning[] {
  const { relativeError, failingCount } = answer.tally;
  if (answer.doubt || precision === 0 || failingCount === 0 || relativeError <= precision) return [];
  const [reached, asked] = [relativeError, precision].map((error) => formatShare(roundToDigits(error, 2)));
  const text = `The standard error is ${reached} of the probability after at most ${formatCount(budget)} evaluations, and not yet ${asked}.`;
  return reached === asked ? [] : coded("not-converged", `${text} ${MEND}`);
}

function measurementWarnings(problem: Problem, stated: Constraint[], { failure }: FailureResult): Warning[] {
  const count = fewestMeasurements(problem, sidesOf(stated));
  if (count === Infinity || failure.value * count >= 10) return [];
  const text = `The constraints rest on ${formatCount(count)} measured values, and no part is drawn beyond them, so the interval is as wide as their number leaves it.`;
  return coded("sampling", text);
}

export async function analyseReliability(
  engine: Engine,
  budget: number,
  precision: number,
): Promise<Outcome> {
  const { problem, notes } = engine;
  engine.expect(budget, true);
  const constraints = partConstraints(problem);
  const stated = constraints.filter(({ implicit }) => !implicit);
  const inputs = freeInputs(problem);
  const varying = stated.filter((each) =>
    upstreamInPart(problem, sidesOf([each])).some((slot) => inputs.includes(slot)),
  );
  // Samples of all failures cannot show a limit of 1 ppm on one cause beside a limit of 1 % on another.
  const hasLimits = problem.constraints.some(({ allowed, modelLimit }) => allowed && !modelLimit);
  const reserve = hasLimits && varying.length > 1 ? Math.floor(budget / 2) : 0;
  const ownBudget = Math.floor(reserve / Math.max(1, varying.length));
  const separate = ownBudget >= LEAST_OWN_BUDGET ? varying : [];

  const shared = budget - SHOWN_PARTS - separate.length * ownBudget;
  const all = await estimateBreaking(engine, stated, {
    inputs,
    precision,
    budget: shared,
    purpose: "reliability",
  });
  const warnings = [
    ...doubtWarnings(all, "the probability of failure", MEND),
    ...(engine.isInterrupted ? [] : precisionWarnings(all, precision, budget)),
    ...measurementWarnings(problem, stated, all),
  ];
  const rates: ReliabilityFinding["rates"] = [];
  for (const [index, constraint] of constraints.entries()) {
    if (separate.includes(constraint) && !engine.isInterrupted) {
      const question = { inputs, precision, budget: ownBudget, purpose: `reliability/${index}` };
      const own = await estimateBreaking(engine, [constraint], question);
      warnings.push(...doubtWarnings(own, `the share that fails "${constraint.text}"`, MEND));
      rates.push({ ...own.failure, constraint: index });
    } else if (!constraint.implicit) {
      const rate = rateOf(all, stated.indexOf(constraint));
      const measurements = fewestMeasurements(problem, sidesOf([constraint]));
      rates.push({ ...(rate.value >= 0 ? atMostAsSureAs(rate, measurements) : rate), constraint: index });
    }
  }

  const wanted = recordedSlots(problem, true);
  const parts: Rows[] = [];
  for (const point of [new Float64Array(all.drawn.length), ...(all.likeliest ? [all.likeliest] : [])]) {
    const row = await engine.evaluate(partsAt(all.drawn, [point], wanted));
    if (row.count > 0) parts.push(row);
  }
  // Most samples are far from typical on purpose, so only the cautions of the parts that are shown say something.
  const shown = parts.flatMap((part) => cautionsOf(part.notes, 0));
  notes.cautions = new Map([...notes.cautions].filter(([text]) => shown.includes(text)));
  const finding: ReliabilityFinding = {
    kind: "reliability",
    failure: all.failure,
    rates,
    invalid: rateOf(all, stated.length),
    median: parts.at(0),
    likeliest: parts.at(1),
    ...describeInputs(problem, stated, all),
  };
  return { notes, warnings, findings: Number.isNaN(all.failure.value) ? [] : [finding] };
}
