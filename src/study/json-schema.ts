import * as z from "zod";
import { BUILT_IN_MODELS } from "../models/index.js";
import type { DriverDeclaration } from "./driver-entries.js";
import { describeInputs } from "./model-inputs.js";
import {
  caseSchema,
  caseTableSchema,
  LISTED_SECTIONS,
  NAMED_SECTIONS,
  objectiveSchema,
  SETTINGS,
} from "./schema.js";

export const SCHEMA_FILE = "study.schema.json";
export const SCHEMA_TITLE = "tribopt study";

type JsonSchema = Record<string, unknown>;

type StudyKey =
  keyof typeof SETTINGS | keyof typeof NAMED_SECTIONS | keyof typeof LISTED_SECTIONS | "cases" | "driver";

const DESCRIPTIONS: Record<StudyKey, string> = {
  format: "The version of the study format.",
  name: "Names the results folder. Default: the file's stem.",
  description: "The question that the study answers.",
  model:
    "A built-in model, a module, a program or a table of runs. It takes its inputs by name from the sections.",
  models: "Several models, each with a name. Their outputs are written name.output.",
  parameters: "Fixed values, each with its unit.",
  variables: "What a search may choose: min and max with an optional step, or a list of values.",
  uncertain: "What nobody chooses: inputs with a distribution.",
  derived: "Named expressions.",
  cases: "Load cases, each with its share and its values; or a table that has one in each row.",
  materials: "Your own materials.",
  objectives: "The names to maximize, to minimize, or to bring to a target value.",
  constraints:
    "Comparisons that a design must meet, such as: frictionPath >= 600 km. Or with a name, and the share of the parts that must meet it: { name, require, for }.",
  waive: "The limits of the models that are set aside, such as pv.",
  outputs: "The names to report and analyse, beside those in objectives and constraints.",
  correlations: "Rank correlations between uncertain inputs.",
  units: "The units in which names are shown.",
  driver: "The method, or a list of methods that run in order. Without it, tribopt chooses the steps.",
  seed: "The same study and seed give the same results.",
  innerSamples: "The samples behind each statistic.",
  allowedInvalid: "The share of a design's inner samples that may be invalid.",
  keep: "The rows kept in designs.csv and samples.csv.",
};

/** JSON Schema has no flag for letter case. */
function inAnyCase(words: string[]): string {
  const spell = (word: string): string =>
    word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  return `^(${words.map(spell).join("|")})$`;
}

/** The list is for an editor to offer, and the pattern for it to accept. */
function wordSchema(words: string[]): JsonSchema {
  return { anyOf: [{ enum: words }, { type: "string", pattern: inAnyCase(words) }] };
}

/** Allows what reading a study allows beyond the zod schema: words in any letter case, and numbers as text. */
function loosen(json: JsonSchema): void {
  const words = (json.enum ?? [json.const]) as unknown[];
  const { default: _default, description: _description, ...strict } = json;
  let loose: JsonSchema;
  if (words.every((word) => typeof word === "string")) loose = wordSchema(words);
  else if (json.type === "integer" || json.minimum !== undefined || json.exclusiveMinimum !== undefined) {
    loose = { anyOf: [strict, { type: "string", pattern: "^[-+−]?[0-9.]" }] };
  } else return;
  for (const key of Object.keys(strict)) delete json[key];
  Object.assign(json, loose);
}

function convert(schema: z.ZodType): JsonSchema {
  const { $schema: _, ...json } = z.toJSONSchema(schema, {
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
  });
  const visit = (node: unknown): void => {
    if (typeof node !== "object" || node === null) return;
    for (const child of Object.values(node)) visit(child);
    if (typeof (node as JsonSchema).type === "string") loosen(node as JsonSchema);
  };
  visit(json);
  return json;
}

function oneOrList(entry: JsonSchema): JsonSchema {
  return { anyOf: [{ type: "array", items: entry }, entry, { type: "null" }] };
}

function driverSchema(drivers: readonly DriverDeclaration[]): JsonSchema {
  const withKeys = drivers.map(({ type, options }) =>
    convert(z.strictObject({ type: z.literal(type), ...options.shape })),
  );
  return { anyOf: [...withKeys, wordSchema(drivers.map(({ type }) => type))] };
}

/** Offers the built-in models' inputs as names. */
function inputNames(entry: JsonSchema): JsonSchema {
  const meanings = new Map<string, string[]>();
  for (const model of BUILT_IN_MODELS) {
    for (const [name, unit, , meaning] of describeInputs(model.inputs)) {
      meanings.set(name, [...(meanings.get(name) ?? []), `${model.name}: ${meaning}${unit && ` [${unit}]`}`]);
    }
  }
  return Object.fromEntries(
    [...meanings].map(([name, lines]) => [name, { description: lines.join("\n"), allOf: [entry] }]),
  );
}

/** A JSON Schema (draft 7) of study files. It checks their form; names and units are left to `tribopt check`. */
export function studyJsonSchema(drivers: readonly DriverDeclaration[]): JsonSchema {
  const definitions: Record<string, JsonSchema> = { driver: driverSchema(drivers) };
  const entryOf = (key: string): JsonSchema => ({ $ref: `#/definitions/${key}` });
  const properties: Record<string, JsonSchema> = {};
  for (const [key, schema] of Object.entries<z.ZodType>(SETTINGS)) properties[key] = convert(schema);
  properties.model = { anyOf: [{ enum: BUILT_IN_MODELS.map(({ name }) => name) }, properties.model] };
  for (const [key, schema] of Object.entries<z.ZodType>(NAMED_SECTIONS)) {
    definitions[key] = convert(schema);
    const offered = key === "parameters" ? { properties: inputNames(entryOf(key)) } : {};
    properties[key] = { type: ["object", "null"], ...offered, additionalProperties: entryOf(key) };
  }
  for (const [key, schema] of Object.entries<z.ZodType>(LISTED_SECTIONS)) {
    definitions[key] = convert(schema);
    properties[key] = oneOrList(entryOf(key));
  }
  const goals = inAnyCase(["maximi(s|z)e", "minimi(s|z)e", "target"]);
  definitions.objectives.patternProperties = { [goals]: convert(objectiveSchema.shape.target) };
  const casesByName = { type: ["object", "null"], additionalProperties: convert(caseSchema) };
  properties.cases = { anyOf: [casesByName, { type: "string" }, convert(caseTableSchema)] };
  properties.driver = oneOrList(entryOf("driver"));
  for (const [key, description] of Object.entries(DESCRIPTIONS))
    properties[key] = { description, ...properties[key] };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: SCHEMA_TITLE,
    type: "object",
    properties: { $schema: { type: "string" }, ...properties },
    additionalProperties: false,
    definitions,
  };
}
