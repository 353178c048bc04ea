import { LIMITS } from "../problem/limits.js";
import { type ModelObjects, NO_OBJECTS } from "../problem/model-code.js";
import { type BuiltProblem, buildProblem } from "./build-problem.js";
import { parseStudyText, type StudyDocument } from "./document.js";
import { checkDriverEntries, type DriverDeclaration, type DriverEntry } from "./driver-entries.js";
import { MistakeLog, type Path, type Place, refuseFile } from "./mistakes.js";
import { type Overrides, overridePlace } from "./overrides.js";
import { separateModelObjects } from "./own-models/model-objects.js";
import { loadModelUses } from "./sections/model-uses.js";
import { checkStudyShape } from "./shape.js";
import type { LoadedModel, StudyFiles } from "./study-files.js";
import { readStudyTables } from "./tables/study-tables.js";
import { summarizeTable, type TableSummary } from "./tables/table-summary.js";

/** A study's content, and where it came from. */
export interface StudySource {
  document: StudyDocument;
  text: string;
  /** The study's name, unless it gives one. */
  stem: string;
  files: StudyFiles;
  objects: ModelObjects;
}

/** Its mistakes are placed in `file`. */
export function sourceFromText(text: string, files: StudyFiles, file = "study", stem = "study"): StudySource {
  const plain = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  if (plain.length > LIMITS.studyBytes)
    refuseFile(file, `the study is larger than the limit of ${LIMITS.studyBytes / 1e6} MB`);
  return { document: parseStudyText(plain, file), text: plain, stem, files, objects: NO_OBJECTS };
}

/** A study given as an object, which may hold models from `defineModel`. Its mistakes are placed at `origin`. */
export function sourceFromData(data: unknown, files: StudyFiles, origin = "study"): StudySource {
  const { plain, objects } = separateModelObjects(data);
  const document = { data: plain, locate: (): Place => ({ file: origin }) };
  return { document, text: JSON.stringify(plain, null, 2), stem: "study", files, objects };
}

export interface ReadOptions {
  drivers: readonly DriverDeclaration[];
  overrides: Overrides;
  seed?: number;
}

export interface StudyReading extends BuiltProblem {
  name: string;
  description?: string;
  models: LoadedModel[];
  entries: DriverEntry[];
  /** How each table was read. */
  tableSummaries: TableSummary[];
  /** Holds the warnings, and can place what a driver finds wrong. */
  log: MistakeLog;
}

function placeOf(path: Path, { document }: StudySource, overrides: Overrides): Place {
  const name = path[0] === "models" ? `${path[1]}.${path[3]}` : String(path[1]);
  const isOverridden = (path[0] === "parameters" || path[0] === "models") && overrides.has(name);
  return isOverridden ? overridePlace(name) : document.locate(path);
}

/** Checks a study and resolves it to a problem. Throws a StudyError with all the mistakes that it finds. */
export async function readStudy(
  source: StudySource,
  { drivers, overrides, seed }: ReadOptions,
): Promise<StudyReading> {
  const log = new MistakeLog((path) => placeOf(path, source, overrides));
  if (source.document.warning) log.warn(source.document.warning);
  const spec = checkStudyShape(source.document, log);
  const entries = checkDriverEntries(spec.driver, drivers, log);
  const uses = await loadModelUses(spec, source, log);
  const fitted = (uses ?? []).flatMap(({ table }) => table ?? []);
  const files = uses && (await readStudyTables(entries, { spec, uses, overrides, files: source.files, log }));
  const seeded = { ...spec, seed: seed ?? spec.seed };
  const built = uses && files?.isWhole ? buildProblem(seeded, uses, overrides, files, log) : undefined;
  log.throwIfAny();
  return {
    name: String(spec.name ?? "").trim() || source.stem,
    description: spec.description?.toString(),
    ...(built as BuiltProblem),
    models: (uses ?? []).map(({ declaration, source }) => ({ declaration, source })),
    entries,
    tableSummaries: [...fitted, ...(files?.all ?? [])].map(summarizeTable),
    log,
  };
}
