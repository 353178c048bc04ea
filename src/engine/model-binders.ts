import { findBuiltInModel } from "../models/index.js";
import type { Problem } from "../study/problem.js";
import { bindModel } from "./steps/model-step.js";
import type { ModelBinder } from "./steps/step.js";

/** Finds the code behind each of a problem's model calls. */
export async function loadModelBinders(problem: Problem): Promise<ModelBinder[]> {
  return problem.calls.map(({ label, source }) => {
    const model = source.kind === "built-in" ? findBuiltInModel(source.name) : undefined;
    if (!model) throw new Error(`The model of ${label} is not available here`);
    return bindModel(model);
  });
}
