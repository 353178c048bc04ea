/** Text, trimmed; or a workbook's number, which no decimal mark can make ambiguous. */
export type RawCell = string | number;

/** Of a text with bytes that are no character in its encoding: the first line with any. */
export interface Undecoded {
  line: number;
  encoding: string;
}

/** A file's cells before any is given a meaning. */
export interface Grid {
  /** Of a text file with several columns. */
  delimiter?: string;
  /** Of a workbook with several sheets. */
  sheet?: string;
  undecoded?: Undecoded;
  /** The first rows that are not empty, among which the header is looked for. They start at a stated header's line. */
  head: RawCell[][];
  /** Shows each row that is not empty, with its line in the file. */
  forEachRow(visit: (cells: RawCell[], line: number) => void): void;
}

export const HEAD_ROWS = 1000;

export function isEmptyRow(cells: RawCell[]): boolean {
  return cells.every((cell) => cell === "");
}
