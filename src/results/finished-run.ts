import { csvPieces } from "./csv.js";
import { toJson } from "./json.js";
import type { RunRecord } from "./run-record.js";
import { recordPieces } from "./stored/record-bytes.js";
import { summarise } from "./summary.js";
import type { Summary } from "./summary-types.js";
import { type Table, tabulate } from "./tables.js";
import { VERSION } from "./version.js";

export const SUMMARY_FILE = "summary.json";
export const RECORD_FILE = "record.bin";
export const REPORT_FILE = "report.html";

/** A result file, by its path within the results folder, with "/" between the parts. */
export interface OutputFile {
  name: string;
  content: Iterable<string | Uint8Array>;
}

export interface FinishedRun {
  record: RunRecord;
  summary: Summary;
  tables: Table[];
}

export function finish(record: RunRecord): FinishedRun {
  return { record, summary: summarise(record), tables: tabulate(record) };
}

export function dataFiles({ record, summary, tables }: FinishedRun): OutputFile[] {
  return [
    ...tables.map(({ name, columns }) => ({ name: `${name}.csv`, content: csvPieces(columns) })),
    { name: RECORD_FILE, content: recordPieces({ record, version: VERSION }) },
    { name: SUMMARY_FILE, content: [toJson(summary)] },
  ];
}
