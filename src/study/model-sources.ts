import type { AnyModel } from "../models/define-model.js";
import { BUILT_IN_MODELS, findBuiltInModel } from "../models/index.js";
import { offer, quoted, Refusal } from "./mistakes.js";
import { checkModel } from "./own-models/declaration.js";
import { modelObjectOf, sourceOfStandIn } from "./own-models/model-objects.js";
import type { ModelSource } from "./problem.js";
import type { ProgramSpec } from "./schema.js";

/** All that a study needs to know of a model, wherever its code is. */
export interface LoadedModel {
  declaration: Omit<AnyModel, "evaluate">;
  source: ModelSource;
}

const MODULE_PATH = /[/\\]|\.[cm]?[jt]s$/;

/** Finds what `model` or `use` names. A path is relative to the study's `folder`. */
export async function loadModel(use: string | ProgramSpec, folder: string): Promise<LoadedModel> {
  if (typeof use !== "string") return (await import("./own-models/load-program.js")).loadProgram(use, folder);
  const source = sourceOfStandIn(use);
  if (source) return { declaration: checkModel(modelObjectOf(source), use), source };
  const name = use.trim();
  const declaration = findBuiltInModel(name);
  if (declaration) return { declaration, source: { kind: "built-in", name: declaration.name } };
  if (MODULE_PATH.test(name)) return (await import("./own-models/load-module.js")).loadModule(name, folder);
  const known = BUILT_IN_MODELS.map((model) => model.name);
  throw new Refusal(`${quoted(name)} is not a known model`, offer(name, known));
}
