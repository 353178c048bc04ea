import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Outcome } from "../../findings/outcome.js";
import { coded } from "../../findings/warning.js";
import { randomPermutation } from "../../numeric/sampling/permutation.js";
import { wholeNumber } from "../../study/schema.js";
import { formatCount } from "../../wording/format.js";
import { defineDriver } from "../driver.js";
import { gridSize } from "../search/grid-points.js";
import { refuseLargeBudget, requireObjective } from "../search/requirements.js";
import { Search } from "../search/search.js";
import { type Design, designAt, levelCounts } from "../search/space.js";
import { evolveFront } from "./evolve-front.js";

const GENERATIONS = 200;
const LEAST_DEFAULT_BUDGET = 20_000;

/** A space within the budget needs no breeding. Its designs come in a random order, so the history means something. */
async function visitAll(engine: Engine, total: number, batchSize: number): Promise<Outcome> {
  const search = new Search(engine, total, { spendsAll: true });
  const counts = levelCounts(search.variables);
  const shuffle = randomPermutation(total, `${engine.problem.seed}/nsga2`);
  const designNumber = (number: number): Design => {
    let rest = shuffle(number);
    const point = counts.map((count) => {
      const level = rest % count;
      rest = Math.floor(rest / count);
      return (level + 0.5) / count;
    });
    return designAt(search.variables, point);
  };
  for (let first = 0; search.remaining > 0; first += batchSize) {
    const length = Math.min(batchSize, search.remaining);
    await search.evaluate(Array.from({ length }, (_, row) => designNumber(first + row)));
  }
  return search.outcome([]);
}

async function evolve(engine: Engine, population: number, budget: number): Promise<Outcome> {
  const search = new Search(engine, budget, { spendsAll: true });
  await evolveFront(search, population, engine.problem.seed);
  const warning =
    `maxEvaluations leaves a population of ${formatCount(population)} fewer than 10 generations, ` +
    "so the designs are little better than random ones. Raise maxEvaluations, or lower population.";
  return search.outcome(budget < 10 * population ? coded("not-converged", warning) : []);
}

export const nsga2 = defineDriver({
  type: "nsga2",
  options: z.object({
    population: wholeNumber(4, 10_000).default(100),
    maxEvaluations: wholeNumber(1).optional(),
  }),
  plan({ population, maxEvaluations }, { problem }) {
    requireObjective(problem, "nsga2");
    const budget = maxEvaluations ?? Math.max(LEAST_DEFAULT_BUDGET, GENERATIONS * population);
    const designCount = gridSize(problem, Infinity);
    refuseLargeBudget(problem, Math.min(budget, designCount));
    if (designCount <= budget) {
      const description = `all ${formatCount(designCount)} designs`;
      return { isSearch: true, description, run: (engine) => visitAll(engine, designCount, population) };
    }
    const description = `a population of ${formatCount(population)}, ${formatCount(budget)} evaluations`;
    return { isSearch: true, description, run: (engine) => evolve(engine, population, budget) };
  },
});
