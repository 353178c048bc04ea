// Which attachment serves for which path in a study. A browser does not tell a file's folder, so that is not plain.
import { filesNamedIn } from "../study/outline.js";
import type { Files, StudyFile } from "./study-file.js";

/** With "/" between its parts, and without the steps that lead nowhere. */
export function plainPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]+/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

export function baseNameOf(path: string): string {
  return path.replace(/^.*[/\\]/, "");
}

/** As Windows and macOS compare names. */
function isAlike(a: string, b: string): boolean {
  return a.normalize().toLowerCase() === b.normalize().toLowerCase();
}

function endingIn(name: string, paths: Iterable<string>): string[] {
  return [...paths].filter((path) => isAlike(baseNameOf(path), name));
}

/**
 * For each plain path that the study names, the key of its attachment if it has one.
 * `loads.csv` serves for `data/loads.csv`, but never for two paths.
 */
export function attachmentKeys({ text, attachments }: StudyFile): Map<string, string | undefined> {
  const paths = new Set(filesNamedIn(text).map(({ name }) => plainPath(name)));
  const keys = [...attachments.keys()];
  function keyFor(path: string): string | undefined {
    const exact = keys.find((key) => plainPath(key) === path);
    const name = baseNameOf(path);
    if (exact !== undefined || endingIn(name, paths).length > 1) return exact;
    return keys.find((key) => isAlike(plainPath(key), path)) ?? keys.find((key) => isAlike(key, name));
  }
  return new Map([...paths].map((path) => [path, keyFor(path)]));
}

/** The paths for which a file of this name may be meant. There is at least one. */
export function pathsFor(name: string, study: StudyFile): string[] {
  const named = endingIn(name, attachmentKeys(study).keys());
  const paths = named.length > 0 ? named : endingIn(name, study.attachments.keys());
  return paths.length > 0 ? paths : [name];
}

/** Each attachment without a folder that serves for nothing, with the one path that it could serve for. */
export function unusedNamesakes(study: StudyFile): [key: string, path: string][] {
  const keys = attachmentKeys(study);
  const unused = [...study.attachments.keys()].filter((key) => ![...keys.values()].includes(key));
  return unused.flatMap((key): [string, string][] => {
    const paths = endingIn(key, keys.keys());
    return paths.length === 1 ? [[key, paths[0]]] : [];
  });
}

/** The study's attachments, with `content` in place of whichever served for `path`. */
export function withAttachment(study: StudyFile, path: string, content: Blob): Files {
  const attachments = new Map(study.attachments);
  attachments.delete(attachmentKeys(study).get(path) ?? path);
  return attachments.set(path, content);
}
