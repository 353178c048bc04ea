// What a problem holds when it is stored or sent. The compiler ties each part to its type in problem.ts.

import * as z from "zod";
import { OPERATIONS, type OperationName } from "../numeric/operations.js";
import { DISTRIBUTIONS, type DistributionName } from "../numeric/probability/distributions.js";
import { LIMITS } from "./limits.js";
import type { Formula, Problem } from "./problem.js";
import { recordedSlots, sourcesOf } from "./queries.js";
import { storedTableSource } from "./table-model/stored.js";

/** The same type with every optional field present, so that a schema cannot leave one out unnoticed. */
type Whole<T> = T extends Map<unknown, unknown> | ArrayBufferView
  ? T
  : T extends readonly (infer Item)[]
    ? Whole<Item>[]
    : T extends object
      ? { [Key in keyof T]-?: Whole<NonNullable<T[Key]>> }
      : T;

/** `storing<T>()(schema)` compiles only if the schema has exactly the fields and cases of T. */
export function storing<T>() {
  return <Stored extends T>(
    schema: z.ZodType<Stored> &
      ([Whole<Stored>, T] extends [Whole<T>, Stored] ? unknown : "lacks a field or case"),
  ): z.ZodType<T> => schema;
}

/** Unlike zod's own, it takes NaN and the infinities. */
export const anyNumber = z.custom<number>((value) => typeof value === "number");

const index = z.int().min(0);
const unit = z.object({ text: z.string(), factor: anyNumber, offset: anyNumber });

const formula: z.ZodType<Formula> = z.lazy(() =>
  z.discriminatedUnion("op", [
    z.object({ op: z.literal("number"), value: anyNumber }),
    z.object({ op: z.literal("slot"), slot: index }),
    z.object({ op: z.literal("lookup"), table: z.array(z.tuple([index, anyNumber])), word: formula }),
    z.object({
      op: z.enum(Object.keys(OPERATIONS) as OperationName[]),
      operands: z.array(formula).min(1).max(3),
    }),
  ]),
);

const domain = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("continuous"), min: anyNumber, max: anyNumber, isLog: z.boolean().optional() }),
  z.object({ kind: z.literal("stepped"), min: anyNumber, step: anyNumber, count: anyNumber }),
  z.object({ kind: z.literal("listed"), values: z.array(anyNumber), isRange: z.boolean().optional() }),
]);

const tolerance = z.object({
  nominal: index,
  upper: index,
  lower: index,
  cpk: index.optional(),
  meanShift: index.optional(),
  className: index.optional(),
});

const definition = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("constant"), value: anyNumber }),
  z.object({ kind: z.literal("variable"), domain, start: anyNumber.optional() }),
  z.object({
    kind: z.literal("uncertain"),
    distribution: z.enum(Object.keys(DISTRIBUTIONS) as DistributionName[]),
    args: z.array(index),
    measurements: z.array(anyNumber).optional(),
    fittedTo: z.array(anyNumber).optional(),
    tolerance: tolerance.optional(),
  }),
  z.object({
    kind: z.literal("drawn"),
    distribution: z.enum(Object.keys(DISTRIBUTIONS) as DistributionName[]),
    args: z.array(index),
    place: index,
    tolerance: tolerance.optional(),
  }),
  z.object({ kind: z.literal("formula"), formula }),
  z.object({ kind: z.literal("iso-limit"), side: z.enum(["upper", "lower"]), size: index, className: index }),
  z.object({ kind: z.literal("output"), call: index, output: z.string() }),
  z.object({
    kind: z.literal("statistic"),
    statistic: z.enum(["mean", "sd", "quantile", "probability", "lowest", "highest"]),
    of: index,
    level: anyNumber.optional(),
    invalidAs: z.literal([0, 1]).optional(),
  }),
  z.object({ kind: z.literal("invalid-share") }),
]);

const quantity = z.object({
  name: z.string(),
  section: z.enum(["parameters", "variables", "uncertain", "derived", "default", "model", "internal"]),
  type: z.enum(["number", "word", "condition"]),
  unit,
  definition,
  case: z.string().optional(),
});

