// Writes values as a study's author would: plain where YAML allows it, and collections on one line.
import { isScalar, isSeq, parseDocument } from "yaml";

/** A text is written as it was typed, so "5" becomes the number 5. */
export type Value = string | number | boolean | null | Value[] | { [key: string]: Value };

function canStandPlain(text: string, isInFlow: boolean): boolean {
  const { contents, errors } = parseDocument(isInFlow ? `[${text}]` : `- ${text}`);
  const node = isSeq(contents) && contents.items.length === 1 ? contents.items[0] : undefined;
  if (errors.length > 0 || !isScalar(node)) return false;
  return node.type === "PLAIN" && node.source === text && node.value !== null;
}

export function inlineText(value: Value, isInFlow: boolean): string {
  if (typeof value === "string") return canStandPlain(value, isInFlow) ? value : JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => inlineText(item, true)).join(", ")}]`;
  const entries = Object.entries(value).map(([key, entry]) => entryText(key, entry, true));
  return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
}

export function entryText(key: string, value: Value, isInFlow: boolean): string {
  return `${inlineText(key, true)}: ${inlineText(value, isInFlow)}`;
}

/** A section of a study, with an entry to a line. */
export function sectionText(key: string, value: Value): string {
  if (typeof value !== "object" || value === null || Object.keys(value).length === 0)
    return entryText(key, value, false);
  const lines = Array.isArray(value)
    ? value.map((item) => `- ${inlineText(item, false)}`)
    : Object.entries(value).map(([name, entry]) => entryText(name, entry, false));
  return [`${key}:`, ...lines].join("\n  ");
}
