import * as z from "zod";
import { findBuiltInModel } from "../../../models/index.js";
import { DISTRIBUTIONS } from "../../../numeric/distributions.js";
import { OPERATIONS } from "../../../numeric/operations.js";
import { LIMITS } from "../../../study/limits.js";
import { changedFile, type ModelPrint, printOfModel } from "../../../study/own-models/model-files.js";
import type { ModelSource, Problem } from "../../../study/problem.js";
import { sourcesOf } from "../../../study/problem-queries.js";

/** On the queue a model is only described. It holds no path or command, so there is none that could be run. */
interface ShippedSource extends ModelPrint {
  kind: ModelSource["kind"];
}

export function shipProblem(problem: Problem): unknown {
  const ship = (source: ModelSource): ShippedSource => ({ kind: source.kind, ...printOfModel(source) });
  return { ...problem, calls: problem.calls.map((call) => ({ ...call, source: ship(call.source) })) };
}

/** Checks all that selects code or enters generated code. The other fields are only ever read as data. */
function problemSchema(slotCount: number): z.ZodType {
  const slot = z.int().min(0).lt(slotCount);
  const number = z.custom<number>((value) => typeof value === "number");
  const index = z.int().min(0);
  const formula: z.ZodType = z.lazy(() =>
    z.discriminatedUnion("op", [
      z.object({ op: z.literal("number"), value: number }),
      z.object({ op: z.literal("slot"), slot }),
      z.object({ op: z.literal("lookup"), table: z.array(z.tuple([index, number])), word: formula }),
      z.object({ op: z.enum(Object.keys(OPERATIONS)), operands: z.array(formula).min(1).max(3) }),
    ]),
  );
  const domain = z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("continuous"), min: number, max: number }),
    z.object({ kind: z.literal("stepped"), min: number, step: number, count: number }),
    z.object({ kind: z.literal("listed"), values: z.array(number) }),
  ]);
  const definition = z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("constant"), value: number }),
    z.object({ kind: z.literal("variable"), domain, start: number.optional() }),
    z.object({
      kind: z.literal("uncertain"),
      distribution: z.enum(Object.keys(DISTRIBUTIONS)),
      args: z.array(slot),
    }),
    z.object({ kind: z.literal("formula"), formula }),
    z.object({ kind: z.literal("iso-limit"), side: z.enum(["upper", "lower"]), size: slot, className: slot }),
    z.object({ kind: z.literal("output"), call: index, output: z.string() }),
    z.object({ kind: z.literal("statistic"), statistic: z.string(), of: slot, level: number.optional() }),
    z.object({ kind: z.literal("invalid-share") }),
  ]);
  const name = z.string().refine((text) => text !== "__proto__");
  const range = z.object({ min: number, max: number, reason: z.string() });
  const call = z.object({
    label: z.string(),
    source: z.strictObject({
      kind: z.enum(["built-in", "module", "program"]),
      identity: z.string(),
      files: z.array(z.tuple([z.string(), z.string()])),
    }),
    inputs: z.array(
      z.object({
        name,
        slot: slot.optional(),
        options: z.array(z.string()).optional(),
        range: range.optional(),
      }),
    ),
    outputs: z.array(z.object({ name, slot })).min(1),
  });
  const inequality = z.object({ lesser: slot, greater: slot, limit: slot, strict: z.boolean() });
  return z.object({
    quantities: z.array(z.object({ name: z.string(), definition })),
    words: z.array(z.string()),
    calls: z.array(call),
    objectives: z.array(z.object({ goal: z.enum(["minimize", "maximize", "target"]), slot })),
    constraints: z.array(z.object({ inequalities: z.array(inequality) })),
    outputs: z.array(slot),
    correlation: z.object({ slots: z.array(slot), factor: z.array(z.array(number)) }).optional(),
    seed: index,
    innerSamples: index.max(LIMITS.innerSamples),
    keep: index.max(LIMITS.keep),
  });
}

function findSource(shipped: ShippedSource, label: string, models: ModelSource[]): ModelSource {
  const { kind, identity, files } = shipped;
  if (kind === "built-in") {
    if (findBuiltInModel(identity)) return { kind, name: identity };
    throw new Error(`it has no built-in model ${label}`);
  }
  let difference: string | undefined;
  for (const source of models.filter((model) => model.kind === kind)) {
    const own = printOfModel(source);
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
  const problem = shipped as Problem;
  const [issue] = problemSchema(problem?.quantities?.length ?? 0).safeParse(shipped).error?.issues ?? [];
  if (issue) throw new Error(`the problem on the queue is malformed at ${issue.path.join(".") || "its top"}`);
  for (const slot of problem.quantities.keys()) {
    if (sourcesOf(problem, slot).some((source) => source >= slot))
      throw new Error("the problem on the queue is malformed: its quantities are out of order");
  }
  const calls = problem.calls.map((call) => ({
    ...call,
    source: findSource(call.source as unknown as ShippedSource, call.label, models),
  }));
  return { ...problem, calls };
}
