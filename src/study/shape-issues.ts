import * as z from "zod";
import { closest, labelOf, type MistakeLog, offer, type Path, quoted } from "./mistakes.js";
import { GROUPED_COUNT } from "./units/value.js";

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function unwrap(schema: z.core.$ZodType): z.core.$ZodType {
  const isWrapper = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault;
  return isWrapper ? unwrap(schema.unwrap()) : schema;
}

/** The member of a union that a value's tag names, in any letter case. */
export function variantFor(
  schema: z.ZodDiscriminatedUnion,
  value: Record<string, unknown>,
): z.ZodObject | undefined {
  const key = schema.def.discriminator;
  const tag = typeof value[key] === "string" ? value[key].trim().toLowerCase() : value[key];
  return (schema.options as z.ZodObject[]).find((each) => each.shape[key].safeParse(tag).success);
}

/** A value that failed its check. */
interface Checked {
  schema: z.core.$ZodType;
  value: unknown;
  path: Path;
}

/** Of a union's mappings, the one that has most of the value's keys; of equals, the first. */
function likeliestOption({ options }: z.ZodUnion, value: Record<string, unknown>): z.ZodObject | undefined {
  const shared = ({ shape }: z.ZodObject): number => Object.keys(value).filter((key) => key in shape).length;
  const mappings = options.filter((option) => option instanceof z.ZodObject);
  return mappings.toSorted((a, b) => shared(b) - shared(a)).at(0);
}

function keysOf({ schema: wrapped, value }: Checked): string[] {
  const schema = unwrap(wrapped);
  if (schema instanceof z.ZodObject) return Object.keys(schema.shape);
  if (!isMapping(value) || !(schema instanceof z.ZodUnion)) return [];
  const variant =
    schema instanceof z.ZodDiscriminatedUnion ? variantFor(schema, value) : likeliestOption(schema, value);
  return Object.keys(variant?.shape ?? {});
}

const EXPECTED: Record<string, string | undefined> = {
  object: "keys and values, as in { key: value }",
  record: "keys and values, as in { key: value }",
  array: "a list, as in [a, b]",
  string: "text",
  number: "a number",
  boolean: "true or false",
};

/** The form of an entry, by section. */
const FORMS: Record<string, string | undefined> = {
  parameters:
    "Write, for example, force: 1000 N. A range or a list goes under variables, and a distribution under uncertain.",
  variables:
    "Write { min: 30 mm, max: 60 mm } or { values: [30 mm, 40 mm] }. A fixed value goes under parameters.",
  uncertain: "Write, for example, { distribution: normal, mean: 1000 N, sd: 50 N }.",
  derived: 'Write a formula; in quotes if it has a colon or starts with a bracket other than "(".',
  objectives:
    'Write "- maximize: name", "- minimize: name" or "- { target: name, value: 5 mm }", one name to an entry.',
  constraints:
    'Write, for example, "- frictionPath >= 600 km", in quotes if it has a colon; or "- { name: Life, require: frictionPath >= 600 km, for: 99 % }".',
  waive: "Write, for example, waive: [pv].",
  outputs: "Write, for example, outputs: [frictionPath, contactPressure].",
  correlations: 'Write, for example, "- { between: [a, b], rank: 0.6 }".',
  materials: "Write, for example, my-pom: { modulus: 2900 MPa, poisson: 0.4 }.",
  models: "Write, for example, left: { use: guide, with: { force: 500 N } }.",
  model: 'Write, for example, model: guide. Several go under "models".',
  units: "Write, for example, frictionPath: km.",
};

/** What other programs call the keys. */
const SYNONYMS: Record<string, RegExp> = {
  sd: /^(?:std|stdev|stddev|sigma)$/i,
  mean: /^(?:mu|average|nominal)$/i,
  min: /^(?:lower|low|from|minimum)$/i,
  max: /^(?:upper|high|to|maximum)$/i,
  minimize: /^min$/i,
  maximize: /^max$/i,
  require: /^(?:requires|requirement|constraint|condition|text)$/i,
  for: /^(?:share|yield)$/i,
  start: /^(?:initial|init|x0)$/i,
};

function meantKey(key: string, known: string[]): string | undefined {
  return known.find((each) => SYNONYMS[each]?.test(key)) ?? closest(key.split(/[:=]/)[0].trim(), known);
}

