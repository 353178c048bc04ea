import { LONGEST_COLUMN } from "../numeric/columns.js";
import { BLOCK_ROWS } from "../numeric/sampling/unit-sampler.js";
import type { Problem } from "../problem/problem.js";
import { freeInputs, hasOwnModels, hasStatistics, recordedSlots, slotsOfKind } from "../problem/queries.js";

/** Some 5 ms of a closed-form model. */
const FAST_TASK_ROWS = 16 * BLOCK_ROWS;
export const LARGEST_TASK: number = 16 * FAST_TASK_ROWS;
/** A sweep of more tasks than this gets larger ones, so that there are fewer results to send, merge and checkpoint. */
const MANY_TASKS = 128;
/** A task may hold all its rows in memory. */
const MOST_TASK_CELLS = 2 ** 22;
/** A module's speed is unknown, so its work is cut into this many tasks. */
const MODULE_TASKS = 512;

/** How many rows lie behind one evaluation: with statistics, each design takes all the inner samples. */
export function rowsPerEvaluation(problem: Problem): number {
  return hasStatistics(problem) && slotsOfKind(problem, "variable").length > 0 ? problem.innerSamples : 1;
}

/** The most numbers in a row of results: its values, and the probabilities that its inputs were drawn at. */
export function rowWidth(problem: Problem): number {
  return recordedSlots(problem).length + freeInputs(problem).length;
}

/** With more quantities than this, the columns of a long block would not stay in the processor's caches. */
const MOST_IN_LONG_BLOCKS = 96;

/** Between loops of a few microseconds, JavaScript would take as long as they do. A user's model is sent whole blocks. */
export function sampleBlockRows(problem: Problem): number {
  const hasTable = problem.calls.some(({ source }) => source.kind === "table");
  return hasOwnModels(problem) || hasTable || problem.quantities.length > MOST_IN_LONG_BLOCKS
    ? BLOCK_ROWS
    : LONGEST_COLUMN;
}

/** Wide rows come in fewer blocks a task, so that a task stays small in memory and soon yields to a Ctrl-C. */
export function mostRowsPerTask(problem: Problem): number {
  const blocks = Math.floor(MOST_TASK_CELLS / rowWidth(problem) / BLOCK_ROWS);
  return blocks * BLOCK_ROWS >= FAST_TASK_ROWS ? Infinity : BLOCK_ROWS * Math.max(1, blocks);
}

function fastTaskRows(problem: Problem, total: number): number {
  if (total < 2 * MANY_TASKS * FAST_TASK_ROWS) return FAST_TASK_ROWS;
  const rows = Math.min(total / MANY_TASKS, LARGEST_TASK, MOST_TASK_CELLS / recordedSlots(problem).length);
  return FAST_TASK_ROWS * Math.max(1, Math.floor(rows / FAST_TASK_ROWS));
}

/**
 * Evaluations in each task of a sweep of `total`. Sums are merged task by task, so this must not depend on the
 * workers or on any timing, or the last digits of the results would.
 */
export function evaluationsPerTask(problem: Problem, total: number): number {
  const kinds = problem.calls.map((call) => call.source.kind);
  if (kinds.includes("program")) return 1;
  const weight = rowsPerEvaluation(problem);
  const closedForm = weight === 1 ? fastTaskRows(problem, total) : Math.ceil(FAST_TASK_ROWS / 4 / weight);
  // A table's fit sums over all its rows, which takes as long as a hundred closed forms.
  const fast = kinds.includes("table") ? Math.ceil(BLOCK_ROWS / weight) : closedForm;
  return kinds.includes("module") ? Math.min(fast, Math.ceil(total / MODULE_TASKS)) : fast;
}
