import { UNDECODED } from "../decode-text.js";
import { quoted, refuseFile } from "../mistakes.js";
import { isBareNumber, isValue, startsAsNumber, unqualified } from "./cell-kinds.js";
import { isEmptyRow, type RawCell } from "./grid.js";
import { leaveOut, REASONS } from "./left-out.js";
import { mayBeLabel, SummaryCheck, type SummaryKind, summaryKind } from "./summary-rows.js";
import { refuseUndecodedLeftOut } from "./undecoded.js";
import { headersFound, type UserTable } from "./user-table.js";

/** What most of a column's cells are. A `margin` has neither a header nor cells. */
export type Content = "numbers" | "text" | "margin";

/** A row that may be no data. What it is depends on the rows round it. */
interface DoubtfulRow {
  cells: RawCell[];
  line: number;
  /** Whether an empty line stands above it. */
  isSetApart: boolean;
  summary?: Summary;
}

interface Summary {
  kind: SummaryKind;
  label: string;
  /** The index of the label's column. */
  index: number;
}

/** More doubtful rows than this in a row are the table's own. */
const LONGEST_CLOSING = 1000;
const MOST_DOUBTS = 5;
const MOST_REMEMBERED = 1000;

/** Several words, a key with its colon, a rule, a tag or a closing word; not "n/a", "scrap" or "#DIV/0!". */
const PROSE = /^[^#=].*\s|:$|^[-=*_#~`]{3}|^[[<].*[\]>]$|^(?:end|eof|ende|koniec|done|finished|stop)\b/i;

/** As "90 mmm": a value with a slip in its unit, which must not pass for a note. */
const NUMBER_AND_WORD = /^[+−–-]?[\d.,]+ \S+$/;

/** Names that a load case or a grade may well have. */
function mayNameCase({ kind, label }: Summary): boolean {
  return ["min", "max", "range", "count"].includes(kind) || /^[a-z]$/i.test(label);
}

function isExtreme(summary?: Summary): summary is Summary {
  return summary?.kind === "min" || summary?.kind === "max";
}

/** Takes the rows under a header one by one, and keeps the data apart from notes and summaries. */
export class TableBody {
  private doubtful: DoubtfulRow[] = [];
  private lastLine?: number;
  private lineSpacing = Infinity;
  private doubts = 0;
  /** Texts that are known to be no summary's label. A column of materials has a few, a million times over. */
  private readonly plainWords = new Set<RawCell>();
  private readonly isNamed: boolean[];
  private readonly check: SummaryCheck;

  constructor(
    private readonly table: UserTable,
    private readonly contents: Content[],
  ) {
    this.isNamed = table.columns.map(({ name }) => name !== undefined);
    const numeric = table.columns.filter((_, index) => contents[index] === "numbers");
    const named = numeric.filter(({ name }) => name !== undefined);
    this.check = new SummaryCheck(named.length > 0 ? named : numeric);
  }

  add(cells: RawCell[], line: number): void {
    const step = line - (this.lastLine ?? -Infinity);
    const isSetApart = step > this.lineSpacing || (step > 1 && this.table.lines.length === 1);
    this.lineSpacing = Math.min(this.lineSpacing, step);
    this.lastLine = line;
    const summary = this.summaryIn(cells);
    if (summary || !this.isPlainData(cells)) {
      if (this.doubtful.length === LONGEST_CLOSING) this.settle(false);
      this.doubtful.push({ cells, line, isSetApart, summary });
      return;
    }
    if (this.doubtful.length > 0) this.settle(isSetApart);
    this.keep(cells, line);
  }

  /** Call it at a repeated header, and at the end of the file. */
  endBlock(): void {
    this.settle(true);
    this.check.startBlock();
    this.lastLine = undefined;
  }

  private kindOf(cell: RawCell): SummaryKind | undefined {
    if (!mayBeLabel(cell) || this.plainWords.has(cell)) return undefined;
    const kind = summaryKind(cell);
    if (!kind && this.plainWords.size < MOST_REMEMBERED) this.plainWords.add(cell);
    return kind;
  }

  private summaryIn(cells: RawCell[]): Summary | undefined {
    for (let index = 0; index < cells.length; index++) {
      const kind = this.kindOf(cells[index]);
      if (kind) return { kind, label: String(cells[index]), index };
    }
    return undefined;
  }

  private isPlainData(cells: RawCell[]): boolean {
    const first = cells.findIndex((cell) => cell !== "");
    const cell = cells[first];
    if (isBareNumber(cell)) return true;
    const fitsColumn = this.contents[first] === "text" ? !String(cell).endsWith(":") : startsAsNumber(cell);
    return fitsColumn && cells.some((each, index) => this.isNamed[index] && isValue(each));
  }

  /** `isClosing` where no data follow in its block; `isApart` where an empty line or a note stands above. */
  private isNote({ cells }: DoubtfulRow, isClosing: boolean, isApart: boolean): boolean {
    const first = cells.findIndex((cell) => cell !== "");
    const text = String(cells[first]);
    const isOutOfPlace = this.contents[first] !== "text";
    const isProse = PROSE.test(text);
    const namedCount = this.isNamed.filter(Boolean).length;
    const isOnlyInput = this.isNamed[first] && namedCount === 1;
    if (isValue(text) || (isOnlyInput && !isOutOfPlace) || (/^[#=]\w/.test(text) && !isProse)) return false;
    if (this.isNamed[first] && !isApart && NUMBER_AND_WORD.test(unqualified(text))) return false;
    if (isEmptyRow(cells.slice(first + 1))) {
      if (isClosing) return isProse || isApart || (isOutOfPlace && !this.isNamed[first]);
      return isProse && (isOutOfPlace || isApart) && this.isNamed.length > 1;
    }
    if (!isClosing || startsAsNumber(text)) return false;
    const numbered = cells.filter((_, index) => this.isNamed[index] && this.contents[index] === "numbers");
    const valueCount = numbered.filter(isValue).length;
    if (text.endsWith(":")) return isOutOfPlace || isApart || valueCount === 0;
    if (!isOutOfPlace)
      return isApart && !this.looksLikeData(cells, first) && this.contents.includes("numbers");
    if (this.isNamed[first] && valueCount > 0) return false;
    return (isApart && valueCount <= 1) || (isProse && valueCount === 0);
  }

  /** Whether a row has a cell for each name, or one after its `first` that suits its column. */
  private looksLikeData(cells: RawCell[], first: number): boolean {
    const suits = (cell: RawCell, index: number): boolean =>
      this.contents[index] === "numbers" ? startsAsNumber(cell) : this.isNamed[index] && cell !== "";
    const isFull = this.isNamed.every((isNamed, index) => !isNamed || (cells[index] ?? "") !== "");
    return isFull || cells.some((cell, index) => index > first && suits(cell, index));
  }

  /** Whether a row called Min or Max has what no summary would: a word that is read, or other numbers. */
  private isExtremeCase({ cells, summary }: DoubtfulRow): boolean {
    if (!isExtreme(summary)) return false;
    const isRead = (cell: RawCell, index: number): boolean =>
      this.isNamed[index] && index !== summary.index && cell !== "" && cell !== "-";
    if (this.contents[summary.index] !== "text" && this.table.lines.length === 0) return false;
    if (cells.some((cell, index) => isRead(cell, index) && this.contents[index] === "text")) return true;
    return cells.some(isRead) && !this.check.addsUp(summary.kind, cells);
  }

  /** Whether a row is a summary on its own evidence. */
  private isSummary({ cells, summary }: DoubtfulRow, isClosing: boolean, isApart: boolean): boolean {
    if (!summary) return false;
    const isOutOfPlace = this.contents[summary.index] !== "text";
    if (isOutOfPlace && (this.isNamed[summary.index] || !mayNameCase(summary))) return true;
    if (!isClosing && !isOutOfPlace && summary.kind !== "sum") return false;
    // A lone damaged character may be any of "Ø", "Σ" and "σ".
    const kinds: SummaryKind[] = summary.label === UNDECODED ? ["mean", "sum", "spread"] : [summary.kind];
    if (kinds.some((kind) => this.check.addsUp(kind, cells))) return true;
    if (mayNameCase(summary) || !isClosing || this.table.lines.length < 2) return false;
    return isApart || (summary.kind === "spread" && summary.label.length > 3) || summary.label === "σ";
  }

  /** A case called Max may well repeat the greatest values, so one called Min speaks for both. No case is a "Std dev". */
  private casesAmong(group: DoubtfulRow[], rows: DoubtfulRow[]): DoubtfulRow[] {
    const hasSpread = rows.some(({ summary }) => summary?.kind === "spread" && !mayNameCase(summary));
    if (hasSpread || !group.some((row) => this.isExtremeCase(row))) return [];
    return group.filter(({ summary }) => isExtreme(summary));
  }

  private settle(isClosing: boolean): void {
    const rows = this.doubtful;
    this.doubtful = [];
    // A label that comes again and again is a value of its column.
    const labels = rows.flatMap(({ summary }) => summary?.label ?? []);
    const mayBeSummaries = labels.length === 0 || new Set(labels).size * 2 > labels.length;
    let isApart = false;
    let summariesStart = rows.length;
    const cases = new Set<DoubtfulRow>();
    for (const [index, row] of rows.entries()) {
      isApart ||= row.isSetApart;
      if (mayBeSummaries && row.summary) {
        const gap = rows.findIndex((each, at) => at > index && (each.isSetApart || !each.summary));
        const group = rows.slice(index, gap < 0 ? undefined : gap);
        for (const each of this.casesAmong(group, rows)) cases.add(each);
        // One sure summary vouches for those beside it.
        const isSure = (each: DoubtfulRow): boolean =>
          !cases.has(each) && this.isSummary(each, isClosing, isApart);
        if (index < summariesStart && group.some(isSure)) summariesStart = index;
      }
      const followsSummary = index >= summariesStart;
      if (followsSummary && row.summary && !cases.has(row)) {
        refuseUndecodedLeftOut(this.table, row.cells, row.line, row.summary.index);
        leaveOut(this.table, REASONS.summary, row.line, [row.summary.label]);
      } else if (!cases.has(row) && this.isNote(row, isClosing, isApart || followsSummary)) {
        refuseUndecodedLeftOut(this.table, row.cells, row.line);
        leaveOut(this.table, REASONS.note, row.line, row.cells);
        isApart = true;
      } else {
        if (mayBeSummaries) this.warnOfDoubt(followsSummary ? { ...row, isSetApart: true } : row, isClosing);
        this.keep(row.cells, row.line);
      }
    }
    if (summariesStart < rows.length) this.check.startBlock();
  }

  /** The label of a row that is kept, if a reader might take the row for no data. */
  private oddLabel({ cells, summary, isSetApart }: DoubtfulRow, isClosing: boolean): string | undefined {
    if (summary && summary.label.length > 2) {
      const isAmongCases = mayNameCase(summary) || this.table.lines.length === 1;
      return isAmongCases && !isSetApart && this.contents[summary.index] === "text"
        ? undefined
        : summary.label;
    }
    const first = cells.findIndex((cell) => cell !== "");
    const isOutOfPlace = this.contents[first] !== "text" && !startsAsNumber(cells[first]);
    return isClosing && isOutOfPlace && !this.isNamed[first] ? String(cells[first]) : undefined;
  }

  private warnOfDoubt(row: DoubtfulRow, isClosing: boolean): void {
    const label = this.oddLabel(row, isClosing);
    if (label === undefined || ++this.doubts > MOST_DOUBTS) return;
    const subject = `The row ${quoted(label)} (line ${row.line}) of ${this.table.file}`;
    this.table.warnings.push(`${subject} is read as data. If it is a summary or a note, remove it.`);
  }

  /** Takes a row as data. */
  keep(cells: RawCell[], line: number): void {
    const { columns, lines } = this.table;
    if (cells.length > columns.length) this.refuseExtraCells(cells, line);
    for (let index = 0; index < columns.length; index++) columns[index].cells.push(cells[index] ?? "");
    lines.push(line);
  }

  private refuseExtraCells(cells: RawCell[], line: number): void {
    const { file, delimiter, columns } = this.table;
    const width = columns.findLastIndex((column) => column.header !== "") + 1;
    // Where no column is one of those looked for, that is the fault to report.
    if (isEmptyRow(cells.slice(width)) || !this.isNamed.includes(true)) return;
    const mayBeSplit = (cell: RawCell, index: number): boolean =>
      /^[+-]?\d+$/.test(String(cell)) && /^\d+(?![\d.])/.test(String(cells[index + 1]));
    const mend =
      delimiter === "," && cells.some(mayBeSplit)
        ? 'A decimal comma splits its cell: write "0.05", or separate the columns with semicolons.'
        : "Give each column a header.";
    const cause = `this row has ${cells.length} cells, and the header has ${columns.length}; ${headersFound(this.table)}`;
    refuseFile(file, cause, mend, line);
  }
}
