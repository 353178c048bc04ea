import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, normalize, resolve, sep } from "node:path";
import { sizeOfFile } from "../files/disk.js";
import { isProgramOutput } from "../files/model-files.js";
import type { Program } from "./run-program.js";
import { fillTemplate, readTemplate } from "./template.js";

export type RowInputs = Record<string, number | string>;

export interface Deck {
  /** The program, with a command that works in a row's folder. */
  program: Program;
  write(folder: string, inputs: RowInputs): void;
}

/** Otherwise a program runs in the study's folder. */
export function usesRowFolder({ templates = [], textOutputs = [] }: Program): boolean {
  return templates.length > 0 || textOutputs.some(({ file }) => file !== undefined);
}

export function leavesFolder(path: string): boolean {
  return isAbsolute(path) || normalize(path).split(sep)[0] === "..";
}

/** A template keeps its place under the study's folder. One from elsewhere keeps only its name. */
export function placeOfTemplate(path: string): string {
  return leavesFolder(path) ? basename(path) : normalize(path);
}

/** A script or mesh beside the study is given by its whole path. What the row's folder holds, or will, is left alone. */
function commandForRows({ command, folder, templates = [], textOutputs = [] }: Program): string[] {
  const local = [...templates.map(placeOfTemplate), ...textOutputs.flatMap(({ file }) => file ?? [])];
  return command.map((word, index) => {
    const [, flag, path] = /^(-[^=]*=|)(.*)$/s.exec(word) as string[];
    if (templates.includes(path) && leavesFolder(path)) return `${flag}.${sep}${placeOfTemplate(path)}`;
    const isOnPath = index === 0 && basename(path) === path;
    const isLocal = local.some((name) => normalize(name) === normalize(path)) || isProgramOutput(path);
    return isOnPath || isLocal || sizeOfFile(resolve(folder, path)) === undefined
      ? word
      : flag + resolve(folder, path);
  });
}

/** The templates are read once, so that an edit during a run does not reach it. */
export function openDeck(program: Program): Deck {
  const files = (program.templates ?? []).map((path) => {
    const source = resolve(program.folder, path);
    // A script stays executable, and a read-only original gives a copy that can be deleted.
    const mode = statSync(source).mode | 0o200;
    return { place: placeOfTemplate(path), template: readTemplate(source), mode };
  });
  return {
    program: { ...program, command: commandForRows(program) },
    write(folder, inputs) {
      for (const { place, template, mode } of files) {
        mkdirSync(dirname(join(folder, place)), { recursive: true });
        writeFileSync(join(folder, place), fillTemplate(template, inputs), { mode });
      }
    },
  };
}
