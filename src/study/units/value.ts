import { quoted, Refusal } from "../mistakes.js";
import { plainTypography } from "./typography.js";
import { NO_UNIT, parseUnit, type Unit } from "./unit.js";

/** A number and its unit, as typed. */
export interface TypedValue {
  number: number;
  unit: Unit;
}

/** Digits with marks between them, thin or plain spaces between groups of three, and an exponent. */
const LEADING_NUMBER =
  /^[+-]? ?(?:\d{1,3}(?: \d{3})+(?!\d)(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d+|\*10\^[+-]?\d+)?/;

/** Reads "0.05", "0,05", "1 000" or "1.2E+11", and refuses what two countries would read differently. */
export function parseNumber(text: string): number {
  const compact = text.replaceAll(" ", "").replace("*10^", "e");
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(compact)) {
    const mend = `Write ${compact.replace(",", "")} or ${compact.replace(",", ".")}.`;
    throw new Refusal(`${quoted(text)} is ambiguous: the comma may separate thousands or decimals`, mend);
  }
  const number = Number(compact.replace(",", "."));
  if (Number.isNaN(number)) {
    throw new Refusal(
      `${quoted(text)} is not a number`,
      "Write one decimal mark, and none between thousands.",
    );
  }
  if (!Number.isFinite(number)) throw new Refusal(`${quoted(text)} is too large a number`);
  return number;
}

/** The number that a text starts with and what follows it, or undefined if it starts with no number. */
export function splitValue(typed: string): [number: string, rest: string] | undefined {
  const text = plainTypography(typed);
  const number = LEADING_NUMBER.exec(text)?.[0];
  return number === undefined ? undefined : [number, text.slice(number.length).trim()];
}

/** The one way in which a study, a flag or a cell becomes a number with a unit. */
export function parseValue(typed: string | number): TypedValue {
  if (typeof typed === "number") return { number: typed, unit: NO_UNIT };
  const parts = splitValue(typed);
  if (!parts)
    throw new Refusal(`${quoted(typed)} is not a number`, "Write a number and its unit, such as 40 mm.");
  return { number: parseNumber(parts[0]), unit: parseUnit(parts[1]) };
}
