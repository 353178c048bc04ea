import { type ModelObjects, modelAtHand } from "../problem/model-code.js";
import type { ModelCall, Problem } from "../problem/problem.js";
import { heldAt } from "../problem/queries.js";
import type { ModelBinder } from "./computations/computation.js";
import { bindModel } from "./computations/model.js";
import type { Executor, Job } from "./executor.js";
import { type CallRequest, callRunner } from "./model-call.js";
import type { AnyTask } from "./task.js";
import { Workbench } from "./workbench.js";

export type JobRunner = (job: Job) => Promise<unknown>;

/** For a model that needs no file or process. */
export function binderAtHand({ label, source }: ModelCall, objects?: ModelObjects): ModelBinder {
  const model = modelAtHand(source, objects);
  if (!model) throw new Error(`The model of ${label} is not available here`);
  return bindModel(model);
}

/** Runs jobs on the thread that calls it. Every executor ends in one of these. */
export function jobRunner(problem: Problem, binders: ModelBinder[], tasks: readonly AnyTask[]): JobRunner {
  let heldKey = "";
  let bench = new Workbench(problem, binders);
  const callModel = callRunner(problem, binders);
  const byKind = new Map(tasks.map((task) => [task.kind, task]));
  return ({ kind, request, held }) => {
    if (kind === "call") return callModel(request as CallRequest);
    const task = byKind.get(kind);
    if (!task) throw new Error(`There is no task ${kind}`);
    const key = held?.join() ?? "";
    if (key !== heldKey) bench = new Workbench(heldAt(problem, new Map(held)), binders);
    heldKey = key;
    return task.run(bench, request as never);
  };
}

export function inlineExecutor(
  problem: Problem,
  binders: ModelBinder[],
  tasks: readonly AnyTask[],
): Executor {
  return { slots: 1, run: jobRunner(problem, binders, tasks), close: async () => {} };
}
