import type { TextOutput } from "../../problem/problem.js";
import { UNDECODED } from "../../study/decode-text.js";

/** A digit within a word or a unit, as in S11 or N/mm^2, is no number. */
const START = String.raw`(?<![\p{L}\d_^]|[\p{L}\d]\.|\^-|\p{L}-)`;
/** Fortran writes D for E, and leaves the letter out of an exponent of three digits. */
const NUMBER = String.raw`[-+−–]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+|(?<=\.\d+)[-+]\d{3}(?![\d.]))?`;
/** What a solver prints in place of a number. To read past it would give some other quantity. */
const NO_NUMBER = String.raw`[-+]?(?:\d\.#\p{L}+|(?:nan|inf|infinity)(?![\p{L}\d]))|(?<=[=:][ \t]*)\*{3,}`;
/** In fixed columns, a minus sign may be all that parts two numbers. */
const ADJOINING = String.raw`(?<=\d)(?=-)`;
const FIELD = new RegExp(`(?:${START}|${ADJOINING})(?:(${NO_NUMBER})|${NUMBER})`, "giu");

/** In an Asian code page, the second half of a character can pass for ASCII. */
const DAMAGED_END = new RegExp(`${UNDECODED}[@-~]?$`);

const WRITE_UTF8 = "have the program write UTF-8";

function numberIn(field: string): number {
  return Number(field.replace(/[−–]/, "-").replace(/d|(?<=\d)(?=[-+])/i, "e"));
}

/** Any run of white space matches any other, since solvers pad their columns. */
function endOfMarker(text: string, { after, last }: TextOutput): number | undefined {
  if (after === "") return 0;
  const words = after.split(/\s+/).map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  let end: number | undefined;
  for (const match of text.matchAll(new RegExp(words.join("\\s+"), "g"))) {
    end = match.index + match[0].length;
    if (!last) break;
  }
  return end;
}

/** The number that an output names in a program's text, or else what the text lacks. */
export function readNumber(text: string, output: TextOutput): number | string {
  const { name, after, skip } = output;
  if (text.slice(0, 2).includes("\0")) return `is binary, or UTF-16 without a byte-order mark; ${WRITE_UTF8}`;
  const start = endOfMarker(text, output);
  if (start === undefined) {
    const mayBeDamaged = /\P{ASCII}/u.test(after) && text.includes(UNDECODED);
    return `does not hold ${JSON.stringify(after)}${mayBeDamaged ? `, and is not UTF-8 text; ${WRITE_UTF8}` : ""}`;
  }
  // An overflow is known by the sign before it, which the marker may end in.
  const rest = (/[=:]$/.test(after) ? "=" : "") + text.slice(start);
  let passed = 0;
  for (const { 0: field, 1: noNumber, index } of rest.matchAll(FIELD)) {
    // It may be a minus sign, or a letter that makes the digits part of a word.
    if (DAMAGED_END.test(rest.slice(Math.max(0, index - 2), index)))
      return `has a character that is not UTF-8 text before ${field}; ${WRITE_UTF8}`;
    if (passed++ < skip) continue;
    return noNumber ? `gives ${noNumber} for ${name}` : numberIn(field);
  }
  return `has no number for ${name}${after === "" ? "" : ` after ${JSON.stringify(after)}`}`;
}
