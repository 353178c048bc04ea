import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { StudyError } from "../study/mistakes.js";
import type { RunRecord } from "./run-record.js";
import { type ArrayPlace, fromTaggedJson, type NumberArray, toTaggedJson } from "./tagged-json.js";

export const RECORD_FILE = "record.bin";
/** Where it goes if a file of the user's has the first name. */
const SECOND_NAME = "record.tribopt.bin";
const KIND = "tribopt run record";
/** Raise it with any change to `RunRecord` that an earlier record does not fit. */
export const RECORD_FORMAT = 1;
const NEWLINE = 10;
const LONGEST_HEADER = 65_536;

interface Header {
  kind: typeof KIND;
  format: number;
  /** Of the tribopt that made the run. */
  version: string;
  /** The length of all that follows the header's line. */
  bytes: number;
}

export interface StoredRun {
  record: RunRecord;
  version: string;
}

/** A line of header, a line of JSON, and then the columns as they lie in memory, which costs nothing to write. */
export function recordPieces({ record, version }: StoredRun): (string | Uint8Array)[] {
  const arrays: Uint8Array[] = [];
  let arrayBytes = 0;
  const place = (array: NumberArray): ArrayPlace => {
    const start = arrayBytes;
    arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    arrayBytes += array.byteLength;
    return { type: array instanceof Float64Array ? "f64" : "i32", start, length: array.length };
  };
  const json = `${toTaggedJson(record, place)}\n`;
  const bytes = Buffer.byteLength(json) + arrayBytes;
  const header: Header = { kind: KIND, format: RECORD_FORMAT, version, bytes };
  return [`${JSON.stringify(header)}\n`, json, ...arrays];
}

function refuse(file: string, cause: string, mend: string): never {
  throw new StudyError([{ file, cause, mend }]);
}

function headerOf(content: Buffer): Header | undefined {
  try {
    const header = JSON.parse(content.toString("utf8", 0, content.indexOf(NEWLINE)));
    return header.kind === KIND ? header : undefined;
  } catch {
    return undefined;
  }
}

function parseBody(body: Buffer): RunRecord {
  const jsonEnd = body.indexOf(NEWLINE);
  const fetch = ({ type, start, length }: ArrayPlace): NumberArray => {
    const array = type === "f64" ? new Float64Array(length) : new Int32Array(length);
    const from = jsonEnd + 1 + start;
    body.copy(new Uint8Array(array.buffer), 0, from, from + array.byteLength);
    return array;
  };
  return fromTaggedJson(body.toString("utf8", 0, jsonEnd), fetch) as RunRecord;
}

function recordIn(folder: string): string | undefined {
  const files = [SECOND_NAME, RECORD_FILE].map((name) => join(folder, name));
  return files.find((each) => existsSync(each) && statSync(each).isFile());
}

/** Undefined if the folder holds no record of tribopt's. */
export function recordFormatIn(folder: string): number | undefined {
  const file = recordIn(folder);
  if (!file) return undefined;
  const start = Buffer.alloc(LONGEST_HEADER);
  const descriptor = openSync(file, "r");
  readSync(descriptor, start);
  closeSync(descriptor);
  return headerOf(start)?.format;
}

function findRecord(folder: string): string {
  const mend = 'Name a folder that "tribopt run" wrote, such as results/NAME.';
  if (!existsSync(folder)) refuse(folder, "there is no such folder", mend);
  if (!statSync(folder).isDirectory()) refuse(folder, "this is a file, not a results folder", mend);
  const cause = `this folder has no ${RECORD_FILE}, which a report is drawn from`;
  return recordIn(folder) ?? refuse(folder, cause, `${mend} If it is one, run its study again.`);
}

/** Reads the record in a results folder. Throws a StudyError if there is none that this version can read. */
export function readRecord(folder: string): StoredRun {
  const file = findRecord(folder);
  const content = readFileSync(file);
  const damaged = (): never => refuse(file, "this file is damaged or cut short", "Run the study again.");
  const { format, version, bytes } = headerOf(content) ?? damaged();
  if (format !== RECORD_FORMAT) {
    const cause = `tribopt ${version} stored this run in format ${format}, and this one reads format ${RECORD_FORMAT}`;
    refuse(
      file,
      cause,
      format > RECORD_FORMAT ? "Update tribopt, or run the study again." : "Run the study again.",
    );
  }
  const body = content.subarray(content.indexOf(NEWLINE) + 1);
  if (body.length !== bytes) damaged();
  try {
    return { record: parseBody(body), version };
  } catch {
    return damaged();
  }
}
