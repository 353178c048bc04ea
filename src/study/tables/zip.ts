import { Inflate } from "fflate";

// Offsets and signatures are those of PKWARE's APPNOTE.TXT, section 4.3.
const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_FIELD = 1;
const IN_ZIP64 = 0xffffffff;
const DEFLATED = 8;
/** Deflate packs at most 1032 bytes into one, so a piece unpacks to 17 MB at most. */
const PIECE_BYTES = 1 << 14;

export interface Part {
  name: string;
  isDeflated: boolean;
  packed: Uint8Array;
  /** As the archive states it. */
  size: number;
}

/** The sizes and offset of an entry. Those too large for it, or written so anyway, are in its ZIP64 field. */
function measuresOf(zip: DataView, entry: number): number[] {
  const measures = [24, 20, 42].map((offset) => zip.getUint32(entry + offset, true));
  if (!measures.includes(IN_ZIP64)) return measures;
  let field = entry + 46 + zip.getUint16(entry + 28, true);
  while (zip.getUint16(field, true) !== ZIP64_FIELD) field += 4 + zip.getUint16(field + 2, true);
  let taken = 0;
  return measures.map((value) =>
    value === IN_ZIP64 ? Number(zip.getBigUint64(field + 4 + 8 * taken++, true)) : value,
  );
}

/** Throws a RangeError if the archive is damaged. */
export function listParts(bytes: Uint8Array): Part[] {
  const zip = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = bytes.length - 22;
  while (zip.getUint32(end, true) !== END_OF_DIRECTORY) end--;
  let entry = zip.getUint32(end + 16, true);
  if (entry === IN_ZIP64)
    entry = Number(zip.getBigUint64(Number(zip.getBigUint64(end - 12, true)) + 48, true));
  const parts: Part[] = [];
  while (zip.getUint32(entry, true) === DIRECTORY_ENTRY) {
    const [size, packedSize, header] = measuresOf(zip, entry);
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((at) =>
      zip.getUint16(entry + at, true),
    );
    const start = header + 30 + zip.getUint16(header + 26, true) + zip.getUint16(header + 28, true);
    parts.push({
      name: new TextDecoder().decode(bytes.subarray(entry + 46, entry + 46 + nameLength)),
      isDeflated: zip.getUint16(entry + 10, true) === DEFLATED,
      packed: bytes.subarray(start, start + packedSize),
      size,
    });
    entry += 46 + nameLength + extraLength + commentLength;
  }
  return parts;
}

/** Shows a part piece by piece, so that it is never held whole. */
export function unpack({ isDeflated, packed }: Part, visit: (piece: Uint8Array) => void): void {
  const inflater = isDeflated ? new Inflate(visit) : undefined;
  for (let start = 0; start < packed.length; start += PIECE_BYTES) {
    const piece = packed.subarray(start, start + PIECE_BYTES);
    if (inflater) inflater.push(piece, start + PIECE_BYTES >= packed.length);
    else visit(piece);
  }
}
