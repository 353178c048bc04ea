import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { csvPieces } from "../results/csv.js";
import {
  MANIFEST_FILE,
  type OutputFile,
  SUMMARY_FILE,
  type Written,
  writeFiles,
  writeResults,
} from "../results/folder.js";
import { toJson } from "../results/json.js";
import { FileInUse } from "../results/replace-files.js";
import type { RunRecord } from "../results/run-record.js";
import { RECORD_FILE, readRecord, recordPieces } from "../results/stored-record.js";
import { summarise } from "../results/summary.js";
import type { Summary } from "../results/summary-types.js";
import { type Table, tabulate } from "../results/tables.js";
import { packageVersion } from "../study/package-files.js";
import { lockFolder } from "./folder-lock.js";

export interface FinishedRun {
  record: RunRecord;
  summary: Summary;
  tables: Table[];
}

export interface SaveOptions {
  /** Whether to write the files for people too. By default it does. */
  report?: boolean;
}

const REPORT_FILE = /^charts\/|\.(html|xlsx)$/;

export function finish(record: RunRecord): FinishedRun {
  const summary = summarise(record);
  return { record, summary, tables: tabulate(record, summary) };
}

function dataFiles({ record, summary, tables }: FinishedRun): OutputFile[] {
  return [
    ...tables.map(({ name, columns }) => ({ name: `${name}.csv`, content: csvPieces(columns) })),
    { name: RECORD_FILE, content: recordPieces({ record, version: packageVersion() }) },
    { name: SUMMARY_FILE, content: [toJson(summary)] },
  ];
}

async function withReport(
  run: FinishedRun,
  version: string,
  write: (files: OutputFile[]) => Written,
): Promise<Written> {
  // Vega takes longer to load than most commands take to run.
  const { drawReport } = await import("../report/draw-report.js");
  const { files, warnings } = await drawReport({ ...run, version });
  const written = write(files);
  return { ...written, warnings: [...written.warnings, ...warnings] };
}

/** `inputs` are the files that the study reads, which no result may take the place of. */
export async function saveRun(
  run: FinishedRun,
  folder: string,
  { report = true }: SaveOptions,
  inputs: string[] = [],
): Promise<Written> {
  const isFinished = run.summary.status === "complete" || run.summary.status === "infeasible";
  const write = (forPeople: OutputFile[]): Written =>
    writeResults(folder, [...forPeople, ...dataFiles(run)], isFinished, inputs);
  if (!report) return write([]);
  try {
    return await withReport(run, packageVersion(), write);
  } catch (error) {
    if (error instanceof FileInUse) throw error;
    const written = write([]);
    const cause = error instanceof Error ? error.message : String(error);
    const warning = `The report could not be drawn (${cause}). The data files are written all the same; "tribopt report ${written.folder}" tries again.`;
    return { ...written, warnings: [...written.warnings, warning] };
  }
}

/** Draws the files for people again from the record in a results folder, and leaves the data files as they are. */
export async function redrawReport(folder: string): Promise<Written> {
  const { record, version } = readRecord(folder);
  const run = finish(record);
  const manifest = join(folder, MANIFEST_FILE);
  const unlock = await lockFolder(folder);
  try {
    const hadManifest = existsSync(manifest);
    const write = (files: OutputFile[]): Written =>
      writeFiles(folder, files, { replaces: (name) => REPORT_FILE.test(name) });
    const written = await withReport(run, version, write);
    // Results that came by post have none. One that listed only the report would disown the data files.
    if (!hadManifest) rmSync(manifest);
    return written;
  } finally {
    unlock();
  }
}
