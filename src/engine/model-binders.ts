import type { AnyModel } from "../models/define-model.js";
import { findBuiltInModel } from "../models/index.js";
import { modelObjectOf } from "../study/own-models/model-objects.js";
import type { ModelCall, Problem } from "../study/problem.js";
import { bindModel } from "./steps/model-step.js";
import type { ModelBinder } from "./steps/step.js";

/** Finds the code behind a model call. Aborting `abandoned` ends the programs that are running. */
export async function loadModelBinder(
  { label, source }: ModelCall,
  abandoned?: AbortSignal,
): Promise<ModelBinder> {
  if (source.kind === "program")
    return (await import("./programs/program-step.js")).bindProgram(source, abandoned);
  if (source.kind === "module") {
    const { importModule } = await import("../study/own-models/import-module.js");
    return bindModel(modelObjectOf(source) ?? ((await importModule(source.path)) as AnyModel));
  }
  const model = findBuiltInModel(source.name);
  if (!model) throw new Error(`The model of ${label} is not available here`);
  return bindModel(model);
}

export function loadModelBinders(problem: Problem): Promise<ModelBinder[]> {
  return Promise.all(problem.calls.map((call) => loadModelBinder(call)));
}
