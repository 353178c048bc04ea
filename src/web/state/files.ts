// Files into the page, and out of it.
import { zipSync } from "fflate";
import { LIMITS } from "../../problem/limits.js";
import { decodeText } from "../../study/decode-text.js";
import { type Attachments, fromBase64, type StudyFile, stemOf, toBase64 } from "../study-file.js";
import type { ResultFile } from "../workers/protocol.js";

const STUDY_FILE = /\.(ya?ml|json)$/i;

export interface OpenedFiles {
  study?: StudyFile;
  attachments: Attachments;
}

async function bytesOf(file: File, most: number): Promise<Uint8Array> {
  if (file.size > most) throw new Error(`${file.name} is larger than the limit of ${most / 1e6} MB.`);
  return new Uint8Array(await file.arrayBuffer());
}

/** A file is a study by its extension, and else a table. */
export async function readFiles(files: File[]): Promise<OpenedFiles> {
  const [study, second] = files.filter(({ name }) => STUDY_FILE.test(name));
  if (second) throw new Error(`Open one study at a time: ${study.name} or ${second.name}.`);
  const attachments: Attachments = {};
  for (const file of files.filter((each) => each !== study))
    attachments[file.name] = toBase64(await bytesOf(file, LIMITS.tableBytes));
  if (!study) return { attachments };
  const text = decodeText(await bytesOf(study, LIMITS.studyBytes), { file: study.name });
  return { study: { fileName: study.name, text, attachments }, attachments };
}

export function download({ name, content }: ResultFile): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  // The browser may ask where to save before it reads.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}

/** The study first, and then what the command needs beside it. */
export function filesOfStudy({ fileName, text, attachments }: StudyFile): ResultFile[] {
  const others = Object.entries(attachments).map(([name, content]) => ({
    name,
    content: new Blob([fromBase64(content)]),
  }));
  return [{ name: fileName, content: new Blob([text]) }, ...others];
}

/** The study as it was run, with its results where the command would put them. */
export async function archiveOf(study: StudyFile, results: ResultFile[]): Promise<ResultFile> {
  const stem = stemOf(study.fileName);
  const placed = results.map(({ name, content }) => ({ name: `results/${stem}/${name}`, content }));
  const entries: Record<string, Uint8Array> = {};
  for (const { name, content } of [...filesOfStudy(study), ...placed]) {
    const inside = name.split(/[/\\]/).filter((part) => !/^\.*$/.test(part));
    entries[inside.join("/")] = new Uint8Array(await content.arrayBuffer());
  }
  // Not compressed, which would hold up the page.
  return { name: `${stem}.zip`, content: new Blob([zipSync(entries, { level: 0 }) as BlobPart]) };
}
