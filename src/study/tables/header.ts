import { closest } from "../mistakes.js";
import { isBareNumber, isComment, isUnit, isValue, startsAsNumber, uncommented } from "./cell-kinds.js";
import type { RawCell } from "./grid.js";
import { summaryKind } from "./summary-rows.js";
import type { ColumnChoice, TableKeys } from "./table-keys.js";

export interface Heading {
  label: string;
  unit?: string;
}

/** `name [unit]`, `Name (unit)`, `Name, unit` and `name / unit`. */
const HEADING_FORMS = [/^([^[]+)\[(.*)\]$/, /^([^(]+)\((.*)\)$/, /^([^,]+),(.+)$/, /^([^/]+) \/ (.+)$/];
/** As in "Tol (+)" or "+ / -". A dash alone is the unit of a pure number. */
const ENDS_IN_SIGN = /[[(] ?(?:\+|±|\+ ?\/? ?[-−–]) ?[\])]$|\+ \/ [-−–]$/;

export function splitHeading(cell: RawCell): Heading {
  const text = String(cell).replace(/\s+/g, " ");
  for (const form of ENDS_IN_SIGN.test(text) ? [] : HEADING_FORMS) {
    const [, label, unit] = form.exec(text) ?? [];
    if (label !== undefined) return { label: label.replace(/, ?$/, "").trim(), unit: unit.trim() };
  }
  return { label: text };
}

/** A row's headings. Its other cells show that "Cd(f)" beside "Cd" has no unit, and that "% wear" is no comment. */
export function headingsOf(header: RawCell[]): Heading[] {
  const headings = header.map(splitHeading);
  const first = splitHeading(uncommented(String(header[0])));
  if (header.length > 0 && !headings.some(({ label }) => label === first.label)) headings[0] = first;
  if (new Set(headings.map(({ label }) => label)).size === headings.length) return headings;
  const isPlain = ({ unit }: Heading): boolean => unit === undefined || isUnit(unit);
  return headings.map((heading, index) => {
    if (heading.unit === undefined) return heading;
    const text = String(header[index]);
    const twins = headings.filter((other) => other !== heading && other.label === heading.label);
    const isArgument = /\S\(/.test(text) && twins.some(({ unit }) => unit === undefined);
    if (twins.length === 0 || (isPlain(heading) && !isArgument)) return heading;
    // Of "force (left)" and "force (right)", either may be the force.
    return { label: twins.some(isPlain) ? text : heading.label };
  });
}

/** "Radial clearance" and "radial_clearance" are both `radialClearance`. */
export function looseName(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\-\u200b\u00ad\ufeff]/g, "");
}

/** As `looseName`, but "+Tol", "-Tol", "±Tol" and "Tol" all differ. A hyphen within words is no sign. */
function signedName(text: string): string {
  const signed = text.replace(/\+ ?\/? ?[-−–]/g, "±").replace(/(?<!\p{L})[-−–]|[-−–](?!\p{L})/gu, "−");
  return looseName(signed).replace(/[()]|[.:]+$/g, "");
}

/** The name that a header is most likely a slip for, however either is spelt. */
export function closestName(typed: string, names: string[]): string | undefined {
  const loose = new Map(names.map((name) => [looseName(name), name]));
  return loose.get(closest(looseName(typed), loose.keys()) ?? "");
}

/** Where a typed header stands: as it is; else without the file's unit; else in another spelling. */
function indexesOf(typed: string, header: RawCell[], headings: Heading[]): number[] {
  const wanted = splitHeading(typed);
  const tests: ((cell: RawCell, index: number) => boolean)[] = [
    (cell) => String(cell) === typed,
    (_, index) => headings[index].label === typed,
    (cell) => looseName(String(cell)) === looseName(typed),
    (_, index) => {
      const { label, unit = wanted.unit } = headings[index];
      return looseName(label) === looseName(wanted.label) && unit === (wanted.unit ?? unit);
    },
  ];
  const test = tests.find((each) => header.some(each));
  return test ? [...header.keys()].filter((index) => test(header[index], index)) : [];
}

/** The names looked for, or for each of them the other headers that it usually has. */
export type SoughtNames = Iterable<string> | Record<string, readonly string[]>;

/** The names that a table's columns may have, and the `header` line, where a study says which has them. */
export class Vocabulary {
  private readonly exact: Set<string>;
  private readonly loose = new Map<string, string[]>();
  private readonly signed = new Map<string, string>();

  constructor(
    names: Iterable<string>,
    private readonly choices: ColumnChoice[] = [],
    usualHeaders = new Map<string, readonly string[]>(),
    readonly header?: TableKeys["header"],
  ) {
    this.exact = new Set(names);
    for (const name of this.exact) {
      const others = usualHeaders.get(name);
      if (others) for (const header of [name, ...others]) this.signed.set(signedName(header), name);
      else this.loose.set(looseName(name), [...(this.loose.get(looseName(name)) ?? []), name]);
    }
  }

  /** The name of each column that has one. A name that `columns` gives to one header is no other's. */
  namesOf(header: RawCell[]): (string | undefined)[] {
    const headings = headingsOf(header);
    const names = this.ownNamesOf(header, headings).map((own) =>
      this.choices.some(({ name }) => name === own) ? undefined : own,
    );
    for (const choice of this.choices) {
      for (const index of indexesOf(choice.header, header, headings)) names[index] = choice.name;
    }
    return names;
  }

  private usualNameOf(header: string): string | undefined {
    return this.signed.size > 0 ? this.signed.get(signedName(header)) : undefined;
  }

  /** Beside a column `t`, a column `T` is something else. */
  private ownNamesOf(header: RawCell[], headings: Heading[]): (string | undefined)[] {
    const labels = headings.map(({ label }) => label);
    const typed = new Set(labels);
    return labels.map((label, index) => {
      const whole = String(header[index]);
      if (this.exact.has(whole)) return whole;
      const usual = this.usualNameOf(whole) ?? this.usualNameOf(label);
      if (usual !== undefined) return usual;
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
  /** How many of its cells are text. */
  width: number;
  /** How many rows of values follow it, after a row of units. None if it holds a value itself. */
  valueRows: number;
}

/** For each row: how many rows of values there are from it on, without a break. */
function valueRuns(rows: RawCell[][]): number[] {
  const runs = new Array<number>(rows.length + 2).fill(0);
  for (let row = rows.length - 1; row >= 0; row--) {
    if (rows[row].some(isValue) && !rows[row].some(summaryKind)) runs[row] = runs[row + 1] + 1;
  }
  return runs;
}

/** Of two rows with as many names, whether the upper is only a part of the title. */
function isTitleOf(upper: HeaderChoice, lower: HeaderChoice): boolean {
  if (upper.valueRows === 0 && lower.valueRows > 0 && lower.width >= upper.width) return true;
  return lower.width > upper.width && (upper.width <= 1 || lower.valueRows > upper.valueRows);
}

/** Comments stay where one of them must be the header: the study says so, or the values start right below them. */
export function withoutComments(head: RawCell[][], { header }: Vocabulary): RawCell[][] {
  const start = head.findIndex((cells) => !isComment(cells));
  const mayHoldHeader = header === undefined && head[start]?.every(isValue);
  const keptCount = mayHoldHeader ? start : Number(typeof header === "number");
  return head.filter((cells, row) => row < keptCount || !isComment(cells));
}

/** The first row with the most names, unless a wider one heads more values. What stands above it is a title. */
export function findHeader(rows: RawCell[][], vocabulary: Vocabulary): HeaderChoice {
  const runs = valueRuns(rows);
  let best: HeaderChoice = { row: 0, nameCount: 0, width: 0, valueRows: 0 };
  for (const [row, cells] of rows.entries()) {
    if (row > 0 && vocabulary.header !== undefined) break;
    // A column may be called "2", but a row of values is no header for holding a 2.
    const texts = cells.filter((cell) => cell !== "" && !isBareNumber(cell));
    if (texts.length === 0 || (best.width > 0 && cells.join() === rows[best.row].join())) continue;
    const nameCount = new Set(vocabulary.namesOf(texts).filter((name) => name !== undefined)).size;
    // Below "F [kN], s [m]", the row "F, s" is the header, though it reads as units too.
    const hasUnitRow = isUnitRow(rows[row + 1] ?? []) && !texts.some((text) => splitHeading(text).unit);
    const valueRows = cells.some(isValue) ? 0 : runs[row + 1] || (hasUnitRow ? runs[row + 2] : 0);
    const choice = { row, nameCount, width: texts.length, valueRows };
    if (nameCount > best.nameCount || (nameCount === best.nameCount && isTitleOf(best, choice)))
      best = choice;
  }
  return best;
}

export function withoutBrackets(cell: RawCell): string {
  return uncommented(String(cell)).replace(/^\[(.*)\]$|^\(([^()]*)\)$/, "$1$2");
}

/** Whether the cells under the named columns are units, and not the first row of values. */
export function isUnitRow(cells: RawCell[]): boolean {
  const texts = cells.map(withoutBrackets).filter((text) => text !== "" && text !== "1");
  const hasValue = texts.some((text) => startsAsNumber(text) && !isUnit(text));
  return !hasValue && texts.some(isUnit);
}
