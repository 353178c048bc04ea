import { StudyError } from "../mistakes.js";
import { type Grid, HEAD_ROWS, isEmptyRow, type RawCell, refuseFile } from "./grid.js";
import { findHeader, type Vocabulary } from "./header.js";
import { checkWorkbookSize } from "./workbook-size.js";
import { listParts, unpack } from "./zip.js";

interface Sheet {
  sheet: string;
  data: unknown[][];
}

function rawCell(value: unknown): RawCell {
  if (typeof value === "number") return value;
  if (value instanceof Date) return value.toJSON()?.replace(/T00:00:00\.000Z$|\.000Z$|Z$/, "") ?? "";
  return String(value ?? "").trim();
}

async function readSheets(bytes: Uint8Array, file: string): Promise<Sheet[]> {
  try {
    await checkWorkbookSize(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), file);
    // This entry unpacks by the archive's directory, as the check does; the one for Node does not.
    const { default: readWorkbook } = await import("read-excel-file/universal");
    return await readWorkbook(new Uint8Array(bytes).buffer);
  } catch (error) {
    if (error instanceof StudyError) throw error;
    return refuseFile(
      file,
      "this is not an xlsx workbook, or it is damaged",
      "Save it again as xlsx or CSV.",
    );
  }
}

/** Whether any cell style shows a number as a percentage: the built-in formats 9 and 10, or one with a bare "%". */
async function hasPercentFormat(bytes: Uint8Array): Promise<boolean> {
  const styles = listParts(Buffer.from(bytes)).find(({ name }) => name.endsWith("styles.xml"));
  let text = "";
  for await (const piece of styles ? unpack(styles) : []) text += piece.toString("latin1");
  const inUse = new Set(/<cellXfs.*<\/cellXfs>/s.exec(text)?.[0].match(/numFmtId="\d+"/g));
  const custom = text.match(/<numFmt [^>]*(?<!\\|&quot;)%[^>]*>/g) ?? [];
  const percentFormats = [
    'numFmtId="9"',
    'numFmtId="10"',
    ...custom.map((tag) => /numFmtId="\d+"/.exec(tag)?.[0]),
  ];
  return percentFormats.some((id) => id !== undefined && inUse.has(id));
}

function sheetGrid({ sheet, data }: Sheet, isOnlySheet: boolean): Grid {
  const head: RawCell[][] = [];
  for (let row = 0; row < data.length && head.length < HEAD_ROWS; row++) {
    const cells = data[row].map(rawCell);
    if (!isEmptyRow(cells)) head.push(cells);
  }
  return {
    sheet: isOnlySheet ? undefined : sheet,
    head,
    forEachRow(visit) {
      for (const [row, values] of data.entries()) {
        const cells = values.map(rawCell);
        if (!isEmptyRow(cells)) visit(cells, row + 1);
      }
    },
  };
}

export interface WorkbookOptions {
  /** The name of the sheet to read. */
  sheet?: string;
  /** Takes a whole sentence, which names the file. */
  warn?: (warning: string) => void;
}

/** The sheet asked for, or the first of the sheets whose header has the most names. */
export async function workbookGrid(
  bytes: Uint8Array,
  file: string,
  vocabulary: Vocabulary,
  options: WorkbookOptions = {},
): Promise<Grid> {
  const sheets = (await readSheets(bytes, file)).filter(
    ({ sheet, data }) => data.length > 0 && sheet === (options.sheet ?? sheet),
  );
  if (sheets.length === 0) refuseFile(file, "the workbook is empty");
  const grids = sheets.map((sheet) => sheetGrid(sheet, sheets.length === 1));
  const nameCounts = grids.map((grid) => findHeader(grid.head, vocabulary).nameCount);
  const grid = grids[nameCounts.indexOf(Math.max(...nameCounts))];
  return { ...grid, hasPercentFormat: await hasPercentFormat(bytes) };
}
