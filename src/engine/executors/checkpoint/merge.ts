import { deserialize } from "node:v8";
import { invalidReason } from "../../notes.js";
import type { CrashFinder } from "../crashes.js";
import { digestOf } from "../digest.js";
import type { CallResult } from "../model-call.js";
import type { Journal } from "./journal.js";

function finishedResult(journal: Journal, key: string, crashes: CrashFinder): unknown {
  const results = journal.peek(key).map((payload) => deserialize(payload));
  return results.find((result) => crashes.inResult(result).length === 0);
}

/** What a model answered for one row. Undefined for a task, whose result may differ from release to release. */
function answerOf(result: unknown): string | undefined {
  const { rows, ms } = result as Partial<CallResult>;
  return rows && ms !== undefined ? digestOf(invalidReason(rows.notes, 0) ?? rows.values) : undefined;
}

/**
 * Copies to `journal` the finished jobs that only `older` holds. Copies nothing, and gives false, if the two differ
 * on a row: the model has then changed in a way that its files do not show.
 */
export function mergeJournals(journal: Journal, older: Journal, crashes: CrashFinder): boolean {
  const missing: string[] = [];
  for (const key of older.keys) {
    const own = finishedResult(journal, key, crashes);
    const other = own === undefined ? undefined : finishedResult(older, key, crashes);
    if (own === undefined) missing.push(key);
    else if (other !== undefined && answerOf(own) !== answerOf(other)) return false;
  }
  for (const key of missing) {
    for (const payload of older.peek(key)) journal.append(key, payload);
  }
  journal.flush();
  return true;
}
