import * as z from "zod";
import { LIMITS } from "./limits.js";
import { labelOf, type MistakeLog, offer, type Path, quoted } from "./mistakes.js";
import { LISTED_SECTIONS, NAMED_SECTIONS, SETTINGS, type StudySpec } from "./schema.js";
import { parseValue } from "./units/value.js";

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function unwrap(schema: z.core.$ZodType): z.core.$ZodType {
  const isWrapper = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault;
  return isWrapper ? unwrap(schema.unwrap()) : schema;
}

function asPureNumber(text: string): number | string {
  try {
    const { number, unit } = parseValue(text);
    return unit.text === "" || unit.text === "%" ? number / (1 / unit.factor) : text;
  } catch {
    return text;
  }
}

const OBJECTIVE_KEY = /^(m(?:ax|in)imi)[sz]e$|^target$/i;

/** Brings the harmless variety of typing to the form that `schema` checks: letter case, "1e6", "5 %". */
function tidy(wrapped: z.core.$ZodType, value: unknown): unknown {
  const schema = unwrap(wrapped);
  if (typeof value === "string") {
    if (schema instanceof z.ZodEnum || schema instanceof z.ZodLiteral) return value.trim().toLowerCase();
    return schema instanceof z.ZodNumber ? asPureNumber(value) : value;
  }
  if (!isMapping(value)) return value;
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const key = schema.def.discriminator;
    const tag = typeof value[key] === "string" ? value[key].trim().toLowerCase() : value[key];
    const option = (schema.options as z.ZodObject[]).find((each) => each.shape[key].safeParse(tag).success);
    return option ? tidy(option, value) : value;
  }
  if (!(schema instanceof z.ZodObject)) return value;
  const entries = Object.entries(value).map(([typedKey, entry]) => {
    const key = OBJECTIVE_KEY.test(typedKey) ? typedKey.toLowerCase().replace("ise", "ize") : typedKey;
    return [key, Object.hasOwn(schema.shape, key) ? tidy(schema.shape[key], entry) : entry];
  });
  return Object.fromEntries(entries);
}

function keysOf(wrapped: z.core.$ZodType, value: unknown): string[] {
  const schema = unwrap(wrapped);
  if (schema instanceof z.ZodObject) return Object.keys(schema.shape);
  if (!(schema instanceof z.ZodDiscriminatedUnion) || !isMapping(value)) return [];
  const key = schema.def.discriminator;
  const option = (schema.options as z.ZodObject[]).find(
    (each) => each.shape[key].safeParse(value[key]).success,
  );
  return option ? Object.keys(option.shape) : [];
}

const EXPECTED: Record<string, string | undefined> = {
  object: "keys and values, as in { key: value }",
  record: "keys and values, as in { key: value }",
  array: "a list, as in [a, b]",
  string: "text",
  number: "a number",
  boolean: "true or false",
};

function reportIssue(
  issue: z.core.$ZodIssue,
  schema: z.ZodType,
  value: unknown,
  base: Path,
  log: MistakeLog,
): void {
  const path = [...base, ...(issue.path as Path)];
  const label = labelOf(path);
  const given = issue.path.reduce(
    (inner: unknown, key) => (inner as Record<PropertyKey, unknown>)?.[key],
    value,
  );
  const options = "values" in issue ? issue.values : "options" in issue ? (issue.options as unknown[]) : [];
  if (issue.code === "unrecognized_keys") {
    const known = issue.path.length === 0 ? keysOf(schema, value) : [];
    for (const key of issue.keys)
      log.add([...path, key], `${label}: ${quoted(key)} is not a key here`, offer(key, known));
  } else if (given === undefined || given === null) {
    const mend =
      options.length > 0 ? `Choose from: ${options.join(", ")}.` : `Give "${path.at(-1)}" a value.`;
    log.add(path, `${label} is missing`, mend);
  } else if (options.length > 0 && typeof options[0] === "string") {
    const typed = typeof given === "object" ? JSON.stringify(given) : String(given);
    log.add(path, `${label}: ${quoted(typed)} is not one of the choices`, offer(typed, options.map(String)));
  } else if (
    issue.code === "invalid_union" &&
    isMapping(given) &&
    issue.errors.some((all) => all[0]?.path.length > 0)
  ) {
    for (const inner of issue.errors.at(-1) ?? []) reportIssue(inner, schema, given, path, log);
  } else if (issue.message.startsWith("must ")) {
    log.add(path, `${label} ${issue.message}`);
  } else if (issue.code === "invalid_type") {
    log.add(path, `${label} must be ${EXPECTED[issue.expected] ?? issue.expected}`);
  } else {
    log.add(path, `${label}: ${issue.message.replace(/^[\w ]+: /, "")}`);
  }
}

/** The value as the schema types it; or undefined, with each fault on record. */
export function checkShape<T>(
  schema: z.ZodType<T>,
  typed: unknown,
  path: Path,
  log: MistakeLog,
): T | undefined {
  const value = tidy(schema, typed);
  const checked = schema.safeParse(value);
  for (const issue of checked.error?.issues ?? []) reportIssue(issue, schema, value, path, log);
  return checked.data;
}

/** A section with one entry may leave out the list's dash or brackets. */
export function listEntries(section: unknown): unknown[] {
  if (section === undefined || section === null) return [];
  return Array.isArray(section) ? section : [section];
}

function namedEntries(key: string, section: unknown, log: MistakeLog): [string, unknown][] {
  if (isMapping(section)) return Object.entries(section);
  if (section !== undefined && section !== null) {
    log.add([key], `${key} must be names and values`, 'Write one "name: value" to a line, without a dash.');
  }
  return [];
}

const STUDY_KEYS = [...Object.keys({ ...SETTINGS, ...NAMED_SECTIONS, ...LISTED_SECTIONS }), "driver"];

/** Checks entry by entry, so that one wrong entry does not hide the mistakes in the others. */
export function checkStudyShape(data: unknown, log: MistakeLog): StudySpec {
  if (!isMapping(data)) {
    log.add([], "this is not a study: it has no sections", 'Start from an example, with "tribopt init".');
    log.throwIfAny();
  }
  const study = data as Record<string, unknown>;
  for (const key of Object.keys(study)) {
    if (STUDY_KEYS.includes(key) || key === "$schema") continue;
    log.add([key], `${quoted(key)} is not a section of a study`, offer(key, STUDY_KEYS));
  }

  const named = Object.keys(NAMED_SECTIONS).map((key) => namedEntries(key, study[key], log));
  const nameCount = named.slice(0, -1).flat().length;
  if (nameCount > LIMITS.names) {
    log.add([], `the study has ${nameCount} names, and the limit is ${LIMITS.names}`);
    log.throwIfAny();
  }

  const spec: Record<string, unknown> = { driver: study.driver };
  for (const [index, [key, schema]] of Object.entries<z.ZodType>(NAMED_SECTIONS).entries()) {
    spec[key] = new Map(
      named[index].map(([name, entry]) => [name, checkShape(schema, entry, [key, name], log)]),
    );
  }
  for (const [key, schema] of Object.entries<z.ZodType>(LISTED_SECTIONS)) {
    spec[key] = listEntries(study[key]).map((entry, index) => checkShape(schema, entry, [key, index], log));
  }
  for (const [key, schema] of Object.entries<z.ZodType>(SETTINGS)) {
    spec[key] = checkShape(schema, study[key] ?? undefined, [key], log) ?? schema.parse(undefined);
  }
  return spec as StudySpec;
}
