import { quoted, Refusal } from "../mistakes.js";
import { plainTypography } from "./typography.js";
import { NO_UNIT, parseUnit, type Unit } from "./unit.js";

/** A number and its unit, as typed. */
export interface TypedValue {
  number: number;
  unit: Unit;
}

/** Thousands set apart by a space, an apostrophe or "_", none of which can be a decimal mark. */
export const GROUPED_DIGITS = String.raw`\d{1,3}(?:[ '_]\d{3}(?!\d)){1,6}`;

/** "3/8" or "1 1/2", before inches only: elsewhere the stroke may divide by the unit too. */
const INCH_FRACTION = String.raw`(?:\d+[ -])?\d+/\d+(?= ?in(?:ch|ches)?$)`;
const POWER_OF_TEN = String.raw`10\^[+-]?\d+(?![\d.^])`;
const DIGITS = String.raw`(?:${GROUPED_DIGITS}(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)`;
const LEADING_NUMBER = new RegExp(
  String.raw`^[+-]? ?(?:${INCH_FRACTION}|${POWER_OF_TEN}|${DIGITS}(?:[eE][+-]?\d+| ?[*x] ?${POWER_OF_TEN})?)`,
);

/** Such as "10.000" or "10,000": ten thousand to some, and ten to others. */
export const GROUPED_COUNT = /^[1-9]\d{0,2}[.,]\d{3}$/;

const COMMA_OR_THOUSANDS = /(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,])/;

/** How to write a value so that it needs no comma. */
export function commaMend(typed: string): string {
  const text = typed.slice(0, 80);
  const [whole, decimal] = [text.replaceAll(",", ""), text.replace(",", ".")];
  if (COMMA_OR_THOUSANDS.test(text)) return `Write ${whole} or ${decimal}, whichever is meant.`;
  if (/^[^,.]*,[^,.]*$/.test(text)) return `Write ${decimal}.`;
  return "Write a point for the decimals, and no mark between thousands.";
}

/** Where a number has two marks, their order tells which is which: "1,234.5", "1.234,5", "1,000,000". */
function withoutThousands(text: string): string {
  if (/^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:,\d{3}|\.\d+)$/.test(text)) return text.replaceAll(",", "");
  if (/^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:\.\d{3}|,\d+)$/.test(text)) return text.replaceAll(".", "");
  return text;
}

function parseFraction(text: string): number {
  const [, sign, whole = "0", above, below] = /^([+-]?) ?(?:(\d+)[ -])?(\d+)\/(\d+)$/.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(whole) + Number(above) / Number(below));
}

/** Reads "0.05", "0,05", "1 000" or "1.2E+11", and refuses what two countries would read differently. */
export function parseNumber(text: string): number {
  const compact = text
    .replace(/[ '_]/g, "")
    .replace(/[*x]10\^/, "e")
    .replace("10^", "1e");
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text.replace(/^([+-]) /, "$1"))) {
    const cause = `${quoted(text)} is ambiguous: the comma may separate thousands or decimals`;
    throw new Refusal(cause, commaMend(compact));
  }
  const number = text.includes("/")
    ? parseFraction(text)
    : Number(withoutThousands(compact).replace(",", "."));
  if (Number.isNaN(number) || /,$/.test(text)) {
    throw new Refusal(
      `${quoted(text)} is not a number`,
      "Write one decimal mark, and none between thousands.",
    );
  }
  if (!Number.isFinite(number))
    throw new Refusal(`${quoted(text)} is too large a number`, "Check its exponent.");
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
