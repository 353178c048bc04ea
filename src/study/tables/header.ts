import { Refusal } from "../mistakes.js";
import { parseUnit } from "../units/unit.js";
import { splitValue } from "../units/value.js";
import type { RawCell } from "./grid.js";

export interface Heading {
  label: string;
  unit?: string;
}

/** `name [unit]`, `Name (unit)`, `Name, unit` and `name / unit`. */
const HEADING_FORMS = [/^([^[]+)\[(.*)\]$/, /^([^(]+)\((.*)\)$/, /^([^,]+),(.+)$/, /^([^/]+) \/ (.+)$/];

export function splitHeading(cell: RawCell): Heading {
  const text = String(cell).replace(/\s+/g, " ");
  for (const form of HEADING_FORMS) {
    const [, label, unit] = form.exec(text) ?? [];
    if (label !== undefined) return { label: label.replace(/, ?$/, "").trim(), unit: unit.trim() };
  }
  return { label: text };
}

export function isUnit(text: string): boolean {
  try {
    parseUnit(text);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** "Radial clearance" and "radial_clearance" are both `radialClearance`. */
export function looseName(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\-\u200b\u00ad\ufeff]/g, "");
}

/** The names that a table's columns may have. */
export class Vocabulary {
  private readonly exact: Set<string>;
  private readonly loose = new Map<string, string[]>();

  constructor(names: Iterable<string>) {
    this.exact = new Set(names);
    for (const name of this.exact) {
      this.loose.set(looseName(name), [...(this.loose.get(looseName(name)) ?? []), name]);
    }
  }

  /** The name of each column that has one. Beside a column `t`, a column `T` is something else. */
  namesOf(header: RawCell[]): (string | undefined)[] {
    const labels = header.map((cell) => splitHeading(cell).label);
    const typed = new Set(labels);
    return labels.map((label, index) => {
      const whole = String(header[index]);
      if (this.exact.has(whole)) return whole;
      if (this.exact.has(label)) return label;
      const [name, rival] = this.loose.get(looseName(label)) ?? [];
      const isOtherSymbol = label.length <= 2 && typed.has(name);
      return rival === undefined && !isOtherSymbol ? name : undefined;
    });
  }
}

export interface HeaderChoice {
  /** Its index in the rows. */
  row: number;
  /** How many of its cells are names. */
  nameCount: number;
}

/** The first row with the most names, and among those the widest. What stands above it is a title. */
export function findHeader(rows: RawCell[][], vocabulary: Vocabulary): HeaderChoice {
  let best = { row: 0, nameCount: 0, width: 0 };
  for (const [row, cells] of rows.entries()) {
    // A column may be called "2", but a row of values is no header for holding a 2.
    const texts = cells.filter((cell) => cell !== "" && splitValue(String(cell))?.[1] !== "");
    const nameCount = new Set(vocabulary.namesOf(texts).filter((name) => name !== undefined)).size;
    const width = texts.length;
    const followsTitle = best.width <= 1 && width > best.width;
    if (nameCount > best.nameCount || (nameCount === best.nameCount && followsTitle)) {
      best = { row, nameCount, width };
    }
  }
  return best;
}

export function withoutBrackets(cell: RawCell): string {
  return String(cell).replace(/^\[(.*)\]$|^\(([^()]*)\)$/, "$1$2");
}

/** Whether the cells under the named columns are units, and not the first row of values. */
export function isUnitRow(cells: RawCell[]): boolean {
  const texts = cells.map(withoutBrackets).filter((text) => text !== "" && text !== "1");
  const hasValue = texts.some((text) => splitValue(text) !== undefined && !isUnit(text));
  return !hasValue && texts.some(isUnit);
}
