import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { extname, join, resolve } from "node:path";
import type { Status } from "../../findings/kind.js";
import { isFinished } from "../../findings/kind.js";
import { type OutputFile, SUMMARY_FILE } from "../../results/finished-run.js";
import { toJson } from "../../results/json.js";
import { RECORD_FORMAT } from "../../results/stored/record-schema.js";
import { SUMMARY_FORMAT } from "../../results/summary-types.js";
import { refuseFile } from "../../study/mistakes.js";
import { readJson, removeIfEmpty, tryToRemove } from "./disk.js";
import { recordFormatIn } from "./record-file.js";
import { FileInUse, type Replacement, replaceFiles, unlessInUse } from "./replace-files.js";

const RENAMED_SUMMARY = /^summary(\.tribopt)+\.json$/;
export const MANIFEST_FILE = ".tribopt-files.json";
const MANIFEST_FORMAT = 1;
const STAGING_PREFIX = ".tribopt-writing-";
const UNFINISHED_FOLDER = "unfinished";

/** Each file that tribopt wrote to a folder, with a digest of its content. */
type Manifest = Map<string, string>;

function readManifest(folder: string): Manifest {
  const entries = Object.entries(readJson(join(folder, MANIFEST_FILE))?.files ?? {});
  return new Map(entries.filter(([name]) => /^(charts\/)?[^/\\]+$/.test(name)));
}

/** Undefined if tribopt wrote no summary to this folder. */
function earlierSummary(folder: string): Record<string, unknown> | undefined {
  const manifest = readManifest(folder);
  // The summary has another name where a user's file had taken its own.
  const name = [...manifest.keys()].find((each) => RENAMED_SUMMARY.test(each)) ?? SUMMARY_FILE;
  const summary = readJson(join(folder, name));
  const isOwn = typeof summary?.format === "number" && (manifest.has(name) || Array.isArray(summary.steps));
  return isOwn ? summary : undefined;
}

function refuseIfNewer(folder: string, subject: string, format: unknown, known: number): void {
  if (typeof format !== "number" || format <= known) return;
  const cause = `a newer tribopt wrote the results here: their ${subject} has format ${format}, and this one writes ${known}`;
  refuseFile(folder, cause, "Update tribopt, move those results, or choose another folder.");
}

function refuseNewerManifest(folder: string): void {
  refuseIfNewer(folder, "list of files", readJson(join(folder, MANIFEST_FILE))?.format, MANIFEST_FORMAT);
}

/** Throws a StudyError if a run would replace results that may hold more than this tribopt could write again. */
export function refuseNewerResults(folder: string): void {
  for (const each of [folder, join(folder, UNFINISHED_FOLDER)]) {
    refuseIfNewer(each, "summary", earlierSummary(each)?.format, SUMMARY_FORMAT);
    refuseIfNewer(each, "record", recordFormatIn(each), RECORD_FORMAT);
    refuseNewerManifest(each);
  }
}

function manifestDigestOf(file: string): string | undefined {
  return existsSync(file) ? createHash("sha1").update(readFileSync(file)).digest("hex") : undefined;
}

function writePieces(file: string, content: OutputFile["content"]): string {
  const hash = createHash("sha1");
  const descriptor = openSync(file, "w");
  try {
    for (const piece of content) {
      hash.update(piece);
      writeFileSync(descriptor, piece);
    }
  } finally {
    closeSync(descriptor);
  }
  return hash.digest("hex");
}

/** The files that are no longer part of the results, but for those that someone has changed since. */
function staleFiles(folder: string, manifest: Manifest, current: Manifest): string[] {
  return [...manifest].flatMap(([name, digest]) => {
    const file = join(folder, name);
    return !current.has(name) && unlessInUse(file, () => manifestDigestOf(file)) === digest ? [file] : [];
  });
}

/** Tells whether a file is one of `inputs`, also through a link or in other capitals. */
function amongInputs(inputs: string[]): (file: string) => boolean {
  const real = new Set(inputs.filter((file) => existsSync(file)).map((file) => realPath(file)));
  return (file) => real.size > 0 && existsSync(file) && real.has(realPath(file));
}

function realPath(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    // A pipe has none, nor a file on some virtual drives.
    return resolve(file);
  }
}

/** A result that a study has taken as its input is the user's from then on. */
function ownFiles(folder: string, isInput: (file: string) => boolean): Manifest {
  return new Map([...readManifest(folder)].filter(([name]) => !isInput(join(folder, name))));
}

export interface Written {
  folder: string;
  /** Names within the folder. */
  files: string[];
  warnings: string[];
}

