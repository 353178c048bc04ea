import Papa from "papaparse";
import { lineAt } from "../decode-text.js";
import { quoted, refuseFile } from "../mistakes.js";
import { alignedGrids } from "./aligned-grid.js";
import { isUnit } from "./cell-kinds.js";
import { type Grid, HEAD_ROWS, isEmptyRow, type RawCell } from "./grid.js";
import { findHeader, type HeaderChoice, type Vocabulary, withoutComments } from "./header.js";

/** In the order of how surely each marks a column: a comma may also be a decimal mark, or come before a unit. */
const DELIMITERS = ["\t", ";", "|", ","];
/** For a file of one column. */
const NO_DELIMITER = "\x1f";
const HEAD_CHARACTERS = 262_144;
const DECIMAL_COMMA = /^[<>≤≥=+−-]*\d+,\d+(?:e[+-]?\d+)?$/i;

/** The apostrophe that keeps a spreadsheet from running a text as a formula is no part of the text. */
function cleanCell(cell: string): string {
  const text = cell.trim();
  return text[0] === "'" && /^'+[=+\-@]/.test(text) ? text.slice(1) : text;
}

/** The part in which the header is looked for. The lines above a stated one are emptied, and keep their numbers. */
function startOf(text: string, { header }: Vocabulary): string {
  let offset = 0;
  let line = 1;
  for (; typeof header === "number" && line < header && offset < text.length; line++) {
    offset = text.indexOf("\n", offset) + 1 || text.length;
  }
  return "\n".repeat(line - 1) + text.slice(offset, offset + HEAD_CHARACTERS);
}

function headOf(start: string, delimiter: string, vocabulary: Vocabulary): RawCell[][] {
  const { data } = Papa.parse<string[]>(start, { delimiter, newline: "\n" });
  const rows = data.map((cells) => cells.map(cleanCell)).filter((cells) => !isEmptyRow(cells));
  return withoutComments(rows, vocabulary).slice(0, HEAD_ROWS);
}

/** "Bore, mm" over "40,02" is one column, not two. */
function isOneColumnWithUnit([header, ...rows]: string[][], text: string): boolean {
  const isFractionOrNone = (cells: string[]): boolean => cells.length === 1 || /^\d*(e|$)/i.test(cells[1]);
  return (
    header.length === 2 &&
    header[1] !== "" &&
    isUnit(header[1]) &&
    text.includes(`${header[0]}, ${header[1]}`) &&
    rows.every((cells) => isFractionOrNone(cells) && (cells.length === 1 || !cells[0].includes("."))) &&
    !/\d, \d/.test(text)
  );
}

function delimitedGrid(text: string, file: string, delimiter: string, vocabulary: Vocabulary): Grid {
  return {
    delimiter: delimiter === NO_DELIMITER ? undefined : delimiter,
    head: headOf(startOf(text, vocabulary), delimiter, vocabulary),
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
  const start = startOf(text, vocabulary);
  const judged = (grid: Grid): { grid: Grid } & HeaderChoice => ({
    grid,
    ...findHeader(grid.head, vocabulary),
  });
  const delimited = DELIMITERS.filter((mark) => start.includes(mark))
    .map((mark) => judged(delimitedGrid(text, file, mark, vocabulary)))
    .filter(({ grid: { head, delimiter }, row, nameCount }) => {
      if (!(head[row]?.length > 1)) return false;
      return (
        delimiter !== "," || nameCount >= 2 || !isOneColumnWithUnit(head.slice(row) as string[][], start)
      );
    });
  if (delimited.length === 1 && delimited[0].nameCount > 1) return delimited[0].grid;
  const single = judged(delimitedGrid(text, file, NO_DELIMITER, vocabulary));
  const aligned = alignedGrids(text, start, file, vocabulary).map(judged);
  // Where no header is known, a refusal should still list the right ones.
  const score = ({ nameCount, valueRows, width }: HeaderChoice): number =>
    nameCount > 0 ? nameCount : Number(valueRows > 0 && width > 1) / 2;
  // "x (m)  force (N)" is no single header, though it starts with a name and ends in a bracket.
  const isSeveral = /[\])] +[^\s[(]/.test(String(single.grid.head[single.row]));
  const candidates = [...delimited, ...(isSeveral ? [...aligned, single] : [single, ...aligned])];
  return candidates.reduce((best, next) => (score(next) > score(best) ? next : best)).grid;
}

/** With no header to judge by, the surest mark that splits the first row is the delimiter. */
function headerlessGrid(text: string, file: string, vocabulary: Vocabulary): Grid {
  const single = delimitedGrid(text, file, NO_DELIMITER, vocabulary);
  const grids = DELIMITERS.map((mark) => delimitedGrid(text, file, mark, vocabulary));
  const split = grids.find(({ head }) => head[0]?.length > 1);
  const words = single.head.flatMap(([line]) => String(line).split(" "));
  const mayBeDecimals = words.every((word) => !word.includes(",") || DECIMAL_COMMA.test(word));
  if (split && (split.delimiter !== "," || !mayBeDecimals)) return split;
  const [aligned] = alignedGrids(text, startOf(text, vocabulary), file, vocabulary);
  if (aligned || !split?.head.every((cells) => cells.length > 1)) return aligned ?? single;
  if (vocabulary.namesOf(["1", "2"])[1] !== undefined) return split;
  const cause = `${quoted(String(single.head[0]))} is ambiguous: the comma may separate columns or decimals`;
  return refuseFile(file, cause, 'Add the first line "sep=," for two columns, or "sep=;" for one.');
}

/** CSV or TSV, however it is delimited, or columns aligned with spaces. */
export function textGrid(content: string, file: string, vocabulary: Vocabulary): Grid {
  // Excel's own hint. The line is emptied, not removed, so that the others keep their numbers.
  const [hint = "", stated] = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(content) ?? [];
  const text = content.slice(hint.length, content.endsWith("\x1a") ? -1 : undefined);
  if (stated) return delimitedGrid(text, file, stated, vocabulary);
  return (vocabulary.header === "none" ? headerlessGrid : chooseGrid)(text, file, vocabulary);
}
