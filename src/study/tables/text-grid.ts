import Papa from "papaparse";
import { lineAt } from "../decode-text.js";
import { refuseFile } from "../mistakes.js";
import { alignedGrids } from "./aligned-grid.js";
import { isComment, isUnit } from "./cell-kinds.js";
import { type Grid, HEAD_ROWS, isEmptyRow } from "./grid.js";
import { findHeader, type HeaderChoice, type Vocabulary } from "./header.js";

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

function delimitedGrid(text: string, file: string, delimiter: string): Grid {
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
          if (!isEmptyRow(cells)) visit(cells, line);
          line += lineAt(text, meta.cursor, cursor) - 1;
          cursor = meta.cursor;
        },
      });
    },
  };
}

/** The grid in which the header has the most names. Counting marks would be misled by decimal commas. */
function chooseGrid(text: string, file: string, vocabulary: Vocabulary): Grid {
  const start = text.slice(0, HEAD_CHARACTERS);
  const judged = (grid: Grid): { grid: Grid } & HeaderChoice => {
    const head = grid.head.filter((cells) => !isComment(cells));
    return { grid, ...findHeader(head, vocabulary) };
  };
  const delimited = DELIMITERS.filter((mark) => start.includes(mark))
    .map((mark) => judged(delimitedGrid(text, file, mark)))
    .filter(({ grid: { head, delimiter }, row, nameCount }) => {
      if (!(head[row]?.length > 1)) return false;
      return (
        delimiter !== "," || nameCount >= 2 || !isOneColumnWithUnit(head.slice(row) as string[][], start)
      );
    });
  if (delimited.length === 1 && delimited[0].nameCount > 1) return delimited[0].grid;
  const single = judged(delimitedGrid(text, file, NO_DELIMITER));
  const aligned = alignedGrids(text, start, file, vocabulary).map(judged);
  // Where no header is known, a refusal should still list the right ones.
  const score = ({ nameCount, valueRows, width }: HeaderChoice): number =>
    nameCount > 0 ? nameCount : Number(valueRows > 0 && width > 1) / 2;
  return [...delimited, single, ...aligned].reduce((best, next) => (score(next) > score(best) ? next : best))
    .grid;
}

/** CSV or TSV, however it is delimited, or columns aligned with spaces. */
export function textGrid(content: string, file: string, vocabulary: Vocabulary): Grid {
  // Excel's own hint. The line is emptied, not removed, so that the others keep their numbers.
  const [hint = "", stated] = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(content) ?? [];
  const text = content.slice(hint.length, content.endsWith("\x1a") ? -1 : undefined);
  return stated ? delimitedGrid(text, file, stated) : chooseGrid(text, file, vocabulary);
}
