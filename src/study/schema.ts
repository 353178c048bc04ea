import * as z from "zod";
import type { MaterialProperty } from "../models/materials.js";
import { MATERIAL_PROPERTIES } from "../models/materials.js";
import { FAMILY_NAMES } from "../numeric/probability/families.js";
import { ARGUMENTS } from "../problem/distribution-arguments.js";
import { LIMITS } from "../problem/limits.js";
import { TABLE_KEYS, text } from "./tables/table-keys.js";

const STUDY_FORMAT = 1;

const scalar = z.union([z.string(), z.number(), z.boolean()], { error: "must be one value" });
export type Scalar = z.infer<typeof scalar>;

/** A whole number in a range, for a driver's keys too. */
export function wholeNumber(least: number, most: number = LIMITS.evaluations): z.ZodNumber {
  const top = most >= 1e7 ? most.toExponential().replace("+", "") : most;
  const error = `must be a whole number from ${least} ${most < Number.MAX_SAFE_INTEGER ? `to ${top}` : "up"}`;
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

function share(least: number): z.ZodNumber {
  const error = `must be a number from ${least} to 1`;
  return z.number({ error }).min(least, { error }).max(1, { error });
}

const variableSchema = z.strictObject({
  min: scalar.optional(),
  max: scalar.optional(),
  step: scalar.optional(),
  values: z.array(scalar).min(1, { error: "must hold at least one value" }).optional(),
  start: scalar.optional(),
  scale: z.enum(["linear", "log"]).optional(),
});

/** A key for each name, with one value. */
function scalars<Key extends string>(keys: readonly Key[]): z.ZodObject<Record<Key, typeof scalar>> {
  return z.object(Object.fromEntries(keys.map((key) => [key, scalar])) as Record<Key, typeof scalar>);
}

type ArgumentKeys<Name extends keyof typeof ARGUMENTS> = Record<
  (typeof ARGUMENTS)[Name][number],
  typeof scalar
>;

/** A distribution whose keys are its arguments. */
function withArguments<Name extends keyof typeof ARGUMENTS>(
  name: Name,
): z.ZodObject<{ distribution: z.ZodLiteral<Name> } & ArgumentKeys<Name>, z.core.$strict> {
  return z.strictObject({ distribution: z.literal(name), ...scalars(ARGUMENTS[name]).shape }) as never;
}

const condition = z.boolean({ error: "must be true or false" });

const toleranceKeys = {
  upper: scalar.optional(),
  lower: scalar.optional(),
  class: z.string().optional(),
  shape: z.enum(["normal", "uniform"]).optional(),
  cpk: scalar.optional(),
  inspected: condition.optional(),
  meanShift: scalar.optional(),
};

const uncertainSchema = z.discriminatedUnion("distribution", [
  withArguments("uniform"),
  withArguments("log-uniform"),
  withArguments("normal").partial({ min: true, max: true }),
  withArguments("lognormal"),
  withArguments("triangular"),
  withArguments("weibull"),
  withArguments("gumbel"),
  withArguments("exponential"),
  z.strictObject({
    distribution: z.literal("measured"),
    ...TABLE_KEYS,
    column: text,
    unit: text.optional(),
    fit: z.enum(FAMILY_NAMES).optional(),
    suspended: z
      .union([z.string(), z.boolean()], { error: 'must be a condition, such as status == "suspended"' })
      .optional(),
    paired: condition.optional(),
  }),
  z.strictObject({ distribution: z.literal("tolerance"), nominal: scalar, ...toleranceKeys }),
]);

export const stackRowSchema = z.strictObject({
  name: text.optional(),
  nominal: scalar.optional(),
  tolerance: scalar.optional(),
  direction: text.optional(),
  kind: z.enum(["size", "position", "runout"]).optional(),
  ...toleranceKeys,
  cost: scalar.optional(),
  finest: scalar.optional(),
  fixed: condition.optional(),
});

const stackSchema = z
  .strictObject({
    ...TABLE_KEYS,
    rows: z.array(stackRowSchema).min(1),
    generalTolerance: z.string(),
    unit: text,
  })
  .partial();

export const objectiveSchema = z.strictObject({
  maximize: z.string().optional(),
  minimize: z.string().optional(),
  target: z.string().optional(),
  value: scalar.optional(),
  within: scalar.optional(),
});

const comparison = z.string({ error: "must be a comparison" });

const requirementSchema = z.strictObject({
  name: text.optional(),
  require: comparison,
  for: scalar.optional(),
});

const materialSchema = z
  .object({
    from: text.optional(),
    source: text.optional(),
    ...scalars(Object.keys(MATERIAL_PROPERTIES) as MaterialProperty[]).partial().shape,
  })
  .catchall(scalar);

const textOutputSchema = z.strictObject({
  unit: text.nullable().optional(),
  file: z.string().optional(),
  after: text.optional(),
  skip: wholeNumber(0, 1_000_000).optional(),
  last: z.boolean().optional(),
});

export const programSchema = z.strictObject({
  command: z.array(text).min(1),
  templates: z.array(z.string()).optional(),
  inputs: z.record(z.string(), z.union([text.nullable(), z.array(z.string()).min(1)])),
  outputs: z.record(z.string(), z.union([text.nullable(), textOutputSchema])),
  timeout: scalar.optional(),
  limits: z.record(z.string(), comparison).optional(),
});

const unitsByName = z.record(z.string(), text.nullable());

export const tableModelSchema = z
  .strictObject({ table: z.string(), inputs: unitsByName, outputs: unitsByName, ...TABLE_KEYS })
  .omit({ file: true });

/** A built-in model or a module under `use`; or a program or a table, under `use` or in its place. */
const modelUseSchema = z.strictObject({
  use: z.union([z.string(), programSchema, tableModelSchema]).optional(),
  ...tableModelSchema.partial().shape,
  ...programSchema.partial().shape,
  with: z.record(z.string(), scalar).optional(),
});

const correlationSchema = z.strictObject({
  between: z.array(z.string()).length(2, { error: "must be two names" }),
  rank: share(-1),
});

/** The sections that give a meaning to each name, and the form of one entry. */
export const NAMED_SECTIONS = {
  parameters: scalar,
  variables: variableSchema,
  uncertain: uncertainSchema,
  stacks: stackSchema,
  derived: scalar,
  materials: materialSchema,
  models: modelUseSchema,
  units: text.nullable(),
};

/** The sections that are lists, and the form of one entry. */
export const LISTED_SECTIONS = {
  objectives: objectiveSchema,
  constraints: z.union([comparison, requirementSchema], { error: "must be a comparison" }),
  waive: z.string({ error: "must be a name" }),
  outputs: z.string({ error: "must be a name" }),
  correlations: correlationSchema,
};

/** One load case: its `share` of the duty, and its values by name. */
export const caseSchema = z.record(z.string(), scalar, {
  error: "must be names and values, such as { force: 60 N }",
});

export const caseTableSchema = z.strictObject(TABLE_KEYS);

/** The load cases by name, or the table that has them. */
export type CasesSpec = Map<string, z.infer<typeof caseSchema>> | z.infer<typeof caseTableSchema>;

export const SETTINGS = {
  format: z
    .literal(STUDY_FORMAT, { error: `must be ${STUDY_FORMAT}, the only format that this tribopt reads` })
    .optional(),
  name: text.optional(),
  description: text.optional(),
  model: z.union([z.string(), programSchema, tableModelSchema]).optional(),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER).default(1),
  innerSamples: wholeNumber(2, LIMITS.innerSamples).default(1024),
  allowedInvalid: share(0).default(0),
  keep: wholeNumber(0, LIMITS.keep).default(10_000),
};

