import { createInflateRaw } from "node:zlib";

// Offsets and signatures are those of PKWARE's APPNOTE.TXT, section 4.3.
const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_FIELD = 1;
const IN_ZIP64 = 0xffffffff;
const DEFLATED = 8;

export interface Part {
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

export function listParts(zip: Buffer): Part[] {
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

export function unpack({ isDeflated, packed }: Part): AsyncIterable<Buffer> | Buffer[] {
  return isDeflated ? createInflateRaw({ chunkSize: 1 << 18 }).end(packed) : [packed];
}
