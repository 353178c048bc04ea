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

/** An editor shows these, and the manual's tables are made from them. */
const DESCRIPTIONS: Record<StudyKey, string> = {
  format: "The version of the study format.",
  name: "Names the results folder. Default: the file's stem.",
  description: "The question that the study answers.",
  model:
    "A built-in model, a module, a program or a table of runs. It takes its inputs by name from the sections.",
  models: "Several models, each with a name. Their outputs are written name.output.",
  parameters: "Fixed values with their units, words, or expressions of other parameters.",
  variables: "What a search may choose: min and max with an optional step, or a list of values.",
  uncertain: "Inputs that scatter, each with a distribution, a tolerance or measured values.",
  stacks: "Chains of dimensions, each from a sheet or from its rows. A stack's name is their sum.",
  derived: "Named expressions.",
  cases: "Load cases, each with its share and its values; or a table that has one in each row.",
  materials: "Your own materials.",
  objectives: "The names to maximize, to minimize, or to bring to a target value.",
  constraints: "Comparisons that a design must meet, such as life >= 800 h, or { name, require, for }.",
  waive: "The limits of the models that are set aside, such as pv.",
  outputs: "The names to report and analyse, beside those in objectives and constraints.",
  correlations: "Rank correlations between uncertain inputs.",
  units: "The units in which results are shown, by name, such as { life: h }.",
  driver: "The method, or a list of methods that run in order. Without it, tribopt chooses the steps.",
  seed: "The same study and seed give the same results.",
  innerSamples: "The samples behind each statistic.",
  allowedInvalid: "The share of a design's inner samples that may be invalid.",
  keep: "The rows kept in designs.csv and samples.csv.",
};

/** The keys of a table, and those of each driver. A default that depends on the study follows "Default:". */
const KEY_DESCRIPTIONS: Record<string, string> = {
  file: "A CSV or xlsx file, by its path from the study's folder.",
  sheet: "The workbook's sheet. Default: the first visible one with the most known headers.",
  encoding: "The code page of a text file without a byte-order mark, such as windows-1250. Default: UTF-8.",
  header: "The number of the header's line or row, or none. Default: the line with the most known headers.",
  columns:
    "For each name, its header in the file (its position, if there is none), or { header, unit } where the file has no unit.",
  where: 'A condition that a row must meet, on its own columns, such as time > 60 s or lot == "A".',
  suspended: 'The rows that had not yet failed, such as status == "suspended"; false if there are none.',
  "stacks.rows": "In place of a file: a list with the keys of its columns.",
  "stacks.generalTolerance": "The ISO 2768 class of the rows that have no tolerance: f, m, c or v.",
  "stacks.unit": "The unit of a sheet that states none. Default: mm.",
  "grid.points": "The values of each continuous variable, with both bounds.",
  "sqp.starts": "The local searches. Default: 4, or as many as the budget allows.",
  "sqp.maxEvaluations": "The budget. Default: 200 × (variables + 1) × (starts + 4).",
  "sqp.tolerance": "The last step, as a share of a range or of a variable's size.",
  "nelder-mead.starts": "The local searches. Default: 4 for up to two variables, else 8, within the budget.",
  "nelder-mead.maxEvaluations": "The budget. Default: 2500 × variables × (starts + 4).",
  "nelder-mead.tolerance": "The last simplex, as a share of each range. Default: 1e-8; 1e-4 for a far tail.",
  "differential-evolution.population": "The first population. Default: 18 × variables, and at least 30.",
  "differential-evolution.maxEvaluations": "The budget. Default: 10,000 × variables, from 20,000 to 500,000.",
  "nsga2.population": "The designs in each generation.",
  "nsga2.maxEvaluations": "The budget. Default: 200 × population, and at least 20,000.",
  "bayesian.maxEvaluations": "The runs to make. Default: 20 + 10 × (variables + objectives), at most 200.",
  "bayesian.batch": "The designs to run at a time.",
  "bayesian.file": "A table of earlier runs to start from.",
  "monte-carlo.samples": "The parts to draw, or in a search the designs.",
  "monte-carlo.sampling": "How the samples are spread.",
  "reliability.maxEvaluations": "The budget. Default: 200,000; 20,000 with a module or a program.",
  "reliability.precision": "The relative standard error at which it stops. With 0 it spends the budget.",
  "stack.maxEvaluations": "The budget of the search. Default: a full search; a thin one for a program.",
  "sobol.samples": "The base size. A power of 2 works best.",
  "sobol.secondOrder": "Also gives an index for each pair of inputs.",
  "polynomial-chaos.samples": "The evaluations in all, up to 10,000. Start with ten for each input.",
  "morris.trajectories": "The paths through the ranges. Each moves every input once.",
  "morris.levels": "The values that an input takes. An even number works best.",
  "calibrate.residual":
    "How a miss is measured. Default: relative; absolute if the readings reach 0, or clearly scatter so.",
  "calibrate.starts": "The starts. Default: 16; 8 above 500 rows, 3 above 5,000, and 2 with a program.",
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

function withDescriptions(json: JsonSchema, owner: string): JsonSchema {
  for (const [key, property] of Object.entries(json.properties as Record<string, JsonSchema>))
    property.description = KEY_DESCRIPTIONS[`${owner}.${key}`] ?? KEY_DESCRIPTIONS[key];
  return json;
}

function oneOrList(entry: JsonSchema): JsonSchema {
  return { anyOf: [{ type: "array", items: entry }, entry, { type: "null" }] };
}

function driverSchema(drivers: readonly DriverDeclaration[]): JsonSchema {
  const withKeys = drivers.map(({ type, options }) =>
    withDescriptions(convert(z.strictObject({ type: z.literal(type), ...options.shape })), type),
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
  withDescriptions(definitions.stacks, "stacks");
  for (const entry of definitions.uncertain.oneOf as JsonSchema[]) withDescriptions(entry, "uncertain");
  for (const [key, schema] of Object.entries<z.ZodType>(LISTED_SECTIONS)) {
    definitions[key] = convert(schema);
    properties[key] = oneOrList(entryOf(key));
  }
  const goals = inAnyCase(["maximi(s|z)e", "minimi(s|z)e", "target"]);
  definitions.objectives.patternProperties = { [goals]: convert(objectiveSchema.shape.target) };
  const casesByName = { type: ["object", "null"], additionalProperties: convert(caseSchema) };
  const casesInTable = withDescriptions(convert(caseTableSchema), "cases");
  properties.cases = { anyOf: [casesByName, { type: "string" }, casesInTable] };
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
