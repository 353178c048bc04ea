import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { dataFiles, type FinishedRun, finish, type OutputFile } from "../../results/finished-run.js";
import { VERSION } from "../../results/version.js";
import { drawRun } from "./draw-run.js";
import { lockFolder } from "./folder-lock.js";
import { readRecord } from "./record-file.js";
import { FileInUse } from "./replace-files.js";
import { MANIFEST_FILE, type Written, writeFiles, writeResults } from "./results-folder.js";

export interface SaveOptions {
  /** Whether to write the files for people too. By default it does. */
  report?: boolean;
}

const REPORT_FILE = /^charts\/|\.(html|xlsx)$/;

async function withReport(
  run: FinishedRun,
  version: string,
  write: (files: OutputFile[]) => Written,
  signal?: AbortSignal,
): Promise<Written> {
  const { files, warnings } = await drawRun(run, version, signal);
  const written = write(files);
  return { ...written, warnings: [...written.warnings, ...warnings] };
}

/** `inputs` are the files that the study reads, which no result may take the place of. */
export async function saveRun(
  run: FinishedRun,
  folder: string,
  { report = true, signal }: SaveOptions & { signal?: AbortSignal },
  inputs: string[] = [],
): Promise<Written> {
  const write = (forPeople: OutputFile[]): Written =>
    writeResults(folder, [...forPeople, ...dataFiles(run)], run.summary.status, inputs);
  if (!report) return write([]);
  try {
    return await withReport(run, VERSION, write, signal);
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
