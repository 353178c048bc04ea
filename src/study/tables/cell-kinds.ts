import { unlessRefused } from "../mistakes.js";
import { sameDimension } from "../units/dimension.js";
import { parseUnit } from "../units/unit.js";
import { splitValue } from "../units/value.js";
import type { RawCell } from "./grid.js";

/** A tolerance such as "±0.05" and a censored reading such as "<0.006" are values, though no plain numbers. */
const QUALIFIER = /^(?:[<>≤≥]=?|±|\+\/?[-−–])\s*/;
const BARE_NUMBER = /^[+-]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d+)?$|^-?Infinity$/;
const NUMBER_START = /^[+−–-]? ?[.,]?\d|^-?Infinity$/;

/** What programs put before a comment, and often before their header too. */
const COMMENT_MARK = /^(?:[#%!]+|\/\/)\s*(?=[^\s#%!/])/;

export function uncommented(text: string): string {
  return text.replace(COMMENT_MARK, "");
}

export function unqualified(text: string): string {
  return QUALIFIER.test(text) ? text.replace(QUALIFIER, "") : text;
}

export function isUnit(text: string): boolean {
  return unlessRefused(() => parseUnit(text)) !== undefined;
}

/** However each is spelt, as "um" and "µm". */
export function isSameUnit(oneText: string, otherText: string): boolean {
  const [one, other] = [parseUnit(oneText), parseUnit(otherText)];
  return (
    one.factor === other.factor &&
    one.offset === other.offset &&
    sameDimension(one.dimension, other.dimension)
  );
}

export function isBareNumber(cell: RawCell): boolean {
  return (
    typeof cell === "number" ||
    BARE_NUMBER.test(cell) ||
    (QUALIFIER.test(cell) && BARE_NUMBER.test(unqualified(cell)))
  );
}

/** A quick test, which a date, a time or "2a" passes too. */
export function startsAsNumber(cell: RawCell): boolean {
  return typeof cell === "number" || NUMBER_START.test(unqualified(cell));
}

/** A number, with or without a unit. */
export function isValue(cell: RawCell): boolean {
  if (isBareNumber(cell)) return true;
  const rest = startsAsNumber(cell) ? splitValue(unqualified(String(cell)))?.[1] : undefined;
  return rest !== undefined && isUnit(rest);
}

export function isComment(cells: RawCell[]): boolean {
  const [first] = cells;
  if (typeof first !== "string" || (first[0] !== "#" && first[0] !== "%")) return false;
  return /^#(\s|$)|^%+ \S/.test(first) && cells.every((cell, index) => index === 0 || cell === "");
}
