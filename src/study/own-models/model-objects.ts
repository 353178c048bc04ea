import type { AnyModel } from "../../models/define-model.js";
import { BUILT_IN_MODELS } from "../../models/index.js";
import type { ModelSource } from "../problem.js";

/** A study is plain data, so while one is read, a name stands in for each model object in it. */
const standIns = new Map<string, AnyModel>();
/** A function cannot cross to a thread or a queue, so it is kept beside the problem and not in it. */
const objects = new WeakMap<ModelSource, AnyModel>();

function isRecord(value: unknown): value is Record<string, unknown> {
  return value instanceof Object && !Array.isArray(value);
}

export function isModel(value: unknown): value is AnyModel {
  return typeof (value as AnyModel | undefined)?.evaluate === "function";
}

/** Calls `read` with a study in which names take the place of the models from `defineModel`. */
export async function withModelObjects<T>(study: object, read: (plain: object) => Promise<T>): Promise<T> {
  if (!isRecord(study)) return read(study);
  const names: string[] = [];
  const nameOf = (model: AnyModel): string => {
    if (BUILT_IN_MODELS.includes(model)) return model.name;
    let name = `${model.name} (object)`;
    for (let serial = 2; standIns.has(name); serial++) name = `${model.name} (object ${serial})`;
    standIns.set(name, model);
    names.push(name);
    return name;
  };
  const plainUse = (entry: unknown): unknown =>
    isRecord(entry) && isModel(entry.use) ? { ...entry, use: nameOf(entry.use) } : entry;
  const plain = { ...study };
  if (isModel(study.model)) plain.model = nameOf(study.model);
  if (isRecord(study.models))
    plain.models = Object.fromEntries(Object.entries(study.models).map(([key, use]) => [key, plainUse(use)]));
  try {
    return await read(plain);
  } finally {
    for (const name of names) standIns.delete(name);
  }
}

/** The source of the model object that a name stands for, if it does. */
export function sourceOfStandIn(name: string): ModelSource | undefined {
  const model = standIns.get(name);
  if (!model) return undefined;
  const source: ModelSource = { kind: "module", path: name };
  objects.set(source, model);
  return source;
}

export function modelObjectOf(source: ModelSource): AnyModel | undefined {
  return objects.get(source);
}
