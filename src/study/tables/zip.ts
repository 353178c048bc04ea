// With zip.js and not fflate, which checks no CRC: a damaged table would then give wrong numbers.
import { type FileEntry, Uint8ArrayReader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";

/** A file in an archive. Unpacking it fails as soon as it outgrows its `uncompressedSize`. */
export type Part = FileEntry;

export async function listParts(bytes: Uint8Array): Promise<Part[]> {
  // Some writers of workbooks set other flags in a part's header than in the directory.
  const options = { checkCrc32: true, useWebWorkers: false, strictness: "tolerant" } as const;
  const entries = await new ZipReader(new Uint8ArrayReader(bytes), options).getEntries();
  return entries.filter((entry) => !entry.directory);
}

export function unpackedSize(parts: Part[]): number {
  return parts.reduce((sum, part) => sum + part.uncompressedSize, 0);
}

/** Shows a part's text piece by piece, so that it is never held whole. */
export async function unpackText(part: Part, visit: (piece: string) => void): Promise<void> {
  const decoder = new TextDecoder();
  await part.getData(
    new WritableStream({ write: (piece) => visit(decoder.decode(piece, { stream: true })) }),
  );
}
