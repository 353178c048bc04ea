import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { refuseFile } from "../../study/mistakes.js";

const READ_FAULTS: Record<string, string | undefined> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "the file may not be read",
};

/** A pipe states no size, so it is read only as far as the limit. */
async function readPipe(file: string, mostBytes: number): Promise<Uint8Array | undefined> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of createReadStream(file)) {
    size += piece.length;
    if (size > mostBytes) return undefined;
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** The one way in which a user's file is read. Its size is checked before its content is. */
export async function readUserFile(file: string, mostBytes: number): Promise<Uint8Array> {
  try {
    const status = await stat(file);
    if (status.isFile() && status.size <= mostBytes) return await readFile(file);
    const piped = status.isFile() ? undefined : await readPipe(file, mostBytes);
    if (piped) return piped;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    refuseFile(file, READ_FAULTS[code] ?? `the file cannot be read: ${message}`);
  }
  refuseFile(file, `the file is larger than the limit of ${mostBytes / 1e6} MB`);
}
