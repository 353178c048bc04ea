import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import { findingOf, type Outcome } from "../../findings/outcome.js";
import type { Warning } from "../../findings/warning.js";
import { variablesOf } from "../../problem/domain.js";
import { wholeNumber } from "../../study/schema.js";
import { defineDriver } from "../driver.js";
import { continuousIndexes } from "../search/local-search.js";
import { type LocalMethod, Multistart, planStarts, type StartsPlan } from "../search/multistart.js";
import { refine } from "../search/refine.js";
import { requireOneObjective } from "../search/requirements.js";
import { Search } from "../search/search.js";
import { notConverged } from "../search/search-warnings.js";
import { isUsable } from "../search/sqp/differences.js";
import { SQP_TOLERANCE, sqpAllowance } from "../search/sqp/local-optimum.js";
import { SqpTuner } from "../search/sqp/tuner.js";
import { shadowPricesAt } from "./shadow-prices.js";

const DEFAULT_STARTS = 4;
const SPARE_STARTS = 4;

const STALLED: Warning = {
  code: "not-smooth",
  text:
    "The slopes do not confirm an optimum at this design: the study may have a kink, a jump or invalid designs there. " +
    "The search ended with the Nelder-Mead method; differential-evolution may find a better design.",
};

/** The first step of the simplex that takes over where SQP has stalled. */
const SIMPLEX_STEP = 0.02;

async function run(engine: Engine, plan: StartsPlan): Promise<Outcome> {
  const { problem } = engine;
  const { maxEvaluations, tolerance } = plan;
  const search = new Search(engine, maxEvaluations, { keepsMeasures: true });
  const { variables } = search;
  const tuner = new SqpTuner(search, tolerance);
  const method: LocalMethod = {
    canStartAt: isUsable,
    minimize: (start) => tuner.finely(start),
    tuner,
    isFirstAlone: true,
    spareStarts: SPARE_STARTS,
  };
  const starts = new Multistart(search, method, plan);
  let hasStalled = false;

  /** At a kink, a jump or the edge of an invalid region, slopes mislead, and a simplex needs none. */
  async function finishBest(): Promise<boolean> {
    const end = starts.best && tuner.optimumAt(starts.best);
    hasStalled = end?.isStationary === false;
    if (!end || !hasStalled) return true;
    const reach = Math.max(tolerance, end.blur);
    const simplex = refine(end.best, continuousIndexes(variables), reach, SIMPLEX_STEP);
    return (await search.run(simplex)) !== undefined;
  }

  // The planned starts get a finished answer before further ones take the budget. If none of those is better,
  // finishing again repeats known designs, and costs nothing.
  const isFinished =
    (await search.run(starts.planned())) &&
    (await finishBest()) &&
    (await starts.runFurther()) &&
    (await finishBest());

  const outcome = search.outcome([
    ...(isFinished || engine.isInterrupted ? [] : [notConverged(maxEvaluations)]),
    ...(hasStalled && search.best?.score.violation === 0 ? [STALLED] : []),
    ...(engine.isInterrupted ? [] : starts.warnings()),
  ]);
  const optimum = search.best?.score.violation === 0 ? tuner.optimumAt(search.best) : undefined;
  const best = findingOf(outcome, "design")?.best;
  const prices = best && optimum?.isStationary ? shadowPricesAt(optimum, problem, best) : [];
  if (prices.length > 0) outcome.findings.push({ kind: "shadow-prices", prices });
  return outcome;
}

export const sqp = defineDriver({
  type: "sqp",
  options: z.object({
    starts: wholeNumber(1, 10_000).optional(),
    maxEvaluations: wholeNumber(1).optional(),
    tolerance: z.number().gt(0).max(0.1).default(SQP_TOLERANCE),
  }),
  plan(options, { problem }) {
    requireOneObjective(problem, "sqp");
    const perStart = sqpAllowance(variablesOf(problem).length);
    const affordable = Math.floor((options.maxEvaluations ?? Infinity) / perStart);
    const starts = options.starts ?? Math.max(1, Math.min(DEFAULT_STARTS, affordable));
    const maxEvaluations = options.maxEvaluations ?? 5 * perStart * (starts + 4);
    const { tolerance } = options;
    return planStarts(problem, options.starts, { starts, maxEvaluations, tolerance }, run);
  },
});
