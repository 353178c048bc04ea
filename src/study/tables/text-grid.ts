import Papa from "papaparse";
import { type Grid, HEAD_ROWS, isEmptyRow, refuseFile } from "./grid.js";
import { findHeader, isUnit, type Vocabulary } from "./header.js";

/** In the order of how surely each marks a column: a comma may also be a decimal mark, or come before a unit. */
const DELIMITERS = ["\t", ";", "|", ","];
/** For a file of one column. */
const NO_DELIMITER = "\x1f";
const HEAD_CHARACTERS = 262_144;

/** The apostrophe that keeps a spreadsheet from running a text as a formula is no part of the text. */
function cleanCell(cell: string): string {
  const text = cell.trim();
  return text[0] === "'" && /^'+[=+\-@]/.test(text) ? text.slice(1) : text;
}

function isComment(cells: string[]): boolean {
  return /^#(\s|$)/.test(cells[0]) && isEmptyRow(cells.slice(1));
}

function headOf(text: string, delimiter: string): string[][] {
  const { data } = Papa.parse<string[]>(text.slice(0, HEAD_CHARACTERS), { delimiter, newline: "\n" });
  const rows = data.map((cells) => cells.map(cleanCell));
  return rows.filter((cells) => !isEmptyRow(cells) && !isComment(cells)).slice(0, HEAD_ROWS);
}

/** "Bore, mm" over "40,02" is one column, not two. */
function isOneColumnWithUnit([header, ...rows]: string[][], text: string): boolean {
  const isFractionOrNone = (cells: string[]): boolean => cells.length === 1 || /^\d+(e|$)/i.test(cells[1]);
  return (
    header.length === 2 &&
    header[1] !== "" &&
    isUnit(header[1]) &&
    text.includes(`${header[0]}, ${header[1]}`) &&
    rows.every((cells) => isFractionOrNone(cells) && (cells.length === 1 || !cells[0].includes("."))) &&
    !/\d, \d/.test(text)
  );
}

/** The delimiter under which the header has the most names. Counting marks would be misled by decimal commas. */
function chooseDelimiter(text: string, vocabulary: Vocabulary): string {
  const start = text.slice(0, HEAD_CHARACTERS);
  const candidates = [...DELIMITERS.filter((mark) => start.includes(mark)), NO_DELIMITER].flatMap(
    (delimiter) => {
      const head = headOf(start, delimiter);
      const { row, nameCount } = findHeader(head, vocabulary);
      const splits = head[row]?.length > 1;
      if (delimiter === NO_DELIMITER) return [{ delimiter, nameCount }];
      if (!splits || (delimiter === "," && nameCount < 2 && isOneColumnWithUnit(head.slice(row), start)))
        return [];
      return [{ delimiter, nameCount }];
    },
  );
  return candidates.reduce((best, next) => (next.nameCount > best.nameCount ? next : best)).delimiter;
}

function countLines(text: string, from: number, to: number): number {
  let count = 0;
  for (let at = text.indexOf("\n", from); at >= 0 && at < to; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** CSV or TSV, however it is delimited. */
export function textGrid(content: string, file: string, vocabulary: Vocabulary): Grid {
  // Excel's own hint. The line is emptied, not removed, so that the others keep their numbers.
  const [hint = "", stated] = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(content) ?? [];
  const text = content.slice(hint.length, content.endsWith("\x1a") ? -1 : undefined);
  const delimiter = stated ?? chooseDelimiter(text, vocabulary);
  return {
    delimiter: delimiter === NO_DELIMITER ? undefined : delimiter,
    head: headOf(text, delimiter),
    forEachRow(visit) {
      let line = 1;
      let cursor = 0;
      Papa.parse<string[]>(text, {
        delimiter,
        newline: "\n",
        // The fast mode splits the whole text into lines first, which doubles the memory.
        fastMode: false,
        step({ data, errors, meta }) {
          if (errors.length > 0) {
            const mend = 'Close it, and double each quotation mark inside a quoted cell: "a ""b"" c".';
            refuseFile(file, "a quotation mark is not closed where its cell ends", mend, line);
          }
          const cells = data.map(cleanCell);
          if (!isEmptyRow(cells) && !isComment(cells)) visit(cells, line);
          line += countLines(text, cursor, meta.cursor);
          cursor = meta.cursor;
        },
      });
    },
  };
}
