import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, extname, join } from "node:path";
import { StudyError } from "../study/mistakes.js";
import { toJson } from "./json.js";
import { RECORD_FORMAT, recordFormatIn } from "./stored-record.js";
import { SUMMARY_FORMAT } from "./summary-types.js";

/** A file to write, by its path within the results folder, with "/" between the parts. */
export interface OutputFile {
  name: string;
  content: Iterable<string | Uint8Array>;
}

export const SUMMARY_FILE = "summary.json";
const RENAMED_SUMMARY = /^summary(\.tribopt)+\.json$/;
export const MANIFEST_FILE = ".tribopt-files.json";
const MANIFEST_FORMAT = 1;
const STAGING_PREFIX = ".tribopt-writing-";
const UNFINISHED_FOLDER = "unfinished";

/** Each file that tribopt wrote to a folder, with a digest of its content. */
type Manifest = Map<string, string>;

function readJson(file: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(readFileSync(file, "utf8")) ?? undefined;
  } catch {
    return undefined;
  }
}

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
  throw new StudyError([
    { file: folder, cause, mend: "Update tribopt, move those results, or choose another folder." },
  ]);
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

function digestOfFile(file: string): string | undefined {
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

/** A file that is no longer part of the results goes, unless someone has changed it since. */
function removeStale(folder: string, manifest: Manifest, current: Manifest): void {
  for (const [name, digest] of manifest) {
    if (!current.has(name) && digestOfFile(join(folder, name)) === digest) rmSync(join(folder, name));
  }
}

export interface Written {
  folder: string;
  /** Names within the folder. */
  files: string[];
  warnings: string[];
}

/**
 * Writes all files aside first and then moves them into place, so that a failure leaves the earlier results whole.
 * `replaces` says which of the earlier files go if there is no new one of their name.
 */
export function writeFiles(
  folder: string,
  files: OutputFile[],
  replaces: (name: string) => boolean = () => true,
): Written {
  refuseNewerManifest(folder);
  const manifest = readManifest(folder);
  // Results that came through version control or the post have lost their manifest.
  const isAdopted = manifest.size === 0 && earlierSummary(folder)?.status !== undefined;
  const isFree = (name: string): boolean =>
    isAdopted || manifest.has(name) || !existsSync(join(folder, name));
  const written: Written = { folder, files: [], warnings: [] };
  for (const { name } of files) {
    let free = name;
    while (!isFree(free)) free = `${free.slice(0, -extname(free).length)}.tribopt${extname(free)}`;
    if (free !== name)
      written.warnings.push(
        `${join(folder, name)} is not tribopt's and is left alone; the result is in ${free}.`,
      );
    written.files.push(free);
  }

  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, STAGING_PREFIX));
  const put = (staged: number | string, name: string): void => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    renameSync(join(staging, String(staged)), join(folder, name));
  };
  const putManifest = (entries: Manifest): void => {
    writePieces(join(staging, "manifest"), [
      toJson({ format: MANIFEST_FORMAT, files: Object.fromEntries(entries) }),
    ]);
    put("manifest", MANIFEST_FILE);
  };
  try {
    const fresh = files.map(
      ({ content }, index) =>
        [written.files[index], writePieces(join(staging, String(index)), content)] as const,
    );
    const current: Manifest = new Map([...[...manifest].filter(([name]) => !replaces(name)), ...fresh]);
    // Old and new are both listed while the files move, so that after a crash each is still known as tribopt's.
    putManifest(new Map([...manifest, ...current]));
    for (const [index, name] of written.files.entries()) put(index, name);
    removeStale(folder, manifest, current);
    putManifest(current);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return written;
}

/** Only a finished run replaces finished results; any other goes to a folder within. */
export function writeResults(folder: string, files: OutputFile[], isFinished: boolean): Written {
  const aside = join(folder, UNFINISHED_FOLDER);
  const status = earlierSummary(folder)?.status;
  if (!isFinished && (status === "complete" || status === "infeasible")) return writeFiles(aside, files);
  const written = writeFiles(folder, files);
  if (existsSync(join(aside, MANIFEST_FILE))) {
    removeStale(aside, readManifest(aside), new Map());
    rmSync(join(aside, MANIFEST_FILE));
    removeIfEmpty(aside);
  }
  return written;
}

/** Clears away what a run that was killed while writing had put aside. Call it only with the folder locked. */
export function removeLeftovers(folder: string): void {
  for (const each of [folder, join(folder, UNFINISHED_FOLDER)]) {
    if (!statSync(each, { throwIfNoEntry: false })?.isDirectory()) continue;
    for (const name of readdirSync(each).filter((entry) => entry.startsWith(STAGING_PREFIX)))
      rmSync(join(each, name), { recursive: true, force: true });
  }
}

function removeIfEmpty(folder: string): void {
  for (const each of [join(folder, "charts"), folder]) {
    if (existsSync(each) && readdirSync(each).length === 0) rmdirSync(each);
  }
}
