import { deserialize } from "node:v8";
import type { CrashFinder } from "../../engine/crashes.js";
import { digestOf } from "../executors/digest.js";
import type { CheckpointLog } from "./log.js";
import { type StoredRow, toStoredRow } from "./stored-rows.js";

function finishedResult(log: CheckpointLog, key: string, crashes: CrashFinder): unknown {
  const results = log.peek(key).map((payload) => deserialize(payload));
  return results.find((result) => crashes.inResult(result).length === 0);
}

/** What a model answered for one row. Undefined for a task, whose result may differ from release to release. */
function answerOf(result: unknown): string | undefined {
  if ((result as Partial<StoredRow>).ms === undefined) return undefined;
  const { invalid, values } = toStoredRow(result as StoredRow);
  return digestOf(invalid ?? values);
}

/**
 * Copies to `log` the finished jobs that only `older` holds. Copies nothing, and gives false, if the two differ
 * on a row: the model has then changed in a way that its files do not show.
 */
export function mergeLogs(log: CheckpointLog, older: CheckpointLog, crashes: CrashFinder): boolean {
  const missing: string[] = [];
  for (const key of older.keys) {
    const own = finishedResult(log, key, crashes);
    const other = own === undefined ? undefined : finishedResult(older, key, crashes);
    if (own === undefined) missing.push(key);
    else if (other !== undefined && answerOf(own) !== answerOf(other)) return false;
  }
  for (const key of missing) {
    for (const payload of older.peek(key)) log.append(key, payload);
  }
  log.flush();
  return true;
}
