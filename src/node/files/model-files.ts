import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { type ModelObjects, modelObjectOf, NO_OBJECTS } from "../../problem/model-code.js";
import type { ModelSource } from "../../problem/problem.js";
import { sizeOfFile } from "./disk.js";

/** Tells whether two models are the same, wherever their files lie. */
export interface Fingerprint {
  /** What the study says of the model. */
  identity: string;
  /** The digest of each of its files, by name. */
  files: [name: string, digest: string][];
}

/** A larger file, such as a mesh, is known by its size. */
const LARGEST_READ = 100_000_000;
const RELATIVE_IMPORT = /\b(?:from|import|require|new URL)\s*\(?\s*["'](\.\.?\/[^"'\n]+)["']/g;
/** `require` tries these in turn. */
const IMPLIED_ENDINGS = ["", ".js", ".json", "/index.js"];
const SCRIPT = /\.[cm]?[jt]s$/;
/** An argument of this kind is what a program writes, not what it is. */
const PROGRAM_OUTPUT = /\.(log|out|tmp)$/i;

export function isProgramOutput(file: string): boolean {
  return PROGRAM_OUTPUT.test(file);
}

/** Line ends do not count, since version control may change them from one machine to the next. */
export function digestOfFile(file: string): string {
  const size = sizeOfFile(file) ?? 0;
  if (size === 0 || size > LARGEST_READ) return `${size} bytes`;
  return digestOfText(readFileSync(file, "latin1").replaceAll("\r\n", "\n"));
}

export function digestOfText(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}

/** The files, and all that the scripts among them import by a relative path. */
export function withImports(files: string[]): string[] {
  const found = new Set(files.filter((file) => sizeOfFile(file)));
  for (const file of found) {
    if (!SCRIPT.test(file)) continue;
    for (const [, path] of readFileSync(file, "utf8").matchAll(RELATIVE_IMPORT)) {
      const candidates = IMPLIED_ENDINGS.map((ending) => resolve(dirname(file), path + ending));
      const imported = candidates.find((candidate) => sizeOfFile(candidate));
      if (imported && !isProgramOutput(imported)) found.add(imported);
    }
  }
  return [...found];
}

function digestsOf(files: string[], folder: string): Fingerprint["files"] {
  return withImports(files).map((file) => [relative(folder, file).replaceAll(sep, "/"), digestOfFile(file)]);
}

/** The files that a command names. An interpreter belongs to the machine, and not to the model. */
function programFiles([program, ...args]: string[], folder: string): string[] {
  const isInterpreter = isAbsolute(program) && args.length > 0 && !program.startsWith(folder + sep);
  return (isInterpreter ? args : [program, ...args])
    .map((word) => resolve(folder, word.replace(/^-[^=]*=/, "")))
    .filter((file) => !isProgramOutput(file));
}

export function fingerprintOf(source: ModelSource, objects: ModelObjects = NO_OBJECTS): Fingerprint {
  if (source.kind === "built-in") return { identity: source.name, files: [] };
  // The file is among the study's tables, and its fit goes wherever the problem does.
  if (source.kind === "table") return { identity: source.file, files: [] };
  if (source.kind === "program") {
    const { command, folder, timeoutSeconds, inputUnits, outputUnits, templates, textOutputs } = source;
    const deck = templates || textOutputs ? [templates, textOutputs] : [];
    const identity = digestOfText(
      JSON.stringify([command, timeoutSeconds, inputUnits, outputUnits, ...deck]),
    );
    const written = (textOutputs ?? []).flatMap(({ file }) =>
      file === undefined ? [] : resolve(folder, file),
    );
    const named = programFiles(command, folder).filter((file) => !written.includes(file));
    const files = [...named, ...(templates ?? []).map((path) => resolve(folder, path))];
    return { identity, files: digestsOf(files, folder) };
  }
  const object = modelObjectOf(source, objects);
  if (object) return { identity: object.name, files: [[object.name, digestOfText(String(object.evaluate))]] };
  return { identity: basename(source.path), files: digestsOf([source.path], dirname(source.path)) };
}

/** The first of the `known` files that is now missing or different. One that has since appeared is an output. */
export function changedFile(known: Fingerprint["files"], current: Fingerprint["files"]): string | undefined {
  const isKept = ([name, digest]: [string, string]): boolean =>
    current.some(([otherName, otherDigest]) => otherName === name && otherDigest === digest);
  return known.find((file) => !isKept(file))?.[0];
}
