// Files into the page, and out of it.
import { LIMITS } from "../../problem/limits.js";
import { decodeText } from "../../study/decode-text.js";
import { refuseUnlessStudy } from "../../study/outline.js";
import type { Files } from "../study-file.js";
import { MOST_ARCHIVE_BYTES, workInArchive } from "./archive.js";
import { ARCHIVE, NO_TABLE, STUDY_FILE } from "./file-kinds.js";
import { newWork, type Work } from "./work.js";

export interface OpenedFiles {
  /** If a study was among them. */
  work?: Work;
  /** What the user should know about how it was opened. */
  remark?: string;
  /** By file name. */
  tables: Files;
}

/** A copy, since the browser refuses to read a file once that has changed on disk. */
async function bytesOf(file: File, most: number): Promise<Uint8Array<ArrayBuffer>> {
  if (file.size > most) throw new Error(`${file.name} is larger than the limit of ${most / 1e6} MB.`);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new Error(
      `${file.name} cannot be read. If it is a folder, open the files in it, or a zip file of it.`,
    );
  }
}

async function workIn(file: File): Promise<Omit<OpenedFiles, "tables">> {
  if (ARCHIVE.test(file.name)) return workInArchive(await bytesOf(file, MOST_ARCHIVE_BYTES), file.name);
  const text = decodeText(await bytesOf(file, LIMITS.studyBytes), { file: file.name });
  refuseUnlessStudy(text, file.name);
  return { work: newWork({ fileName: file.name, text, attachments: new Map() }) };
}

/** Takes all of the files, or throws. */
export async function readFiles(files: File[]): Promise<OpenedFiles> {
  const [study, second] = files.filter(({ name }) => STUDY_FILE.test(name) || ARCHIVE.test(name));
  if (second) throw new Error(`Open one study at a time: ${study.name} or ${second.name}.`);
  const tables: Files = new Map();
  for (const file of files.filter((each) => each !== study)) {
    if (NO_TABLE.test(file.name)) throw new Error(`${file.name} is neither a study nor a table.`);
    if (tables.has(file.name))
      throw new Error(`Two of the files are called ${file.name}. Open one at a time.`);
    tables.set(file.name, new Blob([await bytesOf(file, LIMITS.tableBytes)]));
  }
  return { ...(study && (await workIn(study))), tables };
}

export function download(name: string, content: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  // The browser may ask where to save before it reads.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}
