import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Outcome } from "../../findings/outcome.js";
import { formatCount } from "../../findings/show/wording.js";
import { type Variable, variablesOf } from "../../problem/domain.js";
import { rareProbabilities } from "../../problem/rare-limits.js";
import { wholeNumber } from "../../study/schema.js";
import { defineDriver } from "../driver.js";
import { designsTask } from "../search/designs-task.js";
import { gridSize } from "../search/grid-points.js";
import { searchFrom, simplexTuner, walkLevels } from "../search/local-search.js";
import { hasConstrainedRange, refuseLargeBudget, requireOneObjective } from "../search/requirements.js";
import { bestOf, type Candidate, type Point, type Routine, scored, together } from "../search/score.js";
import { Search } from "../search/search.js";
import { notConverged } from "../search/search-warnings.js";
import { hasStart, nominalPoint, spreadPoints } from "../search/space.js";
import { isUsable } from "../search/sqp/differences.js";
import { sqpAllowance, sqpSettings } from "../search/sqp/local-optimum.js";
import { SqpTuner } from "../search/sqp/tuner.js";
import { planAllDesigns } from "../search/sweep-designs.js";

interface Settings {
  starts: number;
  maxEvaluations: number;
  tolerance: number;
}

/** How many points a start tries before it gives up on finding a valid one. */
const MOST_TRIES = 200;
/** The most of its budget that a constrained study keeps for SQP. */
const POLISH_SHARE = 0.75;

function* oneStart(
  points: Iterator<Point, never>,
  variables: Variable[],
  tolerance: number,
): Routine<Candidate[]> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const [start] = yield* scored([points.next().value]);
    if (start.score.violation < Infinity) return [yield* searchFrom(start, variables, tolerance)];
  }
  return [];
}

function* allStarts(variables: Variable[], seed: number, { starts, tolerance }: Settings): Routine<void> {
  const points = spreadPoints(variables.length, `${seed}/starts`, [nominalPoint(variables)]);
  const routines = Array.from({ length: starts }, () => oneStart(points, variables, tolerance));
  // A start that was given is the best lead, so it has the first claim on the budget.
  const leading = routines.splice(0, hasStart(variables) ? 1 : 0);
  const ends = [...(yield* together(leading)), ...(yield* together(routines))].flat();
  if (ends.length === 0) return;
  // With only discrete variables a walk is cheap, so every start takes one.
  const walkers = variables.some(({ domain }) => domain.kind === "continuous") ? [bestOf(ends)] : ends;
  yield* together(walkers.map((end) => walkLevels(end, variables, simplexTuner(variables, tolerance))));
}

/**
 * A simplex follows a constraint slowly, and mostly from outside. So if it has not finished when the budget runs low,
 * SQP polishes the best design so far, and the simplex then has what is left.
 */
function* withTimelyPolish(
  simplex: Routine<void>,
  search: Search,
  tuner: SqpTuner,
  reserve: number,
): Routine<void> {
  let isPolished = false;
  for (let state = simplex.next(); !state.done; state = simplex.next(yield state.value)) {
    const { best } = search;
    if (isPolished || search.remaining - state.value.length >= reserve || !best || !isUsable(best)) continue;
    isPolished = true;
    yield* tuner.polish([best]);
  }
}

async function run(engine: Engine, settings: Settings): Promise<Outcome> {
  const { problem } = engine;
  const { maxEvaluations } = settings;
  const isConstrained = hasConstrainedRange(problem);
  const search = new Search(engine, maxEvaluations, { keepsMeasures: isConstrained });
  const simplex = allStarts(search.variables, problem.seed, settings);
  const tuner = new SqpTuner(search.variables, sqpSettings(problem, search));
  const reserve = Math.min(POLISH_SHARE * maxEvaluations, sqpAllowance(search.variables.length));
  const isFinished = await search.run(
    isConstrained ? withTimelyPolish(simplex, search, tuner, reserve) : simplex,
  );
  const isConverged = isFinished !== undefined || tuner.confirms(search.best);
  return search.outcome(isConverged || engine.isInterrupted ? [] : [notConverged(maxEvaluations)]);
}

export const nelderMead = defineDriver({
  type: "nelder-mead",
  options: z.object({
    starts: wholeNumber(1, 10_000).optional(),
    maxEvaluations: wholeNumber(1).optional(),
    tolerance: z.number().gt(0).max(0.1).optional(),
  }),
  tasks: [designsTask],
  plan(options, { problem }) {
    requireOneObjective(problem, "nelder-mead");
    const dimensions = Math.max(1, variablesOf(problem).length);
    // A small budget goes further on one start than shared between several.
    const affordable = Math.floor((options.maxEvaluations ?? Infinity) / (200 * dimensions ** 1.5));
    const starts = options.starts ?? Math.max(1, Math.min(dimensions <= 2 ? 4 : 8, affordable));
    const maxEvaluations = options.maxEvaluations ?? 2500 * dimensions * (starts + 4);
    const designCount = gridSize(problem, Infinity);
    refuseLargeBudget(problem, Math.min(maxEvaluations, designCount));
    if (designCount <= maxEvaluations) return planAllDesigns(designCount);
    // An estimated tail is good to about 1 %, so a finer simplex would only resolve its sampling error.
    const usualTolerance = rareProbabilities(problem).length > 0 ? 1e-4 : 1e-8;
    const tolerance = Math.max(options.tolerance ?? usualTolerance, 1e-14);
    return {
      isSearch: true,
      holdsDesign: false,
      description: `${starts} ${starts === 1 ? "start" : "starts"}, at most ${formatCount(maxEvaluations)} evaluations`,
      run: (engine) => run(engine, { starts, maxEvaluations, tolerance }),
    };
  },
});
