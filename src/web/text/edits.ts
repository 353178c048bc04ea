// Edits a study's text. Each edit replaces only the characters of the YAML nodes concerned, so comments and layout stay.
import { isCollection, isMap, isPair, isSeq, type ParsedNode, type YAMLMap, type YAMLSeq } from "yaml";
import type { Path } from "../../study/mistakes.js";
import { isMapping } from "../../study/shape-issues.js";
import { childOf, keyOf, type ParsedPair, StudyText } from "./study-text.js";
import { entryText, inlineText, sectionText, type Value } from "./yaml-text.js";

/** Gives the new text. */
export type Edit = (study: StudyText) => string;

type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;
type Item = ParsedPair | ParsedNode;

/** A new section goes in front of the first later one. */
const SECTION_ORDER = (
  "format name description model models materials parameters variables uncertain correlations cases derived " +
  "objectives constraints waive outputs units driver"
).split(" ");

function splice(text: string, from: number, to: number, inserted = ""): string {
  return text.slice(0, from) + inserted + text.slice(to);
}

const lineStart = (text: string, offset: number): number => text.slice(0, offset).lastIndexOf("\n") + 1;
const lineEnd = (text: string, offset: number): number => `${text}\n`.indexOf("\n", offset);
const startOf = (item: Item): number => (isPair(item) ? item.key : item).range[0];

/** Where the last value in it ends, before any comment or line break. */
function endOf(text: string, item: Item): number {
  if (isPair(item)) return endOf(text, item.value ?? item.key);
  if (isCollection(item) && !item.flow) return endOf(text, item.items.at(-1) as Item);
  return text.slice(0, item.range[1]).trimEnd().length;
}

function isInFlow(study: StudyText, path: Path): boolean {
  const own = study.nodeAt(path);
  const around = path.map((_, depth) => study.nodeAt(path.slice(0, depth)));
  return around.some((node) => node !== own && isCollection(node) && node.flow);
}

/** `current`, with `value` at `path` in it. Undefined removes what is there. */
function withValue(current: unknown, [key, ...rest]: Path, value: Value | undefined): Value | undefined {
  if (key === undefined) return value;
  if (typeof key === "number") {
    const items = Array.isArray(current) ? [...current] : current == null ? [] : [current];
    items[key] = withValue(items[key], rest, value);
    return items.filter((item) => item !== undefined);
  }
  const entries = isMapping(current) ? current : {};
  const changed = Object.entries({ ...entries, [key]: withValue(entries[key], rest, value) });
  return Object.fromEntries(changed.filter(([, entry]) => entry !== undefined)) as Value;
}

function replaceNode(study: StudyText, path: Path, node: ParsedNode, value: Value): string {
  const { text } = study;
  const inFlow = isInFlow(study, path);
  const end = endOf(text, node);
  const isBlock = isCollection(node) && !node.flow;
  if (!isBlock && node.range[0] < end) return splice(text, node.range[0], end, inlineText(value, inFlow));
  if (!isBlock && path.length === 1 && !inFlow && text[end - 1] === ":") {
    const [first, ...others] = sectionText("", value).split("\n");
    if (others.length === 0) return splice(text, end, end, first.slice(1));
    return splice(text, lineEnd(text, end), lineEnd(text, end), `\n${others.join("\n")}`);
  }
  const before = text.slice(0, node.range[0]).trimEnd();
  // A comment after the key stays there, and the value then needs a line of its own.
  if (isBlock && before.slice(lineStart(before, before.length)).includes("#"))
    return splice(text, node.range[0], end, ` ${inlineText(value, false)}`);
  return splice(text, before.length, end, ` ${inlineText(value, inFlow)}`);
}

function addItem(text: string, collection: Collection, written: string): string {
  const last = collection.items.at(-1) as Item | undefined;
  const [start, end] = collection.range;
  if (!last) return splice(text, start, end, isMap(collection) ? `{ ${written} }` : `[${written}]`);
  if (collection.flow) return splice(text, endOf(text, last), endOf(text, last), `, ${written}`);
  const indent = " ".repeat(start - lineStart(text, start));
  const offset = lineEnd(text, endOf(text, last));
  return splice(text, offset, offset, `\n${indent}${isSeq(collection) ? "- " : ""}${written}`);
}

function addSection({ text, root }: StudyText, key: string, value: Value): string {
  const written = sectionText(key, value);
  if (!isMap(root)) return `${text.trimEnd()}\n${written}\n`.trimStart();
  const later = SECTION_ORDER.includes(key) ? SECTION_ORDER.slice(SECTION_ORDER.indexOf(key)) : ["driver"];
  const next = root.items.findIndex((pair) => later.includes(keyOf(pair)));
  const indent = " ".repeat(root.range[0] - lineStart(text, root.range[0]));
  const indented = indent + written.replaceAll("\n", `\n${indent}`);
  if (next === 0)
    return splice(text, root.range[0] - indent.length, root.range[0] - indent.length, `${indented}\n`);
  const offset = lineEnd(text, endOf(text, root.items[(next < 0 ? root.items.length : next) - 1]));
  return splice(text, offset, offset, `\n${indented}`);
}

