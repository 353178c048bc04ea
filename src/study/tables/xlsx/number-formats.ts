import { roundToDigits } from "../../../numeric/decimal.js";
import type { RawCell } from "../grid.js";

/** What a cell's format makes of its number. `hours` and `seconds` are durations, and `clock` is a time of day. */
export type NumberKind = "plain" | "percent" | "percent-sign" | "hours" | "seconds" | "clock" | "date";

const SECONDS_IN_DAY = 86_400;
/** Excel's numbers for 1 January 1970, in its two date systems. */
const UNIX_DAY = { from1900: 25_569, from1904: 24_107 };

/** ECMA-376 part 1, 18.8.30. Those from 27 to 36 and from 50 to 58 are East Asian. */
export function builtInKind(id: number): NumberKind {
  if (id === 9 || id === 10) return "percent";
  if (id >= 45 && id <= 47) return "seconds";
  if ((id >= 18 && id <= 21) || id === 32 || id === 33) return "clock";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "plain";
}

export function kindOfFormat(code: string): NumberKind {
  // Quoted and escaped text, padding, and brackets with a colour, a condition or a locale say nothing of the number.
  const [symbols] = code
    .replace(/"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|am\/pm/gi, "")
    .split(";");
  if (symbols.includes("%")) return "percent";
  if (/[0#?]/.test(symbols.replace(/s\]?[.,]0+/i, "s")) || !/[ymdhs]/i.test(symbols)) {
    return /"\s*%\s*"|\\%/.test(code) ? "percent-sign" : "plain";
  }
  if (/[yd]/i.test(symbols) || !/[hs[]/i.test(symbols)) return "date";
  if (/h/i.test(symbols) && !symbols.includes("[")) return "clock";
  return /s/i.test(symbols) ? "seconds" : "hours";
}

/** Excel keeps 15 digits, so what a product has beyond them is noise. */
function scaled(value: number, factor: number): number {
  return roundToDigits(value * factor, 15);
}

function isoDate(days: number): string {
  return new Date(Math.round(days * SECONDS_IN_DAY * 1000)).toJSON() ?? "#####";
}

export function shortDate(iso: string): string {
  return iso.replace(/T00:00:00(\.0+)?Z?$|\.0+Z?$|Z$/, "");
}

/** The cell as a CSV file would have it, but with all its digits. */
export function formattedCell(value: number, kind: NumberKind, isFrom1904: boolean): RawCell {
  switch (kind) {
    case "plain":
      return value;
    case "percent":
      return `${scaled(value, 100)}%`;
    case "percent-sign":
      return `${value}%`;
    case "hours":
      return `${scaled(value, 24)} h`;
    case "seconds":
      return `${Number((value * SECONDS_IN_DAY).toFixed(6))} s`;
    case "clock":
      return isoDate(value).replace(/^.*T|(\.000)?Z$/g, "");
    case "date":
      return shortDate(isoDate(value - (isFrom1904 ? UNIX_DAY.from1904 : UNIX_DAY.from1900)));
  }
}
