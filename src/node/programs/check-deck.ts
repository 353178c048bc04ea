import { statSync } from "node:fs";
import { normalize, resolve } from "node:path";
import { UNDECODED } from "../../study/decode-text.js";
import { offer, quoted, Refusal } from "../../study/mistakes.js";
import { leavesFolder, placeOfTemplate } from "./deck.js";
import type { Program } from "./run-program.js";
import { type Placeholder, placeholdersOf, readTemplate } from "./template.js";

function placeholdersIn(path: string, folder: string): Placeholder[] {
  const file = resolve(folder, path);
  try {
    if (statSync(file).isFile()) return placeholdersOf(readTemplate(file));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "ENOENT" ? "was not found" : `cannot be read: ${message}`;
    throw new Refusal(`the template ${quoted(path)} ${cause}`, "Its path starts from the study's folder.");
  }
  throw new Refusal(`the template ${quoted(path)} is not a file`, "List the files in it one by one.");
}

function checkPlaces({ templates = [], textOutputs = [] }: Program): void {
  const places = templates.map(placeOfTemplate);
  const twice = places.find((place, index) => places.indexOf(place) < index);
  if (twice) throw new Refusal(`two templates would both be copied to ${quoted(twice)}`, "Rename one.");
  for (const { name, file } of textOutputs) {
    if (file === undefined) continue;
    const subject = `${name} is read from ${quoted(file)}`;
    if (leavesFolder(file))
      throw new Refusal(
        `${subject}, which lies outside the row's folder`,
        "Rows run at once and would share it. Have the program write it where it runs.",
      );
    if (places.includes(normalize(file)))
      throw new Refusal(`${subject}, which is a template`, "Name a file that the program writes.");
  }
}

/** Throws a Refusal for a deck that cannot work, and gives warnings for one that may not. */
export function checkDeck(program: Program, inputs: string[]): string[] {
  const { templates = [], folder } = program;
  checkPlaces(program);
  const used = new Set<string>();
  for (const path of templates) {
    for (const { name, line } of placeholdersIn(path, folder)) {
      used.add(name);
      if (inputs.includes(name)) continue;
      if (name.includes(UNDECODED)) {
        const cause = `${path}, line ${line}: the placeholder {{${name}}} has a character that is not UTF-8 text`;
        throw new Refusal(cause, "Save the template as UTF-8, or give the input a name in ASCII.");
      }
      const mend = /^[\p{L}\d_]*$/u.test(name)
        ? offer(name, inputs)
        : "A placeholder is one name. Compute the value under derived, and list it under inputs.";
      throw new Refusal(`${path}, line ${line}: the placeholder {{${name}}} is not an input`, mend);
    }
  }
  const unused = templates.length === 0 ? [] : inputs.filter((name) => !used.has(name));
  return unused.map(
    (name) =>
      `No template holds {{${name}}}, so ${name} has no effect unless the program reads its standard input.`,
  );
}
