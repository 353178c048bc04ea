// Numbers and lists, as every message, answer and report writes them.

import { roundToDigits } from "../numeric/decimal.js";

/** For people: a few significant digits, and an exponent only where the number would be long. */
export function formatNumber(value: number, digits = 5): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "undefined" : String(value);
  const size = Math.abs(value);
  if (size >= 10 ** digits && size < 1e7) return value.toFixed(0);
  const rounded = roundToDigits(value, digits);
  return size !== 0 && (size < 1e-4 || size >= 1e7)
    ? rounded.toExponential().replace("e+", "e")
    : String(rounded);
}

export function formatPercent(share: number, places: number): string {
  return `${Number((100 * share).toFixed(places))} %`;
}

/** A percentage that never rounds to 0 or 100 unless it is. */
export function formatShare(share: number): string {
  const distance = Math.min(share, 1 - share);
  const needed = distance > 0 ? Math.ceil(-Math.log10(distance * 100)) + 1 : 0;
  return formatPercent(share, Math.min(Math.max(2, needed), 12));
}

/** Such as "20,000". */
export function formatCount(count: number): string {
  // Not toLocaleString, whose first call takes 20 ms.
  return count >= 1e15 ? formatNumber(count, 2) : String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as "1 row" or "20,000 rows". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Such as "a, b and c". */
export function listed(words: string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}

/** Such as "a, b and 7 more". `count` is that of all, of which `words` may be only the first. */
export function someOf(words: string[], most = 5, count = words.length): string {
  const shown = count > most + 1 ? words.slice(0, most) : words;
  return listed(shown.length < count ? [...shown, `${formatCount(count - shown.length)} more`] : shown);
}

/** Such as "line 4" or "lines 4, 7 and 9". */
export function listedLines(lines: number[]): string {
  return `${lines.length === 1 ? "line" : "lines"} ${someOf(lines.map(String), 8)}`;
}
