// What people are told, before it is set as lines in a terminal, as a card in the report, or as rows of a sheet.

import type { Check } from "../verdict/grade.js";
import type { Cell } from "./cells.js";
import type { Interval } from "./figures.js";
import { formatCell } from "./format.js";

/** A value in its unit. The report keeps all its digits in a tooltip. */
export interface Amount {
  cell: Cell;
  unit?: string;
  digits?: number;
}

export type Phrase = (string | Amount)[];

export interface Entry {
  term: string;
  value: Phrase;
  /** What the term is to the study, such as "minimized". */
  role?: Phrase;
  remark?: Phrase;
  /** The verdict on it. */
  check?: Check;
  /** It was chosen, and not computed. */
  isChosen?: boolean;
  /** The length of its bar, from 0 to 1. */
  bar?: number;
}

export interface Passage {
  heading: string;
  /** The one figure that answers the heading. */
  headline?: string;
  /** Continues the heading, or the headline. */
  note?: string;
  entries?: Entry[];
  lines?: string[];
  /** Lines to be copied as they are. */
  code?: string[];
  /** The first row is its header. */
  table?: string[][];
  /**
   * On the report's first screen it is a card, if it is the run's last passage on this topic. Without a topic it
   * stands with its step's charts.
   */
  topic?: string;
  /** It is the answer itself, and no remark on it. */
  isLead?: boolean;
  /** For what the other medium shows better in its own way. */
  only?: "terminal" | "report";
}

export function textOf(phrase: Phrase = []): string {
  const show = (part: Phrase[number]): string =>
    typeof part === "string" ? part : formatCell(part.cell, part.unit, part.digits);
  return phrase.map(show).join("");
}

export interface SheetBlock {
  headers: string[];
  rows: (Cell | undefined)[][];
}

export const INTERVAL_HEADERS: readonly string[] = ["95 % low", "95 % high"];

export function cellsOf(interval?: Interval): Cell[] {
  return interval ? [interval.value, interval.low, interval.high] : [];
}
