// How a checkpoint knows and holds one row of a slow model. Such a row must replay in every later release, so neither
// its key nor its content depends on how a problem numbers its quantities.
import type { CallRequest, CallResult } from "../../engine/model-call.js";
import { cautionsOf, invalidReason } from "../../engine/notes.js";
import { singleRow } from "../../engine/rows.js";
import { isMagnitude } from "../../problem/magnitudes.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { digestOf } from "../executors/digest.js";

const KEY_VERSION = 2;

export interface StoredRow {
  /** How long the model took. */
  ms: number;
  /** In SI, for the outputs that its key names. */
  values: number[];
  invalid?: string;
  cautions: string[];
}

export function rowKey({ calls }: Problem, { call, inputs, wanted }: CallRequest): string {
  const names = wanted.map((slot) => calls[call].outputs.find((output) => output.slot === slot)?.name);
  return digestOf([KEY_VERSION, call, inputs, names]);
}

/** The key of release 0.1.0: the job itself, whose slots did not count the quantities that allow for rounding. */
export function firstRowKey(problem: Problem, { count, call, inputs, wanted }: CallRequest): string {
  const { quantities } = problem;
  const addedBefore = (slot: Slot): number =>
    quantities.slice(0, slot).filter((_, each) => isMagnitude(problem, each)).length;
  const slots = wanted.map((slot) => slot - addedBefore(slot));
  return digestOf({ kind: "call", request: { count, call, inputs, wanted: slots } });
}

/** Also takes the rows of release 0.1.0, which stored the result as it was. */
export function toStoredRow(result: CallResult | StoredRow): StoredRow {
  if (!("rows" in result)) return result;
  const { ms, rows } = result;
  const values = [...rows.values.values()].map(([value]) => value);
  return { ms, values, invalid: invalidReason(rows.notes, 0), cautions: cautionsOf(rows.notes, 0) };
}

export function fromStoredRow({ ms, values, invalid, cautions }: StoredRow, wanted: Slot[]): CallResult {
  return { ms, rows: singleRow(wanted, values, invalid, cautions) };
}
