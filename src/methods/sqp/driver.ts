import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import { findingOf, type Outcome } from "../../findings/outcome.js";
import { counted, formatCount } from "../../findings/show/wording.js";
import type { Warning } from "../../findings/warning.js";
import { variablesOf } from "../../problem/domain.js";
import { wholeNumber } from "../../study/schema.js";
import { defineDriver } from "../driver.js";
import { designsTask } from "../search/designs-task.js";
import { gridSize } from "../search/grid-points.js";
import { continuousIndexes } from "../search/local-search.js";
import { refine } from "../search/refine.js";
import { refuseLargeBudget, requireOneObjective } from "../search/requirements.js";
import { Search } from "../search/search.js";
import { notConverged } from "../search/search-warnings.js";
import { SQP_TOLERANCE, sqpAllowance, sqpSettings } from "../search/sqp/local-optimum.js";
import { SqpTuner } from "../search/sqp/tuner.js";
import { planAllDesigns } from "../search/sweep-designs.js";
import { shadowPricesAt } from "./shadow-prices.js";
import { allStarts } from "./starts.js";

interface Settings {
  starts: number;
  maxEvaluations: number;
  tolerance: number;
}

const DEFAULT_STARTS = 4;

const STALLED: Warning = {
  code: "not-smooth",
  text:
    "The slopes do not confirm an optimum at this design: the study may have a kink, a jump or invalid designs there. " +
    "The search ended with the Nelder-Mead method; differential-evolution may find a better design.",
};

/** The first step of the simplex that takes over where SQP has stalled. */
const SIMPLEX_STEP = 0.02;

async function run(engine: Engine, { starts, maxEvaluations, tolerance }: Settings): Promise<Outcome> {
  const { problem } = engine;
  const search = new Search(engine, maxEvaluations, { keepsMeasures: true });
  const { variables } = search;
  const tuner = new SqpTuner(variables, sqpSettings(problem, search, tolerance));
  const finished = await search.run(allStarts(variables, problem.seed, starts, tuner));
  let isFinished = finished !== undefined;
  const end = finished?.result && tuner.optimumAt(finished.result);
  // At a kink, a jump or the edge of an invalid region, slopes mislead, and a simplex needs none.
  const hasStalled = end !== undefined && !end.isStationary;
  if (hasStalled) {
    const simplex = refine(
      end.best,
      continuousIndexes(variables),
      Math.max(tolerance, end.blur),
      SIMPLEX_STEP,
    );
    isFinished = (await search.run(simplex)) !== undefined;
  }

  const outcome = search.outcome([
    ...(isFinished || engine.isInterrupted ? [] : [notConverged(maxEvaluations)]),
    ...(hasStalled && search.best?.score.violation === 0 ? [STALLED] : []),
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
  tasks: [designsTask],
  plan(options, { problem }) {
    requireOneObjective(problem, "sqp");
    const perStart = sqpAllowance(variablesOf(problem).length);
    const affordable = Math.floor((options.maxEvaluations ?? Infinity) / perStart);
    const starts = options.starts ?? Math.max(1, Math.min(DEFAULT_STARTS, affordable));
    const maxEvaluations = options.maxEvaluations ?? 5 * perStart * (starts + 4);
    const designCount = gridSize(problem, Infinity);
    refuseLargeBudget(problem, Math.min(maxEvaluations, designCount));
    if (designCount <= maxEvaluations) return planAllDesigns(designCount);
    const tolerance = Math.max(options.tolerance, 1e-14);
    return {
      isSearch: true,
      holdsDesign: false,
      description: `${counted(starts, "start")}, at most ${formatCount(maxEvaluations)} evaluations`,
      run: (engine) => run(engine, { starts, maxEvaluations, tolerance }),
    };
  },
});
