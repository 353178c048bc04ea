import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Outcome } from "../../findings/outcome.js";
import { relay } from "../../numeric/ask-tell.js";
import { variablesOf } from "../../problem/domain.js";
import { farStatistics } from "../../problem/far-statistics.js";
import { wholeNumber } from "../../study/schema.js";
import { defineDriver } from "../driver.js";
import { searchFrom, simplexTuner } from "../search/local-search.js";
import { type LocalMethod, Multistart, planStarts, type StartsPlan } from "../search/multistart.js";
import { hasConstrainedRange, requireOneObjective } from "../search/requirements.js";
import type { AskScores, Score } from "../search/score.js";
import { Search } from "../search/search.js";
import { notConverged } from "../search/search-warnings.js";
import { hasStart } from "../search/space.js";
import { isUsable } from "../search/sqp/differences.js";
import { sqpAllowance } from "../search/sqp/local-optimum.js";
import { SqpTuner } from "../search/sqp/tuner.js";

/** The most of its budget that a constrained study keeps for SQP. */
const POLISH_SHARE = 0.75;

/**
 * A simplex follows a constraint slowly, and mostly from outside. So if it has not finished when the budget runs low,
 * SQP polishes the best design so far, and the simplex then has what is left.
 */
function withTimelyPolish(
  simplex: AskScores<true>,
  search: Search,
  tuner: SqpTuner,
  reserve: number,
): AskScores<true> {
  let isPolished = false;
  return relay(simplex, function* (points): AskScores<Score[]> {
    const { best } = search;
    if (!isPolished && search.remaining - points.length < reserve && best && isUsable(best)) {
      isPolished = true;
      yield* tuner.polish([best]);
    }
    return yield points;
  });
}

async function run(engine: Engine, plan: StartsPlan): Promise<Outcome> {
  const { maxEvaluations, tolerance } = plan;
  const isConstrained = hasConstrainedRange(engine.problem);
  const search = new Search(engine, maxEvaluations, { keepsMeasures: isConstrained });
  const { variables } = search;
  const method: LocalMethod = {
    canStartAt: ({ score }) => score.violation < Infinity,
    minimize: (start) => searchFrom(start, variables, tolerance),
    tuner: simplexTuner(variables, tolerance),
    // A start that was given is the best lead, so it has the first claim on the budget.
    isFirstAlone: hasStart(variables),
    spareStarts: 0,
  };
  const starts = new Multistart(search, method, plan);
  const simplex = starts.planned();
  const tuner = new SqpTuner(search);
  const reserve = Math.min(POLISH_SHARE * maxEvaluations, sqpAllowance(variables.length));
  const isFinished = await search.run(
    isConstrained ? withTimelyPolish(simplex, search, tuner, reserve) : simplex,
  );
  const isConverged = (isFinished && (await starts.runFurther())) || tuner.confirms(search.best);
  const warnings = [...(isConverged ? [] : [notConverged(maxEvaluations)]), ...starts.warnings()];
  return search.outcome(engine.isInterrupted ? [] : warnings);
}

export const nelderMead = defineDriver({
  type: "nelder-mead",
  options: z.object({
    starts: wholeNumber(1, 10_000).optional(),
    maxEvaluations: wholeNumber(1).optional(),
    tolerance: z.number().gt(0).max(0.1).optional(),
  }),
  plan(options, { problem }) {
    requireOneObjective(problem, "nelder-mead");
    const dimensions = Math.max(1, variablesOf(problem).length);
    // A small budget goes further on one start than shared between several.
    const affordable = Math.floor((options.maxEvaluations ?? Infinity) / (200 * dimensions ** 1.5));
    const starts = options.starts ?? Math.max(1, Math.min(dimensions <= 2 ? 4 : 8, affordable));
    const maxEvaluations = options.maxEvaluations ?? 2500 * dimensions * (starts + 4);
    // An estimated tail is good to about 1 %, so a finer simplex would only resolve its sampling error.
    const tolerance = options.tolerance ?? (farStatistics(problem).length > 0 ? 1e-4 : 1e-8);
    return planStarts(problem, options.starts, { starts, maxEvaluations, tolerance }, run);
  },
});
