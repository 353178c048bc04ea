// Writes the app, with a study and its tables in it if one is given.

import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { LIMITS } from "../../problem/limits.js";
import { decodeText } from "../../study/decode-text.js";
import { refuseFile } from "../../study/mistakes.js";
import { filesNamedIn, refuseUnlessStudy } from "../../study/outline.js";
import type { PackedStudy } from "../../web/study-file.js";
import { OPENED_STUDY_ID } from "../../web/study-file.js";
import { NODE_HOST } from "../host.js";
import { packageFile } from "./package-files.js";
import { readUserFile } from "./read-file.js";

const STUDY_TAG = `<script type="application/json" id="${OPENED_STUDY_ID}">`;

/** Its mistakes are left for the app to show, but whoever gets the app could not mend a missing table. */
async function withTables(file: string): Promise<PackedStudy> {
  const text = decodeText(await readUserFile(file, LIMITS.studyBytes), { file });
  refuseUnlessStudy(text, file);
  const onDisk = NODE_HOST.filesIn(dirname(resolve(file)));
  const attachments = new Map<string, string>();
  for (const { name } of filesNamedIn(text).filter(({ isTable }) => isTable)) {
    const { bytes } = await onDisk.read(name, LIMITS.tableBytes);
    attachments.set(name, Buffer.from(bytes).toString("base64"));
  }
  return { fileName: basename(file), text, attachments: Object.fromEntries(attachments) };
}

function isReplaceable(out: string): boolean {
  if (!existsSync(out)) return true;
  const stats = statSync(out);
  return stats.isFile() && (stats.size === 0 || readFileSync(out).includes(STUDY_TAG));
}

/** Gives the names of the tables that went into it. It replaces an earlier app, but no other file. */
export async function writeApp(out: string, studyFile?: string): Promise<string[]> {
  const mend = "Choose another file with --out.";
  if (!isReplaceable(out)) refuseFile(out, "this exists and is not the app, so it is left alone", mend);
  const study = studyFile === undefined ? null : await withTables(studyFile);
  const data = JSON.stringify(study).replaceAll("<", "\\u003c");
  const page = readFileSync(packageFile("dist/tribopt.html"), "utf8").replace(
    `${STUDY_TAG}null`,
    () => STUDY_TAG + data,
  );
  try {
    mkdirSync(dirname(resolve(out)), { recursive: true });
    writeFileSync(out, page);
  } catch (error) {
    refuseFile(out, `it cannot be written (${(error as Error).message})`, mend);
  }
  return Object.keys(study?.attachments ?? {});
}
