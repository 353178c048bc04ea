import { type ModelObjects, modelAtHand } from "../problem/model-code.js";
import type { ModelCall, Problem } from "../problem/problem.js";
import { heldAt } from "../problem/queries.js";
import { revised } from "../problem/revision.js";
import type { ModelBinder } from "./computations/computation.js";
import { bindModel } from "./computations/model.js";
import type { Executor, Job } from "./executor.js";
import { type CallRequest, callRunner } from "./model-call.js";
import type { AnyTask } from "./task.js";
import { Workbench } from "./workbench.js";

/** For a model that needs no file or process. */
export function binderAtHand({ label, source }: ModelCall, objects?: ModelObjects): ModelBinder {
  const model = modelAtHand(source, objects);
  if (!model) throw new Error(`The model of ${label} is not available here`);
  return bindModel(model);
}

/** Runs jobs on the thread that calls it. Every executor ends in one of these. */
export function inlineExecutor(
  problem: Problem,
  binders: ModelBinder[],
  tasks: readonly AnyTask[],
): Executor {
  let heldKey = "";
  let bench = new Workbench(problem, binders);
  const callModel = callRunner(problem, binders);
  function run({ kind, request, held, revisions }: Job): Promise<unknown> {
    if (kind === "call") return callModel(request as CallRequest);
    const task = tasks.find((each) => each.kind === kind);
    if (!task) throw new Error(`There is no task ${kind}`);
    const key = (held?.join() ?? "") + (JSON.stringify(revisions) ?? "");
    if (key !== heldKey) bench = new Workbench(heldAt(revised(problem, revisions), new Map(held)), binders);
    heldKey = key;
    return task.run(bench, request as never);
  }
  return { slots: 1, run, close: async () => {} };
}
