import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Outcome } from "../../findings/outcome.js";
import { formatCount } from "../../findings/show/wording.js";
import { variablesOf } from "../../problem/domain.js";
import { wholeNumber } from "../../study/schema.js";
import { defineDriver } from "../driver.js";
import { designsTask } from "../search/designs-task.js";
import { gridSize } from "../search/grid-points.js";
import { polish } from "../search/local-search.js";
import { refuseLargeBudget, requireOneObjective } from "../search/requirements.js";
import { Rng } from "../search/rng.js";
import { bestOf, type Candidate } from "../search/score.js";
import { Search } from "../search/search.js";
import { notConverged } from "../search/search-warnings.js";
import { founders } from "../search/space.js";
import { planAllDesigns } from "../search/sweep-designs.js";
import { lShade } from "./l-shade.js";

const EVALUATIONS_PER_VARIABLE = 10_000;
const DEFAULT_BUDGET = { least: 20_000, most: 500_000 };
const POLISH_TOLERANCE = 1e-9;
const BUDGET_PER_MEMBER = 100;
/** Violations are tolerated for this share of a run, which is expected to be no longer than the last. */
const SLACK_SHARE = 0.5;
/** A run with fewer generations than this is not worth its start. */
const LEAST_GENERATIONS = 10;

/** L-SHADE's 18 for each variable, where the budget lets so many converge. */
function defaultPopulation(dimensions: number, budget: number): number {
  return Math.max(8, Math.min(Math.max(30, 18 * dimensions), Math.floor(budget / BUDGET_PER_MEMBER)));
}

/** What is left to the simplex: a tenth of the budget, and up to a fifth of a small one. */
function polishReserve(dimensions: number, budget: number): number {
  return Math.floor(Math.max(budget / 10, Math.min(budget / 5, 500 * dimensions)));
}

async function run(engine: Engine, population: number, budget: number): Promise<Outcome> {
  const { seed, constraints } = engine.problem;
  const search = new Search(engine, budget, { spendsAll: true });
  const { variables } = search;
  const rng = new Rng(seed, "differential-evolution");
  const source = founders(variables, seed);
  const reserve = polishReserve(variables.length, budget);
  let best: Candidate | undefined;
  let isConverged = false;
  let lastRunLength = Infinity;

  // A population that gathers early may have found only a local optimum, so the rest of the budget goes to new ones.
  for (let isNewGround = true; isNewGround; ) {
    const before = search.remaining;
    const points = Array.from({ length: population }, () => source.next().value);
    const trials = before - reserve;
    const slackTrials = SLACK_SHARE * Math.min(trials, lastRunLength);
    const finished = await search.run(lShade({ variables, constraints, rng, points, trials, slackTrials }));
    if (!finished) break;
    best = best ? bestOf([best, finished.result.best]) : finished.result.best;
    isConverged ||= finished.result.isConverged;
    lastRunLength = Math.max(1, before - search.remaining);
    isNewGround = search.remaining < before && search.remaining - reserve >= LEAST_GENERATIONS * population;
  }

  if (best && best.score.violation < Infinity) {
    const isPolished = await search.run(polish(best, variables, POLISH_TOLERANCE));
    isConverged ||= isPolished !== undefined;
  }
  return search.outcome(isConverged || engine.isInterrupted ? [] : [notConverged(budget)]);
}

export const differentialEvolution = defineDriver({
  type: "differential-evolution",
  options: z.object({
    population: wholeNumber(4, 10_000).optional(),
    maxEvaluations: wholeNumber(1).optional(),
  }),
  tasks: [designsTask],
  plan(options, { problem }) {
    requireOneObjective(problem, "differential-evolution");
    const dimensions = variablesOf(problem).length;
    const budget =
      options.maxEvaluations ??
      Math.min(DEFAULT_BUDGET.most, Math.max(DEFAULT_BUDGET.least, EVALUATIONS_PER_VARIABLE * dimensions));
    const designCount = gridSize(problem, Infinity);
    refuseLargeBudget(problem, Math.min(budget, designCount));
    if (designCount <= budget) return planAllDesigns(designCount);
    const population = options.population ?? defaultPopulation(dimensions, budget);
    return {
      isSearch: true,
      holdsDesign: false,
      description: `a population of ${formatCount(population)}, at most ${formatCount(budget)} evaluations`,
      run: (engine) => run(engine, population, budget),
    };
  },
});