export type VariableSpec = z.infer<typeof variableSchema>;
export type UncertainSpec = z.infer<typeof uncertainSchema>;
export type MeasuredSpec = Extract<UncertainSpec, { distribution: "measured" }>;
export type StackSpec = z.infer<typeof stackSchema>;
export type StackRowSpec = z.infer<typeof stackRowSchema>;
export type ObjectiveSpec = z.infer<typeof objectiveSchema>;
export type RequirementSpec = z.infer<typeof requirementSchema>;
export type ProgramSpec = z.infer<typeof programSchema>;
export type TableModelSpec = z.infer<typeof tableModelSchema>;
export type ModelUseSpec = z.infer<typeof modelUseSchema>;

/** An entry that failed its check stays in as undefined, so that its name is still known. */
export type StudySpec = {
  [Key in keyof typeof NAMED_SECTIONS]: Map<string, z.infer<(typeof NAMED_SECTIONS)[Key]> | undefined>;
} & {
  [Key in keyof typeof LISTED_SECTIONS]: (z.infer<(typeof LISTED_SECTIONS)[Key]> | undefined)[];
} & { [Key in keyof typeof SETTINGS]: z.infer<(typeof SETTINGS)[Key]> } & {
  driver: unknown;
  cases?: CasesSpec | "faulty";
};
