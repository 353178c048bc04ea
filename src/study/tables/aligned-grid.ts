import { refuseFile } from "../mistakes.js";
import { isBareNumber, isComment, isUnit, startsAsNumber } from "./cell-kinds.js";
import { type Grid, HEAD_ROWS } from "./grid.js";
import { findHeader, type Vocabulary, withoutBrackets, withoutComments } from "./header.js";

/** Texts with two spaces or more between them. */
const PHRASES = /\S+(?: \S+)*/g;
/** The sign of a censored value, as in "< 0.006", is part of its word. */
const WORDS = /(?:[<>≤≥]=? )?\S+/g;
/** Words, each with the unit in brackets that follows it. */
const HEADINGS = /[^\s[(]+ ?(?:\[[^\]]*\]|\([^)]*\))|\S+/g;

interface Span {
  text: string;
  start: number;
  end: number;
}

interface Line {
  line: string;
  number: number;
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
  if (words.length === headings.length) {
    if (!isAligned || cellCount === words.length) return words;
    // A cell that fills its width leaves a single space before the next.
    const areNumbers = (phrase: string): boolean =>
      !phrase.includes(" ") || phrase.split(" ").every(isBareNumber);
    if (phrases.every(areNumbers) || placeUnder(headings, spansIn(line, WORDS))) return words;
  }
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
  lines: Line[],
  file: string,
  vocabulary: Vocabulary,
  pattern: RegExp,
): (Grid & { fullCount: number })[] {
  // Many programs write their header as a comment.
  const uncommented = (line: string): string => line.replace(/^[#%]/, " ");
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
    // "% N mm" is a row of units.
    if (isComment([line]) && !line.match(WORDS)?.every(isUnit)) return [line];
    return number < header.number ? (line.match(PHRASES) ?? []) : splitLine(line, headings, isAligned);
  }

  const head = lines.map(({ line, number }) => cellsOf(line, number) ?? [line]);
  // Otherwise it is one column, whose header has several words.
  const isFull = (cells: string[]): boolean => cells.length === headings.length && !cells.includes("");
  const fullCount = head.slice(vocabulary.header === "none" ? row : row + 1).filter(isFull).length;
  if (fullCount === 0) return [];
  const refuseLine = (number: number): never => {
    const cause = `this row does not have one cell for each of the ${headings.length} headers`;
    return refuseFile(file, cause, "Align its cells under their headers, or save the table as CSV.", number);
  };
  const forEachRow: Grid["forEachRow"] = (visit) =>
    forEachLine(text, (line, number) => visit(cellsOf(line, number) ?? refuseLine(number), number));
  return [{ delimiter: " ", head: withoutComments(head, vocabulary), forEachRow, fullCount }];
}

/** Where there is no header, the first row shows whether a single space parts two cells. */
function patternOf(line = ""): RegExp {
  const words = line.match(WORDS) ?? [];
  return words.every(startsAsNumber) || !(/\S {2}/.test(line) || words.some(isUnit)) ? WORDS : PHRASES;
}

/** The ways in which a text may be columns with spaces between them, the best fit first. `start` is its first part. */
export function alignedGrids(text: string, start: string, file: string, vocabulary: Vocabulary): Grid[] {
  const isHeaderless = vocabulary.header === "none";
  const lines: Line[] = [];
  forEachLine(start, (line, number) => {
    if (lines.length < HEAD_ROWS && !(isHeaderless && isComment([line]))) lines.push({ line, number });
  });
  return (isHeaderless ? [patternOf(lines[0]?.line)] : [PHRASES, HEADINGS])
    .flatMap((pattern) => alignedGrid(text, lines, file, vocabulary, pattern))
    .sort((one, other) => other.fullCount - one.fullCount);
}
