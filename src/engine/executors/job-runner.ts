import type { Problem } from "../../study/problem.js";
import { heldAt } from "../../study/problem-queries.js";
import type { ModelBinder } from "../steps/step.js";
import { TASKS } from "../tasks/index.js";
import { Workbench } from "../workbench.js";
import type { Job } from "./executor.js";
import { type CallRequest, callRunner } from "./model-call.js";

export type JobRunner = (job: Job) => Promise<unknown>;

/** Runs jobs on the thread that calls it. Every executor ends in one of these. */
export function jobRunner(problem: Problem, binders: ModelBinder[]): JobRunner {
  let heldKey = "";
  let bench = new Workbench(problem, binders);
  const callModel = callRunner(problem, binders);
  return ({ kind, request, held }) => {
    if (kind === "call") return callModel(request as CallRequest);
    const key = held?.join() ?? "";
    if (key !== heldKey) bench = new Workbench(heldAt(problem, new Map(held)), binders);
    heldKey = key;
    return TASKS[kind](bench, request as never);
  };
}
