import { readFile, stat } from "node:fs/promises";
import { StudyError } from "./mistakes.js";

const READ_FAULTS: Record<string, string | undefined> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "the file may not be read",
};

/** The one way in which a user's file is read. Its size is checked before its content is. */
export async function readUserFile(file: string, mostBytes: number): Promise<Uint8Array> {
  try {
    const { size } = await stat(file);
    if (size <= mostBytes) return await readFile(file);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new StudyError([{ file, cause: READ_FAULTS[code] ?? `the file cannot be read: ${message}` }]);
  }
  throw new StudyError([{ file, cause: `the file is larger than the limit of ${mostBytes / 1e6} MB` }]);
}

function utf16Kind(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows by the zero half of each Latin letter.
  const zeroAt = bytes.subarray(0, 64).indexOf(0);
  if (zeroAt < 0) return undefined;
  return zeroAt % 2 === 1 ? "utf-16le" : "utf-16be";
}

/** UTF-8 or UTF-16, with or without a byte-order mark; failing those, Windows-1252. Lines end in "\n". */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(utf16Kind(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/\r\n?/g, "\n");
}
