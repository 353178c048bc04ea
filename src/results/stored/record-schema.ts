// What record.bin holds in the current format. The compiler ties this to `RunRecord`, so a change to that type
// stops here: if earlier records do not fit it, raise the format, and add an upgrade to `UPGRADES`.

import * as z from "zod";
import { STORED_FINDINGS } from "../../findings/stored.js";
import { storedSource } from "../../problem/problem.js";
import { storedProblem } from "../../problem/schema.js";
import type { Declaration } from "../../study/own-models/declaration.js";
import { isMapping } from "../../study/shape-issues.js";
import type { RunRecord } from "../run-record.js";
import { upgradeFormat1 } from "./format-1.js";
import { upgradeFormat2 } from "./format-2.js";

/** Each takes a record from the format of its place, counted from 1, to the next. */
const UPGRADES: ((earlier: never) => unknown)[] = [upgradeFormat1, upgradeFormat2];

export const RECORD_FORMAT: number = UPGRADES.length + 1;

/** The same type with every optional field present, so that a schema cannot leave one out unnoticed. */
type Whole<T> = T extends Map<unknown, unknown> | ArrayBufferView
  ? T
  : T extends readonly (infer Item)[]
    ? Whole<Item>[]
    : T extends object
      ? { [Key in keyof T]-?: Whole<NonNullable<T[Key]>> }
      : T;

/** `storing<T>()(schema)` compiles only if the schema has exactly the fields and cases of T. */
function storing<T>() {
  return <Stored extends T>(
    schema: z.ZodType<Stored> &
      ([Whole<Stored>, T] extends [Whole<T>, Stored] ? unknown : "lacks a field or case"),
  ): z.ZodType<T> => schema;
}

const status = z.enum(["complete", "infeasible", "interrupted", "failed"]);
const counts = z.map(z.string(), z.int());

const study = z.object({
  name: z.string(),
  description: z.string().optional(),
  text: z.string(),
  overrides: z.array(z.tuple([z.string(), z.string()])),
  problem: storedProblem,
  // A declaration is only ever shown.
  models: z.array(z.object({ declaration: z.custom<Declaration>(isMapping), source: storedSource })),
  warnings: z.array(z.string()),
  chosenSteps: z
    .array(z.object({ driver: z.string(), description: z.string(), reason: z.string() }))
    .optional(),
});

const step = z.object({
  driver: z.string(),
  isSearch: z.boolean(),
  problem: storedProblem,
  evaluations: z.int(),
  planned: z.number().optional(),
  drawnFit: z.array(z.int()).optional(),
  fault: z.string().optional(),
  status,
  notes: z.object({ invalid: counts, cautions: counts }),
  warnings: z.array(z.object({ code: z.string(), text: z.string() })),
  failure: z.string().optional(),
  findings: z.array(z.union(Object.values(STORED_FINDINGS))),
});

const storedRecord = storing<RunRecord>()(z.object({ study, status, steps: z.array(step).min(1) }));

/** Brings a record of any format so far to the current one. Throws if it is not whole. */
export function upgrade(stored: unknown, format: number): RunRecord {
  const upgraded = UPGRADES.slice(format - 1).reduce((record, next) => next(record as never), stored);
  return storedRecord.parse(upgraded);
}
