import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { RECORD_FILE } from "../../results/finished-run.js";
import { parseRecord, recordHeader, type StoredRun } from "../../results/stored/record-bytes.js";
import { refuseFile } from "../../study/mistakes.js";

/** Where it goes if a file of the user's has the first name. */
const SECOND_NAME = "record.tribopt.bin";
const LONGEST_HEADER = 65_536;

/** The first bytes of a file, padded with zeros. */
export function readStart(file: string, length: number): Buffer {
  const start = Buffer.alloc(length);
  const descriptor = openSync(file, "r");
  readSync(descriptor, start);
  closeSync(descriptor);
  return start;
}

function recordIn(folder: string): string | undefined {
  const files = [SECOND_NAME, RECORD_FILE].map((name) => join(folder, name));
  return files.find((each) => existsSync(each) && statSync(each).isFile());
}

/** Undefined if the folder holds no record of tribopt's. */
export function recordFormatIn(folder: string): number | undefined {
  const file = recordIn(folder);
  return file === undefined ? undefined : recordHeader(readStart(file, LONGEST_HEADER))?.format;
}

/** Reads the record in a results folder. Throws a StudyError if there is none that this version can read. */
export function readRecord(folder: string): StoredRun {
  const mend = 'Name a folder that "tribopt run" wrote, such as results/NAME.';
  if (!existsSync(folder)) refuseFile(folder, "there is no such folder", mend);
  if (!statSync(folder).isDirectory()) refuseFile(folder, "this is a file, not a results folder", mend);
  const cause = `this folder has no ${RECORD_FILE}, which a report is drawn from`;
  const file = recordIn(folder) ?? refuseFile(folder, cause, `${mend} If it is one, run its study again.`);
  return parseRecord(readFileSync(file), file);
}
