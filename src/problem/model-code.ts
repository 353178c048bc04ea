import type { AnyModel } from "../models/define-model.js";
import { findBuiltInCode } from "../models/index.js";
import type { ModelSource } from "./problem.js";
import { tableModel } from "./table-model/model.js";

/** The models that a caller handed in as objects, by the `path` that stands for each. They cannot cross to a thread. */
export type ModelObjects = ReadonlyMap<string, AnyModel>;

export const NO_OBJECTS: ModelObjects = new Map();

export function modelObjectOf(source: ModelSource, objects: ModelObjects): AnyModel | undefined {
  return source.kind === "module" ? objects.get(source.path) : undefined;
}

/** The code of a model that needs no file or process: a built-in one, a table's fit, or an object. */
export function modelAtHand(source: ModelSource, objects: ModelObjects = NO_OBJECTS): AnyModel | undefined {
  if (source.kind === "table") return tableModel(source);
  return source.kind === "built-in" ? findBuiltInCode(source.name) : modelObjectOf(source, objects);
}