export interface WriteOptions {
  /** Which of the earlier files go if there is no new one of their name. By default all do. */
  replaces?(name: string): boolean;
  /** Files that are neither replaced nor removed, even if tribopt wrote them. */
  inputs?: string[];
}

/** Gives each file its own name, or another where a file that must stay has that. */
function chooseNames(folder: string, files: OutputFile[], isInput: (file: string) => boolean): Written {
  const manifest = readManifest(folder);
  // Results that came through version control or the post have lost their manifest.
  const isAdopted = manifest.size === 0 && earlierSummary(folder)?.status !== undefined;
  const isFree = (name: string): boolean =>
    !existsSync(join(folder, name)) || ((isAdopted || manifest.has(name)) && !isInput(join(folder, name)));
  const written: Written = { folder, files: [], warnings: [] };
  for (const { name } of files) {
    let free = name;
    while (!isFree(free)) free = `${free.slice(0, -extname(free).length)}.tribopt${extname(free)}`;
    if (free !== name) {
      const why = isInput(join(folder, name)) ? "an input of this study" : "not tribopt's";
      written.warnings.push(`${join(folder, name)} is ${why} and is left alone; the result is in ${free}.`);
    }
    written.files.push(free);
  }
  return written;
}

/** Writes all files aside first and then moves them into place, so that a failure leaves the earlier results whole. */
export function writeFiles(
  folder: string,
  files: OutputFile[],
  { replaces = () => true, inputs = [] }: WriteOptions = {},
): Written {
  refuseNewerManifest(folder);
  const isInput = amongInputs(inputs);
  const manifest = ownFiles(folder, isInput);
  const written = chooseNames(folder, files, isInput);

  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, STAGING_PREFIX));
  const staged = (name: string | number): string => join(staging, String(name));
  const stageManifest = (name: string, entries: Manifest): Replacement => {
    writePieces(staged(name), [toJson({ format: MANIFEST_FORMAT, files: Object.fromEntries(entries) })]);
    return { file: join(folder, MANIFEST_FILE), by: staged(name) };
  };
  try {
    const fresh = files.map(
      ({ content }, index) => [written.files[index], writePieces(staged(index), content)] as const,
    );
    const current: Manifest = new Map([...[...manifest].filter(([name]) => !replaces(name)), ...fresh]);
    const replacements = [
      // Old and new are both listed while the files move, so that after a crash each is still known as tribopt's.
      stageManifest("both", new Map([...manifest, ...current])),
      ...written.files.map((name, index) => ({ file: join(folder, name), by: staged(index) })),
      ...staleFiles(folder, manifest, current).map((file) => ({ file })),
      stageManifest("current", current),
    ];
    replaceFiles(replacements, staging);
  } finally {
    tryToRemove(staging);
  }
  return written;
}

/** Gives a warning if a file is in the way. The list of files then stays, so that the next run tries again. */
function removeUnfinished(aside: string, inputs: string[]): string[] {
  if (!existsSync(join(aside, MANIFEST_FILE))) return [];
  try {
    for (const file of staleFiles(aside, ownFiles(aside, amongInputs(inputs)), new Map()))
      unlessInUse(file, () => rmSync(file));
  } catch (error) {
    if (!(error instanceof FileInUse)) throw error;
    return [`${error.file} is of an earlier, unfinished run. Close it, and delete ${aside}.`];
  }
  rmSync(join(aside, MANIFEST_FILE));
  removeIfEmpty(join(aside, "charts"), aside);
  return [];
}

/** Only a finished run replaces finished results; any other goes to a folder within. */
export function writeResults(
  folder: string,
  files: OutputFile[],
  status: Status,
  inputs: string[] = [],
): Written {
  const aside = join(folder, UNFINISHED_FOLDER);
  if (!isFinished(status) && isFinished(earlierSummary(folder)?.status))
    return writeFiles(aside, files, { inputs });
  const written = writeFiles(folder, files, { inputs });
  return { ...written, warnings: [...written.warnings, ...removeUnfinished(aside, inputs)] };
}

/** Clears away what a run that was killed while writing had put aside. Call it only with the folder locked. */
export function removeLeftovers(folder: string): void {
  for (const each of [folder, join(folder, UNFINISHED_FOLDER)]) {
    if (!statSync(each, { throwIfNoEntry: false })?.isDirectory()) continue;
    for (const name of readdirSync(each).filter((entry) => entry.startsWith(STAGING_PREFIX)))
      tryToRemove(join(each, name));
  }
}