/** Turns `driver: { type: grid }` into a list of one. */
function asList(study: StudyText, path: Path, node: ParsedNode): string {
  const { text } = study;
  const [start, end] = [node.range[0], endOf(text, node)];
  const source = text.slice(start, end);
  const before = text.slice(0, start);
  if (/\n *$/.test(before)) return splice(text, start, end, `- ${source.replaceAll("\n", "\n  ")}`);
  if (path.length > 1 || isInFlow(study, path) || source.includes("\n") || !/: +$/.test(before))
    return replaceNode(study, path, node, [study.valueAt(path) as Value]);
  const indent = /^ */.exec(text.slice(lineStart(text, start)))?.[0];
  return splice(text, before.trimEnd().length, start, `\n${indent}  - `);
}

/** Applies the edits in turn. */
export function inTurn(...edits: Edit[]): Edit {
  return (study) => {
    let current = study;
    for (const edit of edits) {
      const next = StudyText.read(edit(current));
      if (!next) throw new Error("The form cannot make this change to the study as it is written");
      current = next;
    }
    return current.text;
  };
}

/** Creates whatever leads to `path`. */
export function set(path: Path, value: Value): Edit {
  return (study) => {
    let depth = path.length;
    while (depth > 0 && !study.nodeAt(path.slice(0, depth))) depth--;
    const known = path.slice(0, depth);
    const node = study.nodeAt(known);
    const [key, ...rest] = path.slice(depth);
    if (node && key === undefined) return replaceNode(study, path, node, value);
    // What an alias or a merge key gives here is written out, so that its other uses stay as they are.
    const entry = withValue(study.valueAt([...known, key]), rest, value) as Value;
    if (!node || (depth === 0 && isMap(node) && !node.flow)) return addSection(study, String(key), entry);
    if (isMap(node) && typeof key === "string" && !node.items.some((pair) => keyOf(pair) === key))
      return addItem(study.text, node, entryText(key, entry, node.flow ?? false));
    if (isSeq(node) && typeof key === "number")
      return addItem(study.text, node, inlineText(entry, node.flow ?? false));
    if (key === 1 && !Array.isArray(study.valueAt(known)))
      return inTurn(() => asList(study, known, node), set(path, value))(study);
    return replaceNode(
      study,
      known,
      node,
      withValue(study.valueAt(known), path.slice(depth), value) as Value,
    );
  };
}

export function append(path: Path, value: Value): Edit {
  return (study) => set([...path, study.itemsAt(path).length], value)(study);
}

function removeLines(text: string, from: number, to: number): string {
  return splice(text, lineStart(text, from), lineEnd(text, to) + 1);
}

function removeItem(text: string, collection: Collection, index: number): string {
  const items = collection.items as Item[];
  const [start, end] = [startOf(items[index]), endOf(text, items[index])];
  if (collection.flow) {
    const comma = /^\s*, */.exec(text.slice(end));
    if (comma) return splice(text, start, end + comma[0].length);
    return splice(text, text.slice(0, start).replace(/,\s*$/, "").length, end);
  }
  if (isSeq(collection)) return removeLines(text, text.lastIndexOf("-", start - 1), end);
  const followsDash = text.slice(lineStart(text, start), start).trim() !== "";
  return followsDash ? splice(text, start, startOf(items[index + 1])) : removeLines(text, start, end);
}

/** The comment at the end of its line goes with an entry, and a section goes with its last entry. */
export function remove(path: Path): Edit {
  return (study) => {
    if (!study.has(path)) return study.text;
    const [around, key] = [path.slice(0, -1), path[path.length - 1]];
    const parent = study.nodeAt(around);
    if (key === 0 && !Array.isArray(study.valueAt(around))) return remove(around)(study);
    const index = isMap(parent) ? parent.items.findIndex((pair) => keyOf(pair) === key) : Number(key);
    if (!isCollection(parent) || index < 0)
      return set(around, withValue(study.valueAt(around), [key], undefined) as Value)(study);
    if (parent.items.length > 1 || around.length === 0) return removeItem(study.text, parent, index);
    if (around.length > 1) return replaceNode(study, around, parent, isMap(parent) ? {} : []);
    if (parent.flow || isInFlow(study, around)) return remove(around)(study);
    // In two steps, so that the comments between the section's key and its entry stay.
    return inTurn(() => removeItem(study.text, parent, 0), remove(around))(study);
  };
}

export function rename(path: Path, name: string): Edit {
  return (study) => {
    const parent = study.nodeAt(path.slice(0, -1));
    const pair = isMap(parent) ? parent.items.find((each) => keyOf(each) === path.at(-1)) : undefined;
    if (pair) return splice(study.text, pair.key.range[0], pair.key.range[1], inlineText(name, true));
    return move(path, [...path.slice(0, -1), name], study.valueAt(path) as Value)(study);
  };
}

function endOfEntry(study: StudyText, path: Path): number | undefined {
  const node = childOf(study.nodeAt(path.slice(0, -1)), path[path.length - 1]);
  return node && endOf(study.text, node);
}

/** Puts `value` at `to` in place of the entry at `from`, whose comment goes along. */
export function move(from: Path, to: Path, value: Value): Edit {
  return (study) => {
    const end = endOfEntry(study, from);
    const rest = end === undefined ? "" : study.text.slice(end, lineEnd(study.text, end));
    const addComment: Edit = (moved) => {
      if (!/^ +#/.test(rest)) return moved.text;
      const offset = lineEnd(moved.text, endOfEntry(moved, to) ?? 0);
      return splice(moved.text, offset, offset, rest);
    };
    return inTurn(remove(from), set(to, value), addComment)(study);
  };
}
