import { BUILT_IN_MODELS, findBuiltInModel } from "../models/index.js";
import type { ModelObjects } from "../problem/model-code.js";
import { type MistakeLog, offer, type Path, quoted, Refusal } from "./mistakes.js";
import { checkModel } from "./own-models/declaration.js";
import type { ProgramSpec, Scalar, TableModelSpec } from "./schema.js";
import type { FoundModel, StudyFiles } from "./study-files.js";
import { loadTableModel } from "./table-model/load-table-model.js";

export const MODULE_PATH = /[/\\]|\.[cm]?[jt]s$/;

/** Where a study's own models are found. */
export interface ModelPlaces {
  files: StudyFiles;
  objects: ModelObjects;
}

/** Finds what `model` or `use` names. */
export async function loadModel(
  use: string | ProgramSpec | TableModelSpec,
  { files, objects }: ModelPlaces,
  log?: MistakeLog,
): Promise<FoundModel> {
  if (typeof use !== "string") {
    const { warnings = [], ...loaded } = await ("table" in use
      ? loadTableModel(use, files, log)
      : files.loadProgram(use));
    for (const warning of warnings) log?.warn(warning);
    return loaded;
  }
  if (objects.has(use))
    return { declaration: checkModel(objects.get(use), use), source: { kind: "module", path: use } };
  const name = use.trim();
  const declaration = findBuiltInModel(name);
  if (declaration) return { declaration, source: { kind: "built-in", name: declaration.name } };
  if (MODULE_PATH.test(name)) return files.loadModule(name);
  const known = BUILT_IN_MODELS.map((model) => model.name);
  throw new Refusal(`${quoted(name)} is not a known model`, offer(name, known));
}

/** One model as a study uses it. */
export interface ModelUse extends FoundModel {
  label: string;
  /** "mesh." under `models`, and "" for a study's only `model`. */
  prefix: string;
  path: Path;
  /** The entries under `with`. */
  given: Map<string, Scalar>;
}
