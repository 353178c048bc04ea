import type { AnyModel } from "./define-model.js";
import * as models from "./exports.js";

export const BUILT_IN_MODELS: readonly AnyModel[] = Object.values(models);

export function findBuiltInModel(name: string): AnyModel | undefined {
  return BUILT_IN_MODELS.find((model) => model.name === name.toLowerCase());
}

/** What a call names: a built-in model, or the mean loads of one. */
export function findBuiltInCode(name: string): AnyModel | undefined {
  return findBuiltInModel(name) ?? BUILT_IN_MODELS.find((model) => model.meanLoads?.name === name)?.meanLoads;
}
