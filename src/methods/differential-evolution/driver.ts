import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Outcome } from "../../findings/outcome.js";
import type { Warning } from "../../findings/warning.js";
import { variablesOf } from "../../problem/domain.js";
import { wholeNumber } from "../../study/schema.js";
import { formatCount } from "../../wording/format.js";
import { defineDriver } from "../driver.js";
import { polish } from "../search/local-search.js";
import { hasConstrainedRange, requireOneObjective } from "../search/requirements.js";
import { Rng } from "../search/rng.js";
import { type AskScores, byFeasibilityThenCost, type Candidate } from "../search/score.js";
import { Search } from "../search/search.js";
import { notConverged } from "../search/search-warnings.js";
import { founders } from "../search/space.js";
import { sqpAllowance } from "../search/sqp/local-optimum.js";
import { SqpTuner } from "../search/sqp/tuner.js";
import { planSearch } from "../search/sweep-designs.js";
import { type Evolved, lShade } from "./l-shade.js";

const EVALUATIONS_PER_VARIABLE = 10_000;
const DEFAULT_BUDGET = { least: 20_000, most: 500_000 };
const POLISH_TOLERANCE = 1e-9;
const BUDGET_PER_MEMBER = 100;
/** Violations are tolerated for this share of a run, which is expected to be no longer than the last. */
const EPSILON_SHARE = 0.5;
/** A run with fewer generations than this is not worth its start. */
const LEAST_GENERATIONS = 10;

/** L-SHADE's 18 for each variable, where the budget lets so many converge. */
function defaultPopulation(dimensions: number, budget: number): number {
  return Math.max(8, Math.min(Math.max(30, 18 * dimensions), Math.floor(budget / BUDGET_PER_MEMBER)));
}

/** What is left to the polish: a tenth of the budget, and up to a fifth of a small one. */
function polishReserve(dimensions: number, budget: number): number {
  return Math.floor(Math.max(budget / 10, Math.min(budget / 5, 500 * dimensions)));
}

const MAY_HAVE_STALLED: Warning = {
  code: "not-smooth",
  text:
    "The feasible region is thin, and the slopes do not confirm an optimum at this design, so the search may have " +
    "stalled. Compare the result with that of another seed.",
};

/**
 * A population, and a simplex too, can gather in a thin, curved feasible region far short of its optimum. SQP follows
 * such a region, from the best ends of the populations. The simplex then does what slopes cannot.
 */
function* polishEnds(
  ends: Candidate[],
  { variables, remaining }: Search,
  tuner?: SqpTuner,
): AskScores<Candidate> {
  const ranked = ends.toSorted((a, b) => byFeasibilityThenCost(a.score, b.score));
  const affordable = Math.max(1, Math.floor(remaining / (4 * sqpAllowance(variables.length))));
  const best = tuner ? yield* tuner.polish(ranked.slice(0, affordable)) : ranked[0];
  return yield* polish(best, variables, POLISH_TOLERANCE);
}

async function run(engine: Engine, population: number, budget: number): Promise<Outcome> {
  const { seed, constraints } = engine.problem;
  const isConstrained = hasConstrainedRange(engine.problem);
  const search = new Search(engine, budget, { spendsAll: true, keepsMeasures: isConstrained });
  const { variables } = search;
  const rng = new Rng(seed, "differential-evolution");
  const source = founders(variables, seed);
  const reserve = polishReserve(variables.length, budget);
  const runs: Evolved[] = [];
  let lastRunLength = Infinity;

  // A population that gathers early may have found only a local optimum, so the rest of the budget goes to new ones.
  for (let isNewGround = true; isNewGround; ) {
    const before = search.remaining;
    const points = Array.from({ length: population }, () => source.next().value);
    const trials = before - reserve;
    const epsilonTrials = EPSILON_SHARE * Math.min(trials, lastRunLength);
    const finished = await search.run(lShade({ variables, constraints, rng, points, trials, epsilonTrials }));
    if (!finished) break;
    runs.push(finished);
    lastRunLength = Math.max(1, before - search.remaining);
    isNewGround = search.remaining < before && search.remaining - reserve >= LEAST_GENERATIONS * population;
  }

  const tuner = new SqpTuner(search);
  const ends = runs.map(({ best }) => best).filter(({ score }) => score.violation < Infinity);
  const isPolished =
    ends.length > 0 &&
    (await search.run(polishEnds(ends, search, isConstrained ? tuner : undefined))) !== undefined;
  if (engine.isInterrupted || tuner.confirms(search.best)) return search.outcome([]);
  if (!isPolished && !runs.some(({ isConverged }) => isConverged))
    return search.outcome([notConverged(budget)]);
  const mayHaveStalled =
    isConstrained && search.best?.score.violation === 0 && runs.every(({ isThin }) => isThin);
  return search.outcome(mayHaveStalled ? [MAY_HAVE_STALLED] : []);
}

export const differentialEvolution = defineDriver({
  type: "differential-evolution",
  options: z.object({
    population: wholeNumber(4, 10_000).optional(),
    maxEvaluations: wholeNumber(1).optional(),
  }),
  plan(options, { problem }) {
    requireOneObjective(problem, "differential-evolution");
    const dimensions = variablesOf(problem).length;
    const budget =
      options.maxEvaluations ??
      Math.min(DEFAULT_BUDGET.most, Math.max(DEFAULT_BUDGET.least, EVALUATIONS_PER_VARIABLE * dimensions));
    const population = options.population ?? defaultPopulation(dimensions, budget);
    const description = `a population of ${formatCount(population)}, at most ${formatCount(budget)} evaluations`;
    return planSearch(problem, budget, description, (engine) => run(engine, population, budget));
  },
});
