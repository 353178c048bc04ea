import { createInflateRaw } from "node:zlib";
import { LIMITS } from "../limits.js";
import { refuseFile } from "./grid.js";

// Offsets and signatures are those of PKWARE's APPNOTE.TXT, section 4.3.
const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_FIELD = 1;
const IN_ZIP64 = 0xffffffff;
const DEFLATED = 8;

/** The reader fills every cell up to the last row and column in use. */
const MOST_CELLS = 50_000_000;

interface Part {
  name: string;
  isDeflated: boolean;
  packed: Buffer;
  /** As the archive states it. */
  size: number;
}

/** The sizes and offset of an entry. Those too large for it, or written so anyway, are in its ZIP64 field. */
function measuresOf(zip: Buffer, entry: number): number[] {
  const measures = [24, 20, 42].map((offset) => zip.readUInt32LE(entry + offset));
  if (!measures.includes(IN_ZIP64)) return measures;
  let field = entry + 46 + zip.readUInt16LE(entry + 28);
  while (zip.readUInt16LE(field) !== ZIP64_FIELD) field += 4 + zip.readUInt16LE(field + 2);
  let taken = 0;
  return measures.map((value) =>
    value === IN_ZIP64 ? Number(zip.readBigUInt64LE(field + 4 + 8 * taken++)) : value,
  );
}

function listParts(zip: Buffer): Part[] {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  let entry = zip.readUInt32LE(end + 16);
  if (entry === IN_ZIP64) entry = Number(zip.readBigUInt64LE(Number(zip.readBigUInt64LE(end - 12)) + 48));
  const parts: Part[] = [];
  while (zip.readUInt32LE(entry) === DIRECTORY_ENTRY) {
    const [size, packedSize, header] = measuresOf(zip, entry);
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((at) => zip.readUInt16LE(entry + at));
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    parts.push({
      name: zip.toString("utf8", entry + 46, entry + 46 + nameLength),
      isDeflated: zip.readUInt16LE(entry + 10) === DEFLATED,
      packed: zip.subarray(start, start + packedSize),
      size,
    });
    entry += 46 + nameLength + extraLength + commentLength;
  }
  return parts;
}

function unpack({ isDeflated, packed }: Part): AsyncIterable<Buffer> | Buffer[] {
  return isDeflated ? createInflateRaw({ chunkSize: 1 << 18 }).end(packed) : [packed];
}

function columnNumber(letters: string): number {
  let number = 0;
  for (const letter of letters) number = number * 26 + letter.charCodeAt(0) - 64;
  return number;
}

async function refuseSprawl(sheet: Part, file: string): Promise<void> {
  let [rows, columns] = [0, 0];
  let tail = "";
  for await (const piece of unpack(sheet)) {
    const text = tail + piece.toString("latin1");
    for (const [, letters, row] of text.matchAll(/c r="([A-Z]+)(\d+)"[^>/]{0,80}>/g)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(columns, columnNumber(letters));
    }
    tail = text.slice(-120);
  }
  if (rows * columns <= MOST_CELLS) return;
  const cause = `a sheet spans ${rows} rows and ${columns} columns, and the limit is ${MOST_CELLS / 1e6} million cells`;
  refuseFile(file, cause, "Delete the stray cells far below or beside the table.");
}

/** Refuses a workbook that is too large once unpacked, without ever holding it unpacked. */
export async function checkWorkbookSize(zip: Buffer, file: string): Promise<void> {
  const refuseSize = (): never =>
    refuseFile(file, `unpacked, the workbook is larger than the limit of ${LIMITS.tableBytes / 1e6} MB`);
  const parts = listParts(zip);
  if (parts.reduce((sum, part) => sum + part.size, 0) > LIMITS.tableBytes) refuseSize();
  // The stated sizes may be wrong.
  let size = 0;
  for (const part of parts) {
    for await (const piece of unpack(part)) {
      size += piece.length;
      if (size > LIMITS.tableBytes) refuseSize();
    }
  }
  for (const part of parts.filter(({ name }) => name.includes("worksheets/"))) await refuseSprawl(part, file);
}
