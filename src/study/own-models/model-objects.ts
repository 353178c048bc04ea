import type { AnyModel } from "../../models/define-model.js";
import type { ModelObjects } from "../../problem/model-code.js";
import { isMapping } from "../shape-issues.js";
import { CHECKED_MODELS } from "./checked-models.js";

export function isModel(value: unknown): value is AnyModel {
  return typeof (value as AnyModel | undefined)?.evaluate === "function";
}

/** A study is plain data, so a name takes the place of each model from `defineModel` in it. */
export function separateModelObjects(study: unknown): { plain: unknown; objects: ModelObjects } {
  const objects = new Map<string, AnyModel>();
  if (!isMapping(study)) return { plain: study, objects };
  const nameOf = (model: AnyModel): string => {
    if (Object.values<AnyModel>(CHECKED_MODELS).includes(model)) return model.name;
    let name = `${model.name} (object)`;
    for (let serial = 2; objects.has(name); serial++) name = `${model.name} (object ${serial})`;
    objects.set(name, model);
    return name;
  };
  const plainUse = (entry: unknown): unknown =>
    isMapping(entry) && isModel(entry.use) ? { ...entry, use: nameOf(entry.use) } : entry;
  const plain = { ...study };
  if (isModel(study.model)) plain.model = nameOf(study.model);
  if (isMapping(study.models))
    plain.models = Object.fromEntries(Object.entries(study.models).map(([key, use]) => [key, plainUse(use)]));
  return { plain, objects };
}
