import type { AnyModel } from "../models/define-model.js";
import { BUILT_IN_MODELS, findBuiltInModel } from "../models/index.js";
import { offer, quoted, Refusal } from "./mistakes.js";
import type { ModelSource } from "./problem.js";
import type { ProgramSpec } from "./schema.js";

/** All that a study needs to know of a model, wherever its code is. */
export interface LoadedModel {
  declaration: Omit<AnyModel, "evaluate">;
  source: ModelSource;
}

/** Finds what `model` or `use` names. A path is relative to the study's `folder`. */
export async function loadModel(use: string | ProgramSpec, _folder: string): Promise<LoadedModel> {
  const name = typeof use === "string" ? use.trim() : use.command.join(" ");
  const declaration = findBuiltInModel(name);
  if (declaration) return { declaration, source: { kind: "built-in", name: declaration.name } };
  const known = BUILT_IN_MODELS.map((model) => model.name);
  throw new Refusal(`${quoted(name)} is not a known model`, offer(name, known));
}
