import { csvPieces } from "../results/csv.js";
import { type OutputFile, SUMMARY_FILE, type Written, writeResults } from "../results/folder.js";
import { toJson } from "../results/json.js";
import type { RunRecord } from "../results/run-record.js";
import type { Summary } from "../results/summary-types.js";
import type { Table } from "../results/tables.js";

export interface FinishedRun {
  record: RunRecord;
  summary: Summary;
  tables: Table[];
}

export interface SaveOptions {
  /** Whether to write the files for people too. By default it does. */
  report?: boolean;
}

export async function saveRun(
  { summary, tables }: FinishedRun,
  folder: string,
  _options: SaveOptions,
): Promise<Written> {
  const files: OutputFile[] = [
    ...tables.map(({ name, columns }) => ({ name: `${name}.csv`, content: csvPieces(columns) })),
    { name: SUMMARY_FILE, content: [toJson(summary)] },
  ];
  return writeResults(folder, files, summary.status === "complete" || summary.status === "infeasible");
}
