import { basename, dirname, extname, resolve } from "node:path";
import { LIMITS } from "../problem/limits.js";
import { VERSION } from "../results/version.js";
import { type LoadedStudy, type LoadOptions, loadSource } from "../run/load-study.js";
import { decodeText } from "../study/decode-text.js";
import { filesNamedBy } from "../study/outline.js";
import { type StudySource, sourceFromData, sourceFromText } from "../study/read-study.js";
import type { RunIdentity } from "./checkpoint/identity.js";
import { digestOf } from "./executors/digest.js";
import { digestOfFile, type Fingerprint, fingerprintOf } from "./files/model-files.js";
import { readUserFile } from "./files/read-file.js";
import { NODE_HOST } from "./host.js";

export interface StudyToRun extends LoadedStudy {
  /** The digests of the tables that it names, as they were when it was read. */
  tableFiles?: Fingerprint["files"];
  /** The paths of the study file, if there is one, and of those tables. */
  paths?: string[];
}

async function sourceFromFile(file: string): Promise<StudySource> {
  const text = decodeText(await readUserFile(file, LIMITS.studyBytes));
  return sourceFromText(text, NODE_HOST.filesIn(dirname(resolve(file))), file, basename(file, extname(file)));
}

/** Reads and checks a study file, or a study given as an object, which may hold models from `defineModel`. */
export async function loadToRun(study: string | object, options: LoadOptions = {}): Promise<StudyToRun> {
  const isFile = typeof study === "string";
  const source = isFile ? await sourceFromFile(study) : sourceFromData(study, NODE_HOST.filesIn("."));
  const loaded = await loadSource(source, options);
  const names = filesNamedBy(source.document.data).flatMap(({ name, isTable }) => (isTable ? name : []));
  const tablePaths = names.map((name) => resolve(isFile ? dirname(study) : ".", name));
  return {
    ...loaded,
    tableFiles: names.map((name, index) => [name, digestOfFile(tablePaths[index])]),
    paths: isFile ? [resolve(study), ...tablePaths] : tablePaths,
  };
}

export function identityOf({ text, overrides, problem, objects, tableFiles = [] }: StudyToRun): RunIdentity {
  return {
    version: VERSION,
    study: digestOf(text),
    seed: problem.seed,
    overrides: digestOf(overrides.map((entry) => entry.join("=").replaceAll(" ", "")).sort()),
    files: [...tableFiles, ...problem.calls.flatMap(({ source }) => fingerprintOf(source, objects).files)],
  };
}

/** Every file that the study is known to read. */
export function inputFilesOf({ problem, paths = [] }: StudyToRun): string[] {
  const modelFiles = problem.calls.flatMap(({ source }) => {
    if (source.kind === "built-in" || source.kind === "table") return [];
    const folder = source.kind === "program" ? source.folder : dirname(source.path);
    return fingerprintOf(source).files.map(([name]) => resolve(folder, name));
  });
  return [...paths, ...modelFiles];
}
