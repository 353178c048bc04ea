import { isFinished } from "../../findings/kind.js";
import type { Report } from "../../report/draw-report.js";
import type { PageAssets } from "../../report/page/page.js";
import { dataFiles, type FinishedRun, finish, REPORT_FILE } from "../../results/finished-run.js";
import { VERSION } from "../../results/version.js";
import { execute, type Progress } from "../../run/execute.js";
import { loadSource } from "../../run/load-study.js";
import type { Answer } from "../state/work.js";
import type { StudyFile } from "../study-file.js";
import type { HelperSource } from "./helpers.js";
import { WebHost } from "./host.js";

export type RunResult = Pick<Answer, "files" | "warnings" | "isFinished">;

/** What a run tells and asks the page. */
export interface RunListener extends HelperSource {
  onProgress(progress: Progress): void;
  onDrawing(): void;
}

const PROGRESS_INTERVAL_MS = 100;

async function reportOf(run: FinishedRun, assets: PageAssets): Promise<Report> {
  try {
    const { drawReport } = await import("../../report/draw-report.js");
    return await drawReport({ ...run, version: VERSION }, assets);
  } catch (error) {
    const warning = `The report could not be drawn (${error}). The data files can be saved all the same.`;
    return { files: [], warnings: [warning] };
  }
}

export async function runStudyFile(
  study: StudyFile,
  assets: PageAssets,
  page: RunListener,
  signal: AbortSignal,
): Promise<RunResult> {
  const host = new WebHost(study);
  let lastReport = 0;
  const onStep = (progress: Progress): void => {
    lastReport = performance.now();
    page.onProgress(progress);
  };
  const onProgress = (progress: Progress): void => {
    if (performance.now() - lastReport > PROGRESS_INTERVAL_MS) onStep(progress);
  };
  const loaded = await loadSource(host.source(), {});
  const { record } = await execute(loaded, host, { page, signal, onStep, onProgress });
  page.onDrawing();
  const run = finish(record);
  const drawn = await reportOf(run, assets);
  const files = new Map(
    [...drawn.files, ...dataFiles(run)].map(({ name, content }) => [
      name,
      new Blob([...content] as BlobPart[]),
    ]),
  );
  return {
    files,
    warnings: files.has(REPORT_FILE) ? [] : drawn.warnings,
    isFinished: isFinished(record.status),
  };
}
