// The entry point of a thread that draws one report.
import { parentPort, workerData } from "node:worker_threads";
import { drawReport } from "../../report/draw-report.js";
import type { PageAssets } from "../../report/page/page.js";
import { finish, RECORD_FILE } from "../../results/finished-run.js";
import { parseRecord } from "../../results/stored/record-bytes.js";

const { stored, assets } = workerData as { stored: Uint8Array; assets: PageAssets };
const { record, version } = parseRecord(stored, RECORD_FILE);
parentPort?.postMessage(await drawReport({ ...finish(record), version }, assets));
