import type { ModelBinder } from "../engine/computations/computation.js";
import { bindModel } from "../engine/computations/model.js";
import type { Executor } from "../engine/executor.js";
import { binderAtHand, inlineExecutor } from "../engine/inline-executor.js";
import { TASKS } from "../methods/index.js";
import type { AnyModel } from "../models/define-model.js";
import { type ModelObjects, modelObjectOf, NO_OBJECTS } from "../problem/model-code.js";
import type { ModelCall, Problem } from "../problem/problem.js";
import type { ProgramOptions } from "./programs/bind-program.js";

/** Finds the code behind a model call. */
export async function loadModelBinder(
  call: ModelCall,
  objects: ModelObjects = NO_OBJECTS,
  options?: ProgramOptions,
): Promise<ModelBinder> {
  const { source } = call;
  if (source.kind === "program")
    return (await import("./programs/bind-program.js")).bindProgram(source, options);
  if (source.kind !== "module" || modelObjectOf(source, objects)) return binderAtHand(call, objects);
  const { importModule } = await import("./modules/import-module.js");
  return bindModel((await importModule(source.path)) as AnyModel);
}

/** Runs the jobs of any problem on the calling thread. */
export async function callingThreadExecutor(problem: Problem, objects?: ModelObjects): Promise<Executor> {
  const binders = await Promise.all(problem.calls.map((call) => loadModelBinder(call, objects)));
  return inlineExecutor(problem, binders, TASKS);
}