const unitsByName = z.array(z.tuple([z.string(), unit]));

const textOutput = z.object({
  name: z.string(),
  file: z.string().optional(),
  after: z.string(),
  skip: index,
  last: z.boolean(),
});

export const storedSource = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("built-in"), name: z.string() }),
  z.object({ kind: z.literal("module"), path: z.string() }),
  storedTableSource,
  z.object({
    kind: z.literal("program"),
    command: z.array(z.string()),
    folder: z.string(),
    timeoutSeconds: anyNumber,
    inputUnits: unitsByName,
    outputUnits: unitsByName,
    templates: z.array(z.string()).optional(),
    textOutputs: z.array(textOutput).optional(),
  }),
]);

const range = z.object({
  min: anyNumber,
  max: anyNumber,
  excludesMin: z.boolean(),
  excludesMax: z.boolean(),
  whole: z.boolean(),
  reason: z.string(),
});

/** It becomes a key of the object that a model is given. */
const portName = z.string().refine((text) => text !== "__proto__");

const call = z.object({
  label: z.string(),
  source: storedSource,
  inputs: z.array(
    z.object({
      name: portName,
      slot: index.optional(),
      options: z.array(z.string()).readonly().optional(),
      range: range.optional(),
      optional: z.boolean().optional(),
    }),
  ),
  outputs: z.array(z.object({ name: portName, slot: index })).min(1),
});

const objective = z.discriminatedUnion("goal", [
  z.object({ goal: z.enum(["minimize", "maximize"]), slot: index }),
  z.object({ goal: z.literal("target"), slot: index, value: anyNumber, band: index.optional() }),
]);

const inequalities = z.array(
  z.object({ lesser: index, greater: index, strict: z.boolean(), limit: index, magnitude: index.optional() }),
);

const bound = z.object({
  quantity: index,
  limit: index,
  isLower: z.boolean(),
  strict: z.boolean(),
  isImplied: z.boolean().optional(),
});

const modelLimit = z.object({
  model: z.string(),
  name: z.string(),
  caution: z.string().optional(),
  needs: z.array(index).optional(),
});

const constraint = z.object({
  text: z.string(),
  name: z.string().optional(),
  allowed: anyNumber.optional(),
  modelLimit: modelLimit.optional(),
  inequalities,
  cases: z.array(z.object({ name: z.string(), inequalities })).optional(),
  perPart: inequalities.optional(),
  bounds: z.array(bound).optional(),
  unit,
  implicit: z.boolean().optional(),
});

const correlation = z.object({
  slots: z.array(index),
  factor: z.array(z.array(anyNumber)),
  pairings: z.array(z.object({ slots: z.array(index), ranks: z.array(z.array(index)) })).optional(),
});

/** Each quantity must come after those that it is computed from, and each slot must be some quantity's. */
function isInOrder(problem: Problem): boolean {
  const { quantities, calls, correlation } = problem;
  const ports = calls.flatMap(({ inputs, outputs }) => [...inputs, ...outputs].map(({ slot }) => slot ?? 0));
  const slots = [...recordedSlots(problem, true), ...ports, ...(correlation?.slots ?? [])];
  return (
    quantities.every(({ definition }) => definition.kind !== "output" || definition.call < calls.length) &&
    slots.every((slot) => slot < quantities.length) &&
    quantities.every((_, slot) => sourcesOf(problem, slot).every((source) => source < slot))
  );
}

export const storedProblem = storing<Problem>()(
  z.object({
    quantities: z.array(quantity),
    words: z.array(z.string()),
    calls: z.array(call),
    objectives: z.array(objective),
    constraints: z.array(constraint),
    waived: z.array(modelLimit).optional(),
    outputs: z.array(index),
    correlation: correlation.optional(),
    cases: z.array(z.object({ name: z.string(), share: anyNumber })).optional(),
    seed: index,
    innerSamples: index.max(LIMITS.innerSamples),
    keep: index.max(LIMITS.keep),
  }),
).refine(isInOrder, "its quantities are out of order");
