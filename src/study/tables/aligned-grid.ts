import { refuseFile } from "../mistakes.js";
import { isComment, isUnit, startsAsNumber } from "./cell-kinds.js";
import { type Grid, HEAD_ROWS } from "./grid.js";
import { findHeader, type Vocabulary, withoutBrackets } from "./header.js";

/** Texts with two spaces or more between them. */
const PHRASES = /\S+(?: \S+)*/g;
const WORDS = /\S+/g;
/** Words, each with the unit in brackets that follows it. */
const HEADINGS = /[^\s[(]+ ?(?:\[[^\]]*\]|\([^)]*\))|\S+/g;

interface Span {
  text: string;
  start: number;
  end: number;
}

function spansIn(line: string, pattern: RegExp): Span[] {
  return Array.from(line.matchAll(pattern), ({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }));
}

/** Puts each text under the heading that it overlaps most, or is nearest to. Undefined if two share one. */
function placeUnder(headings: Span[], spans: Span[]): string[] | undefined {
  const cells = headings.map(() => "");
  for (const { text, start, end } of spans) {
    const overlaps = headings.map((heading) => Math.min(end, heading.end) - Math.max(start, heading.start));
    const index = overlaps.indexOf(Math.max(...overlaps));
    if (cells[index] !== "") return undefined;
    cells[index] = text;
  }
  return cells;
}

/** The cells of a line below the header; undefined where some are missing and nothing shows which. */
function splitLine(line: string, headings: Span[], isAligned: boolean): string[] | undefined {
  const phrases = line.match(PHRASES) ?? [];
  if (phrases.length === headings.length) return phrases;
  const words = line.match(WORDS) ?? [];
  const isCell = (word: string): boolean => startsAsNumber(word) || isUnit(withoutBrackets(word));
  const cellCount = words.filter(isCell).length;
  const isProse = cellCount * 2 < words.length || (cellCount * 2 === words.length && words.length > 2);
  if (isProse && phrases.length === 1) return phrases;
  if (words.length === headings.length && (!isAligned || cellCount === words.length)) return words;
  if (!isAligned) return words.length > headings.length ? words : undefined;
  const placed = placeUnder(headings, spansIn(line, PHRASES));
  return placed ?? (isProse || words.length > headings.length ? phrases : undefined);
}

function forEachLine(text: string, visit: (line: string, number: number) => void): void {
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    const line = text.slice(start, end).trimEnd();
    if (line !== "") visit(line, number);
    start = end;
  }
}

function alignedGrid(
  text: string,
  start: string,
  file: string,
  vocabulary: Vocabulary,
  pattern: RegExp,
): Grid[] {
  const lines: { line: string; number: number }[] = [];
  forEachLine(start, (line, number) => void (lines.length < HEAD_ROWS && lines.push({ line, number })));
  // Many programs write their header as a comment.
  const uncommented = (line: string): string => line.replace(/^#/, " ");
  const { row } = findHeader(
    lines.map(({ line }) => uncommented(line).match(pattern) ?? []),
    vocabulary,
  );
  const header = lines[row];
  const headings = header ? spansIn(uncommented(header.line), pattern) : [];
  if (headings.length < 2) return [];
  const isAligned = lines.slice(row, row + 3).some(({ line }) => /\S {2}/.test(line));

  function cellsOf(line: string, number: number): string[] | undefined {
    if (line === header.line) return headings.map((heading) => heading.text);
    if (isComment([line])) return [line];
    return number < header.number ? (line.match(PHRASES) ?? []) : splitLine(line, headings, isAligned);
  }

  const head = lines.map(({ line, number }) => cellsOf(line, number) ?? [line]);
  // Otherwise it is one column, whose header has several words.
  const isFull = (cells: string[]): boolean => cells.length === headings.length && !cells.includes("");
  if (!head.slice(row + 1).some(isFull)) return [];
  const refuseLine = (number: number): never => {
    const cause = `this row does not have one cell for each of the ${headings.length} headers`;
    return refuseFile(file, cause, "Align its cells under their headers, or save the table as CSV.", number);
  };
  const forEachRow: Grid["forEachRow"] = (visit) =>
    forEachLine(text, (line, number) => visit(cellsOf(line, number) ?? refuseLine(number), number));
  return [{ delimiter: " ", head, forEachRow }];
}

/** The ways in which a text may be columns with spaces between them. `start` is its first part. */
export function alignedGrids(text: string, start: string, file: string, vocabulary: Vocabulary): Grid[] {
  return [PHRASES, HEADINGS].flatMap((pattern) => alignedGrid(text, start, file, vocabulary, pattern));
}
