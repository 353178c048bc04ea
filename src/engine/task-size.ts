import { BLOCK_ROWS } from "../numeric/unit-sampler.js";
import type { Problem } from "../study/problem.js";
import { slotsOfKind } from "../study/problem-queries.js";

/** Some 5 ms of a closed-form model. */
const FAST_TASK_ROWS = 16 * BLOCK_ROWS;
/** A module's speed is unknown, so its work is cut into this many tasks. */
const MODULE_TASKS = 2048;

/** How many rows lie behind one evaluation: with statistics, each design takes all the inner samples. */
export function rowsPerEvaluation(problem: Problem): number {
  const hasStatistics = slotsOfKind(problem, "statistic").length > 0;
  return hasStatistics && slotsOfKind(problem, "variable").length > 0 ? problem.innerSamples : 1;
}

/**
 * Evaluations in each task of a sweep of `total`. Sums are merged task by task, so this must not depend on the
 * workers or on any timing, or the last digits of the results would.
 */
export function evaluationsPerTask(problem: Problem, total: number): number {
  const kinds = problem.calls.map((call) => call.source.kind);
  if (kinds.includes("program")) return 1;
  const weight = rowsPerEvaluation(problem);
  const fast = weight === 1 ? FAST_TASK_ROWS : Math.ceil(FAST_TASK_ROWS / 4 / weight);
  return kinds.includes("module") ? Math.min(fast, Math.ceil(total / MODULE_TASKS)) : fast;
}
