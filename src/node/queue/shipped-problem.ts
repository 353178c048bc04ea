import * as z from "zod";
import { findBuiltInCode } from "../../models/index.js";
import type { ModelSource, Problem } from "../../problem/problem.js";
import { storedProblem } from "../../problem/schema.js";
import type { TableSource } from "../../problem/table-model/stored.js";
import { storedTableSource } from "../../problem/table-model/stored.js";
import { changedFile, type Fingerprint, fingerprintOf } from "../files/model-files.js";

/** On the queue, code is only described: it has no path or command that could be run. A table's fit is data, and goes whole. */
interface ShippedSource extends Fingerprint {
  kind: Exclude<ModelSource["kind"], "table">;
}

export function shipProblem(problem: Problem): unknown {
  const ship = (source: ModelSource): ShippedSource | TableSource =>
    source.kind === "table" ? source : { kind: source.kind, ...fingerprintOf(source) };
  return { ...problem, calls: problem.calls.map((call) => ({ ...call, source: ship(call.source) })) };
}

const shippedSource = z.strictObject({
  kind: z.enum(["built-in", "module", "program"]),
  identity: z.string(),
  files: z.array(z.tuple([z.string(), z.string()])),
});

const shippedCalls = z.looseObject({
  calls: z.array(
    z.looseObject({
      label: z.string(),
      source: z.discriminatedUnion("kind", [shippedSource, storedTableSource]),
    }),
  ),
});

function checked<T>(schema: z.ZodType<T>, data: unknown): T {
  const { data: sound, error } = schema.safeParse(data);
  if (!error) return sound;
  const [{ path, message }] = error.issues;
  throw new Error(`the problem on the queue is malformed at ${path.join(".") || "its top"}: ${message}`);
}

function findSource(shipped: ShippedSource, label: string, models: ModelSource[]): ModelSource {
  const { kind, identity, files } = shipped;
  if (kind === "built-in") {
    if (findBuiltInCode(identity)) return { kind, name: identity };
    throw new Error(`it has no built-in model ${label}`);
  }
  let difference: string | undefined;
  for (const source of models.filter((model) => model.kind === kind)) {
    const own = fingerprintOf(source);
    if (own.identity !== identity) continue;
    difference = changedFile(files, own.files);
    if (difference === undefined) return source;
  }
  if (difference) throw new Error(`its copy of ${difference} differs from the run's`);
  throw new Error(
    `it was not started with a study that names the ${kind} ${label}; add the study file to its command`,
  );
}

/** Checks a problem from the queue, and ties it to the worker's own `models`. Throws why it cannot be run. */
export function receiveProblem(shipped: unknown, models: ModelSource[]): Problem {
  const problem = checked(shippedCalls, shipped);
  const calls = problem.calls.map((call) => ({
    ...call,
    source: call.source.kind === "table" ? call.source : findSource(call.source, call.label, models),
  }));
  return checked(storedProblem, { ...problem, calls });
}