function unknownKeyMend(key: string, known: string[], value: unknown): string | undefined {
  if (/[:=]/.test(key)) return "Put a colon and a space between a key and its value.";
  if (/^units?$/.test(key)) return 'Write the unit after each number, as in "30 mm".';
  if (key === "distribution") return "An input with a distribution goes under uncertain.";
  const meant = meantKey(key, known);
  if (meant && isMapping(value) && Object.hasOwn(value, meant))
    return `"${meant}" is there already. ${offer("", known)}`;
  return meant ? `Did you mean "${meant}"?` : (offer(key, known) ?? "Remove it.");
}

function valueAt(value: unknown, path: PropertyKey[]): unknown {
  return path.reduce((inner: unknown, key) => (inner as Record<PropertyKey, unknown>)?.[key], value);
}

/** The values that would have passed, where the schema lists them. */
function optionsOf(issue: z.core.$ZodIssue): unknown[] {
  if ("values" in issue) return issue.values;
  return "options" in issue ? (issue.options as unknown[]) : [];
}

function reportIssue(issue: z.core.$ZodIssue, checked: Checked, log: MistakeLog): void {
  const path = [...checked.path, ...(issue.path as Path)];
  const label = labelOf(path);
  const given = valueAt(checked.value, issue.path);
  const form = FORMS[path[0]] ?? "Correct it, or leave it out for its default.";
  const options = optionsOf(issue);
  if (issue.code === "unrecognized_keys") {
    const known = issue.path.length === 0 ? keysOf(checked) : [];
    for (const key of issue.keys) {
      if (!log.isFull)
        log.add(
          [...path, key],
          `${label}: ${quoted(key)} is not a key here`,
          unknownKeyMend(key, known, given),
        );
    }
  } else if (given === undefined || given === null) {
    const mend =
      options.length > 0 ? `Choose from: ${options.join(", ")}.` : `Give ${quoted(label)} a value.`;
    if (/[:=]/.test(label))
      log.add(path, `${quoted(label)} has no value`, "Put a colon and a space between a name and its value.");
    else if (typeof path.at(-1) === "number")
      log.add(path, `${label} has an empty entry`, "Fill it in, or remove it.");
    else log.add(path, `${label} is missing`, mend);
  } else if (options.length > 0 && typeof options[0] === "string") {
    const typed = typeof given === "object" ? JSON.stringify(given) : String(given);
    log.add(path, `${label}: ${quoted(typed)} is not one of the choices`, offer(typed, options.map(String)));
  } else if (
    issue.code === "invalid_union" &&
    isMapping(given) &&
    issue.errors.some((all) => all[0]?.path.length > 0)
  ) {
    // Only the issues of the option that the mapping was meant as.
    const schema = unwrap(checked.schema);
    const meant =
      schema instanceof z.ZodUnion ? schema.options.indexOf(likeliestOption(schema, given) as never) : -1;
    reportIssues(issue.errors.at(meant) ?? [], { schema, value: given, path }, log);
  } else if (issue.message.startsWith("must ")) {
    const isGrouped = typeof given === "string" && GROUPED_COUNT.test(given);
    log.add(
      path,
      `${label} ${issue.message}`,
      isGrouped ? "Write it with no mark between the thousands." : form,
    );
  } else if (issue.code === "invalid_type") {
    log.add(path, `${label} must be ${EXPECTED[issue.expected] ?? issue.expected}`, form);
  } else {
    log.add(path, `${label}: ${issue.message.replace(/^[\w ]+: /, "")}`, form);
  }
}

/** Records what the schema found, in an engineer's words. A misspelt key is not reported as missing too. */
export function reportIssues(issues: z.core.$ZodIssue[], checked: Checked, log: MistakeLog): void {
  const unknownKeys = issues.flatMap((issue) =>
    issue.code === "unrecognized_keys" ? issue.keys.slice(0, 20) : [],
  );
  const meant = unknownKeys.map((key) => meantKey(key, keysOf(checked)));
  for (const issue of issues) {
    const isMisspelt =
      meant.includes(issue.path[0] as string) &&
      issue.path.length === 1 &&
      valueAt(checked.value, issue.path) === undefined;
    if (!isMisspelt && !log.isFull) reportIssue(issue, checked, log);
  }
}
