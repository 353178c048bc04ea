import { designsTask } from "./designs.js";
import { evaluateTask } from "./evaluate.js";
import { samplesTask, tallyTask } from "./samples.js";
import { sobolGroupsTask, sobolSumsTask } from "./sobol.js";

/**
 * All that a worker can be asked to do. A task is a pure function of the problem and its request, and both its
 * request and its result survive structured cloning. A request's `count` is the number of its evaluations.
 */
export const TASKS = {
  evaluate: evaluateTask,
  designs: designsTask,
  samples: samplesTask,
  tally: tallyTask,
  sobolGroups: sobolGroupsTask,
  sobolSums: sobolSumsTask,
};

export type TaskKind = keyof typeof TASKS;
export type TaskRequest<Kind extends TaskKind> = Parameters<(typeof TASKS)[Kind]>[1];
export type TaskResult<Kind extends TaskKind> = Awaited<ReturnType<(typeof TASKS)[Kind]>>;
