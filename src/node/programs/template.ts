import { readFileSync } from "node:fs";
import { getBOMEncoding } from "@exodus/bytes/encoding-browser.js";
import { roundToDigits } from "../../numeric/decimal.js";
import { decodeText } from "../../study/decode-text.js";

export interface Placeholder {
  name: string;
  line: number;
}

/** Bytes that are copied as they are, and the places between them where a value goes. */
export type Template = (Buffer | Placeholder)[];

const PLACEHOLDER = /^\{\{([^{}\r\n]*)\}\}/;
const LONGEST_PLACEHOLDER = 200;
const NEWLINE = 0x0a;
/** CalculiX and Abaqus cut a longer field short, exponent and all, without a word. */
const LONGEST_NUMBER = 20;
const DIGITS = 13;

function countLines(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) count++;
  return count;
}

export function readTemplate(file: string): Template {
  const raw = readFileSync(file);
  // Solvers stumble over an editor's byte-order mark, and read no UTF-16.
  const bytes = getBOMEncoding(raw) ? Buffer.from(decodeText(raw)) : raw;
  const isBinary = bytes.includes(0);
  if (isBinary) return [raw];
  const template: Template = [];
  let copied = 0;
  let line = 1;
  for (let at = bytes.indexOf("{{"); at >= 0; at = bytes.indexOf("{{", at + 1)) {
    const match = PLACEHOLDER.exec(bytes.toString("utf8", at, at + LONGEST_PLACEHOLDER));
    if (!match) continue;
    const before = bytes.subarray(copied, at);
    line += countLines(before);
    template.push(before, { name: match[1].trim(), line });
    copied = bytes.indexOf("}}", at) + 2;
  }
  return [...template, bytes.subarray(copied)];
}

export function placeholdersOf(template: Template): Placeholder[] {
  return template.filter((part): part is Placeholder => !Buffer.isBuffer(part));
}

/** A whole number has no point, so that it can stand in an integer field. */
export function deckNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const rounded = roundToDigits(value, DIGITS);
  return String(rounded).length <= LONGEST_NUMBER ? String(rounded) : rounded.toExponential();
}

export function fillTemplate(template: Template, values: Record<string, number | string>): Buffer {
  const pieces = template.map((part) => {
    if (Buffer.isBuffer(part)) return part;
    const value = values[part.name];
    return Buffer.from(typeof value === "number" ? deckNumber(value) : value);
  });
  return Buffer.concat(pieces);
}
