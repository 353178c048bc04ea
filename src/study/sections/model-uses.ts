import { type MistakeLog, offer, quoted, Refusal } from "../mistakes.js";
import { loadModel, type ModelPlaces, type ModelUse } from "../model-sources.js";
import {
  type ModelUseSpec,
  type ProgramSpec,
  programSchema,
  type StudySpec,
  type TableModelSpec,
  tableModelSchema,
} from "../schema.js";
import { NAME_PATTERN } from "../scope.js";
import { checkShape } from "../shape.js";

/** The model whose key a name such as `mesh.torque` starts with. */
export function useNamedBy(name: string, uses: ModelUse[]): ModelUse | undefined {
  return uses.find(({ prefix }) => prefix !== "" && name.startsWith(prefix));
}

async function loadUse(
  label: string,
  spec: ModelUseSpec,
  places: ModelPlaces,
  log: MistakeLog,
): Promise<ModelUse | undefined> {
  const path = ["models", label];
  const { use, with: given = {}, ...inPlace } = spec;
  if (!NAME_PATTERN.test(label))
    throw new Refusal(`${quoted(label)} cannot be a name`, 'Use letters, digits and "_".');
  if ((use === undefined) === (Object.keys(inPlace).length === 0)) {
    throw new Refusal(
      `${label} needs either "use" or a "command" or a "table"`,
      "Write, for example, use: guide.",
    );
  }
  const schema = "table" in inPlace ? tableModelSchema : programSchema;
  const named = use ?? checkShape<ProgramSpec | TableModelSpec>(schema, inPlace, path, log);
  const loaded = named === undefined ? undefined : await loadModel(named, places, log);
  if (!loaded) return undefined;
  const inputs = Object.keys(loaded.declaration.inputs);
  for (const name of Object.keys(given).filter((key) => !inputs.includes(key))) {
    log.add(
      [...path, "with", name],
      `${quoted(name)} is not an input of ${loaded.declaration.name}`,
      offer(name, inputs),
    );
  }
  return { ...loaded, label, prefix: `${label}.`, path, given: new Map(Object.entries(given)) };
}

/** The study's models; undefined if one cannot be had, since every name may then look wrong. */
export async function loadModelUses(
  spec: StudySpec,
  places: ModelPlaces,
  log: MistakeLog,
): Promise<ModelUse[] | undefined> {
  const { model } = spec;
  if (model !== undefined && spec.models.size > 0) {
    log.add(["models"], 'a study has either "model" or "models"', 'Move the one model under "models".');
    return undefined;
  }
  if (model !== undefined) {
    const loaded = await log.attemptAsync(["model"], () => loadModel(model, places, log));
    if (!loaded) return undefined;
    return [{ ...loaded, label: loaded.declaration.name, prefix: "", path: ["model"], given: new Map() }];
  }
  const uses: (ModelUse | undefined)[] = [];
  for (const [label, entry] of spec.models) {
    uses.push(entry && (await log.attemptAsync(["models", label], () => loadUse(label, entry, places, log))));
  }
  return uses.every((use) => use !== undefined) ? uses : undefined;
}
