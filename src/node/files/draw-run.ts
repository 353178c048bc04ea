import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { Report } from "../../report/draw-report.js";
import type { PageAssets } from "../../report/page/page.js";
import type { FinishedRun } from "../../results/finished-run.js";
import { recordPieces } from "../../results/stored/record-bytes.js";
import { packageFile } from "./package-files.js";

/** A report on more cells than this takes longer than someone who has pressed Ctrl-C will wait. */
const QUICKLY_DRAWN_CELLS = 250_000;

function pageAssets(): PageAssets {
  const [script, notices] = ["page.js", "page-notices.txt"].map((name) =>
    readFileSync(packageFile(`dist/${name}`), "utf8"),
  );
  return { script, notices, scriptDigest: createHash("sha256").update(script).digest("base64") };
}

/** Samples do not count, since a report holds only the first of them. */
function cellCount({ tables }: FinishedRun): number {
  const drawnWhole = tables.filter(({ name }) => !name.startsWith("samples"));
  return drawnWhole.flatMap(({ columns }) => columns).reduce((sum, { cells }) => sum + cells.length, 0);
}

async function drawOnThread({ record }: FinishedRun, version: string, signal: AbortSignal): Promise<Report> {
  signal.throwIfAborted();
  const stored = Buffer.concat(recordPieces({ record, version }).map((piece) => Buffer.from(piece)));
  const workerData = { stored, assets: pageAssets() };
  const thread = new Worker(packageFile("dist/report-thread.js"), { workerData, execArgv: [] });
  try {
    const [report] = await once(thread, "message", { signal });
    return report;
  } finally {
    await thread.terminate();
  }
}

/** The files for people. A large report is given up, with a rejection, as soon as `signal` is aborted. */
export async function drawRun(run: FinishedRun, version: string, signal?: AbortSignal): Promise<Report> {
  if (signal && cellCount(run) > QUICKLY_DRAWN_CELLS) {
    try {
      return await drawOnThread(run, version, signal);
    } catch {
      // A machine that starts no threads can still draw on this one.
      if (signal.aborted) throw new Error("it was interrupted");
    }
  }
  // Vega takes longer to load than most commands take to run.
  const { drawReport } = await import("../../report/draw-report.js");
  return drawReport({ ...run, version }, pageAssets());
}
