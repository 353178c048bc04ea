import { basename, dirname, extname, resolve } from "node:path";
import { type BuiltProblem, buildProblem } from "./build-problem.js";
import { decodeText } from "./decode-text.js";
import { parseStudyText, type StudyDocument } from "./document.js";
import { checkDriverEntries, type DriverDeclaration, type DriverEntry } from "./driver-entries.js";
import { LIMITS } from "./limits.js";
import { MistakeLog, type Path, type Place } from "./mistakes.js";
import type { LoadedModel } from "./model-sources.js";
import { type Overrides, overridePlace } from "./overrides.js";
import type { Problem } from "./problem.js";
import { loadModelUses } from "./sections/model-uses.js";
import { checkStudyShape } from "./shape.js";
import type { StepTable } from "./tables/step-table.js";
import { readStudyTables } from "./tables/study-tables.js";
import { summarizeTable, type TableSummary } from "./tables/table-summary.js";
import { readUserFile } from "./text-file.js";

/** A study's content, and where it came from. */
export interface StudySource {
  document: StudyDocument;
  text: string;
  /** The study's name, unless it gives one. */
  stem: string;
  /** The paths in the study are relative to this. */
  folder: string;
}

export async function sourceFromFile(file: string): Promise<StudySource> {
  const text = decodeText(await readUserFile(file, LIMITS.studyBytes));
  const document = parseStudyText(text, file);
  return { document, text, stem: basename(file, extname(file)), folder: dirname(resolve(file)) };
}

/** A study given as an object. Its mistakes are placed at `origin`. */
export function sourceFromData(data: unknown, origin = "study"): StudySource {
  const document = { data, locate: (): Place => ({ file: origin }) };
  return { document, text: JSON.stringify(data, null, 2), stem: "study", folder: resolve() };
}

export interface ReadOptions {
  drivers: readonly DriverDeclaration[];
  overrides: Overrides;
  seed?: number;
}

export interface StudyReading {
  name: string;
  description?: string;
  problem: Problem;
  models: LoadedModel[];
  entries: DriverEntry[];
  /** Of the steps that have one. */
  tables: Map<DriverEntry, StepTable>;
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
  const spec = checkStudyShape(source.document.data, log);
  const entries = checkDriverEntries(spec.driver, drivers, log);
  const uses = await loadModelUses(spec, source.folder, log);
  const files =
    uses && (await readStudyTables(entries, { spec, uses, overrides, folder: source.folder, log }));
  const seeded = { ...spec, seed: seed ?? spec.seed };
  const built = uses && files?.isWhole ? buildProblem(seeded, uses, overrides, files, log) : undefined;
  log.throwIfAny();
  return {
    name: String(spec.name ?? "").trim() || source.stem,
    description: spec.description?.toString(),
    ...(built as BuiltProblem),
    models: (uses ?? []).map(({ declaration, source }) => ({ declaration, source })),
    entries,
    tableSummaries: (files?.all ?? []).map(summarizeTable),
    log,
  };
}
