import { unlessRefused } from "../mistakes.js";
import { sameDimension } from "../units/dimension.js";
import { parseUnit } from "../units/unit.js";
import { splitValue } from "../units/value.js";
import type { RawCell } from "./grid.js";

const BARE_NUMBER = /^[+-]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d+)?$|^-?Infinity$/;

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
  return typeof cell === "number" || BARE_NUMBER.test(cell);
}

/** A quick test, which a date, a time or "2a" passes too. */
export function startsAsNumber(cell: RawCell): boolean {
  return typeof cell === "number" || /^[+−–-]? ?[.,]?\d|^-?Infinity$/.test(cell);
}

/** A number, with or without a unit. */
export function isValue(cell: RawCell): boolean {
  if (isBareNumber(cell)) return true;
  const rest = startsAsNumber(cell) ? splitValue(String(cell))?.[1] : undefined;
  return rest !== undefined && isUnit(rest);
}

export function isComment(cells: RawCell[]): boolean {
  const [first] = cells;
  if (typeof first !== "string" || first[0] !== "#") return false;
  return /^#(\s|$)/.test(first) && cells.every((cell, index) => index === 0 || cell === "");
}
