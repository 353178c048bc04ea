// What can be told of a study without checking it, and so also of one that has mistakes.

import { parseStudyText, refuseUnlessText } from "./document.js";
import { type Path, refuseFile, StudyError } from "./mistakes.js";
import { MODULE_PATH } from "./model-sources.js";
import { listEntries, sectionMeantBy } from "./shape.js";
import { isMapping } from "./shape-issues.js";

/** Many other files have these too. */
const COMMON_KEYS = ["name", "description", "format"];

/** Undefined where the text is not YAML. */
function dataOf(text: string): unknown {
  try {
    return parseStudyText(text, "study").data;
  } catch (error) {
    if (error instanceof StudyError) return undefined;
    throw error;
  }
}

function entriesOf(value: unknown): Record<string, unknown> {
  return isMapping(value) ? value : {};
}

/** For a text that is not YAML: the first word of each line that is indented least. */
function outermostWords(text: string): string[] {
  const lines = [...text.matchAll(/^([ \t]*)["{]*(\w+)/gm)];
  const least = lines.reduce((indent, [, spaces]) => Math.min(indent, spaces.length), Infinity);
  return lines.filter(([, spaces]) => spaces.length === least).map(([, , word]) => word);
}

/** A text is a study, if perhaps a faulty one, when at least half of its outermost keys are sections of one. */
export function isStudy(text: string): boolean {
  const data = dataOf(text);
  const keys = data === undefined ? outermostWords(text) : Object.keys(entriesOf(data));
  // Too many short words, such as "date" and "time", would pass as slips for "name".
  const sections = keys.filter((key) => (key.length > 4 ? sectionMeantBy(key) : sectionMeantBy(key) === key));
  if (sections.length === keys.length) return keys.length > 0;
  return 2 * sections.length >= keys.length && sections.some((key) => !COMMON_KEYS.includes(key));
}

export function refuseUnlessStudy(text: string, file: string): void {
  if (isStudy(text)) return;
  refuseUnlessText(text, file);
  const mend = "A study is a YAML or JSON file with sections such as model, parameters and variables.";
  refuseFile(file, "this is not a study", mend);
}

export interface NamedFile {
  /** Its path, as typed. */
  name: string;
  /** Where the study names it. */
  at: Path;
  /** Otherwise it is a module, or a program's template. */
  isTable: boolean;
}

export function filesNamedIn(text: string): NamedFile[] {
  return filesNamedBy(dataOf(text));
}

export function filesNamedBy(study: unknown): NamedFile[] {
  const { model, models, uncertain, stacks, cases, driver } = entriesOf(study);
  const files: NamedFile[] = [];
  function add(name: unknown, at: Path, isTable = true): void {
    if (typeof name === "string" && name.trim() !== "") files.push({ name: name.trim(), at, isTable });
  }
  function addModel(entry: unknown, at: Path): void {
    if (typeof entry === "string" && MODULE_PATH.test(entry.trim())) add(entry, at, false);
    const { table, use, templates } = entriesOf(entry);
    add(table, [...at, "table"]);
    if (use !== undefined) addModel(use, [...at, "use"]);
    for (const [index, name] of listEntries(templates).entries())
      add(name, [...at, "templates", index], false);
  }
  addModel(model, ["model"]);
  for (const [label, entry] of Object.entries(entriesOf(models))) addModel(entry, ["models", label]);
  for (const [section, entries] of Object.entries({ uncertain, stacks })) {
    for (const [name, entry] of Object.entries(entriesOf(entries)))
      add(entriesOf(entry).file, [section, name, "file"]);
  }
  add(cases, ["cases"]);
  add(entriesOf(cases).file, ["cases", "file"]);
  for (const [index, step] of listEntries(driver).entries())
    add(entriesOf(step).file, ["driver", index, "file"]);
  return files;
}
