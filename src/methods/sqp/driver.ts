import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Outcome } from "../../findings/outcome.js";
import { counted, formatCount } from "../../findings/show/wording.js";
import type { Warning } from "../../findings/warning.js";
import { variablesOf } from "../../problem/domain.js";
import { wholeNumber } from "../../study/schema.js";
import { defineDriver } from "../driver.js";
import { designsTask } from "../search/designs-task.js";
import { gridSize } from "../search/grid-points.js";
import { refuseLargeBudget, requireOneObjective } from "../search/requirements.js";
import { Search } from "../search/search.js";
import { notConverged } from "../search/search-warnings.js";
import { sqpSettings } from "../search/sqp/local-optimum.js";
import { planAllDesigns } from "../search/sweep-designs.js";
import { Starts } from "./starts.js";

interface Settings {
  starts: number;
  maxEvaluations: number;
  tolerance: number;
}

const DEFAULT_STARTS = 4;
/** A start seldom takes more steps than this, each of which costs one evaluation more than there are variables. */
const STEPS_PER_START = 40;

const STALLED: Warning = {
  code: "not-smooth",
  text:
    "The slopes led no further, short of an optimum: the study may have a kink, a jump or invalid designs there. " +
    "Nelder-Mead went on from that design; differential-evolution may find a better one.",
};

async function run(engine: Engine, settings: Settings): Promise<Outcome> {
  const { problem } = engine;
  const search = new Search(engine, settings.maxEvaluations, { keepsMeasures: true });
  const starts = new Starts(search.variables, problem.seed, sqpSettings(problem, search, settings.tolerance));
  const isFinished = await search.run(starts.run(settings.starts));
  const warnings = isFinished || engine.isInterrupted ? [] : [notConverged(settings.maxEvaluations)];
  if (starts.hasStalled) warnings.push(STALLED);
  return search.outcome(warnings);
}

export const sqp = defineDriver({
  type: "sqp",
  options: z.object({
    starts: wholeNumber(1, 10_000).optional(),
    maxEvaluations: wholeNumber(1).optional(),
    tolerance: z.number().gt(0).max(0.1).default(1e-6),
  }),
  tasks: [designsTask],
  plan(options, { problem }) {
    requireOneObjective(problem, "sqp");
    const perStart = STEPS_PER_START * (variablesOf(problem).length + 1);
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
