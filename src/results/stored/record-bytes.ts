import { refuseFile } from "../../study/mistakes.js";
import type { RunRecord } from "../run-record.js";
import { RECORD_FORMAT, upgrade } from "./record-schema.js";
import { type ArrayPlace, fromTaggedJson, type NumberArray, toTaggedJson } from "./tagged-json.js";

const KIND = "tribopt run record";
const NEWLINE = 10;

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
  const json = new TextEncoder().encode(`${toTaggedJson(record, place)}\n`);
  const header: Header = { kind: KIND, format: RECORD_FORMAT, version, bytes: json.length + arrayBytes };
  return [`${JSON.stringify(header)}\n`, json, ...arrays];
}

function firstLine(content: Uint8Array): string {
  return new TextDecoder().decode(content.subarray(0, Math.max(0, content.indexOf(NEWLINE))));
}

function afterFirstLine(content: Uint8Array): Uint8Array {
  return content.subarray(content.indexOf(NEWLINE) + 1);
}

/** Undefined if these bytes do not start a record. */
export function recordHeader(content: Uint8Array): Header | undefined {
  try {
    const header = JSON.parse(firstLine(content));
    return header.kind === KIND && header.format >= 1 ? header : undefined;
  } catch {
    return undefined;
  }
}

function parseBody(body: Uint8Array): unknown {
  const columns = afterFirstLine(body);
  const fetch = ({ type, start, length }: ArrayPlace): NumberArray => {
    const array = type === "f64" ? new Float64Array(length) : new Int32Array(length);
    new Uint8Array(array.buffer).set(columns.subarray(start, start + array.byteLength));
    return array;
  };
  return fromTaggedJson(firstLine(body), fetch);
}

/** Throws a StudyError, placed at `file`, if this version cannot read it. */
export function parseRecord(content: Uint8Array, file: string): StoredRun {
  const refuseDamaged = (): never =>
    refuseFile(file, "this file is damaged or cut short", "Run the study again.");
  const { format, version, bytes } = recordHeader(content) ?? refuseDamaged();
  if (format > RECORD_FORMAT) {
    const cause = `tribopt ${version} stored this run in format ${format}, and this one reads up to format ${RECORD_FORMAT}`;
    refuseFile(file, cause, "Update tribopt, or run the study again.");
  }
  const body = afterFirstLine(content);
  if (body.length !== bytes) refuseDamaged();
  try {
    return { record: upgrade(parseBody(body), format), version };
  } catch {
    return refuseDamaged();
  }
}
