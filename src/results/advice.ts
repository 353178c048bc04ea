import type { Passage } from "../findings/show/passage.js";
import { findBuiltInModel } from "../models/index.js";
import type { Problem } from "../problem/problem.js";

/** When another model suits better than this built-in one. It is true of every run, and so is no warning. */
export function adviceOn(name: string): Passage[] {
  const model = findBuiltInModel(name);
  return model?.advice ? [{ heading: `About the model ${model.name}`, lines: [...model.advice] }] : [];
}

/** Once for each model that the study uses. */
export function adviceFor({ calls }: Problem): Passage[] {
  const names = calls.flatMap(({ source }) => (source.kind === "built-in" ? source.name : []));
  return [...new Set(names)].flatMap(adviceOn);
}
