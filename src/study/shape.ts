import { distance } from "fastest-levenshtein";
import * as z from "zod";
import { toSi } from "../numeric/unit-scale.js";
import { LIMITS } from "../problem/limits.js";
import type { StudyDocument } from "./document.js";
import { closest, type MistakeLog, offer, type Path, quoted, StudyError, unlessRefused } from "./mistakes.js";
import {
  type CasesSpec,
  caseSchema,
  caseTableSchema,
  LISTED_SECTIONS,
  NAMED_SECTIONS,
  SETTINGS,
  type StudySpec,
} from "./schema.js";
import { isMapping, reportIssues, unwrap, variantFor } from "./shape-issues.js";
import { GROUPED_COUNT, parseValue } from "./units/value.js";

function asPureNumber(text: string): number | string {
  const value = unlessRefused(() => parseValue(text));
  return value && ["", "%"].includes(value.unit.text) ? toSi(value.number, value.unit) : text;
}

const OBJECTIVE_KEY = /^(m(?:ax|in)imi)[sz]e$|^target$/i;

/** Brings the harmless variety of typing to the form that `schema` checks: letter case, "1e6", "5 %". */
function tidy(wrapped: z.core.$ZodType, value: unknown): unknown {
  const schema = unwrap(wrapped);
  if (typeof value === "string") {
    if (schema instanceof z.ZodEnum || schema instanceof z.ZodLiteral) return value.trim().toLowerCase();
    if (!(schema instanceof z.ZodNumber)) return value;
    return schema.isInt && GROUPED_COUNT.test(value) ? value : asPureNumber(value);
  }
  if (!isMapping(value)) return value;
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const variant = variantFor(schema, value);
    return variant ? tidy(variant, value) : value;
  }
  if (!(schema instanceof z.ZodObject)) return value;
  const taken = new Set(Object.keys(value));
  const entries = Object.entries(value).map(([typedKey, entry]) => {
    const usual = OBJECTIVE_KEY.test(typedKey) ? typedKey.toLowerCase().replace("ise", "ize") : typedKey;
    // Two spellings of one key must not silently become one.
    const key = taken.has(usual) ? typedKey : usual;
    taken.add(key);
    return [key, Object.hasOwn(schema.shape, key) ? tidy(schema.shape[key], entry) : entry];
  });
  return Object.fromEntries(entries);
}

/** The value as the schema types it; or undefined, with each fault on record. */
export function checkShape<T>(
  schema: z.ZodType<T>,
  typed: unknown,
  path: Path,
  log: MistakeLog,
): T | undefined {
  if (log.isFull) return undefined;
  const value = tidy(schema, typed);
  const checked = schema.safeParse(value);
  if (checked.error) reportIssues(checked.error.issues, { schema, value, path }, log);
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
    log.add(
      [key],
      `${key} must be names and values`,
      'Write one "name: value" to a line, with a space after the colon and no dash before it.',
    );
  }
  return [];
}

const STUDY_KEYS = [
  ...Object.keys({ ...SETTINGS, ...NAMED_SECTIONS, ...LISTED_SECTIONS }),
  "cases",
  "driver",
];

/** The section that a key is, or is surely a slip for. */
export function sectionMeantBy(key: string): string | undefined {
  // A summary's key, which is near "stacks".
  const meant = key === "status" ? undefined : closest(key, STUDY_KEYS);
  return meant && distance(key.toLowerCase(), meant.toLowerCase()) <= 2 ? meant : undefined;
}

/** The study by section. A misspelt one is refused but read all the same, so that its names are not missed too. */
function sectionsOf(data: Record<string, unknown>, log: MistakeLog): Record<string, unknown> {
  const sections: Record<string, unknown> = Object.fromEntries(STUDY_KEYS.map((key) => [key, data[key]]));
  for (const key of Object.keys(data)) {
    if (STUDY_KEYS.includes(key) || key === "$schema" || log.isFull) continue;
    const meant = closest(key, STUDY_KEYS);
    const mend = meant
      ? `Did you mean "${meant}"?`
      : `If it belongs to the section above, indent it. ${offer(key, STUDY_KEYS)}`;
    log.add([key], `${quoted(key)} is not a section of a study`, mend);
    if (meant && sectionMeantBy(key)) sections[meant] ??= data[key];
  }
  return sections;
}

/** A `file` that is one value names a table. A case of that name would be a mapping. */
function checkCases(section: unknown, log: MistakeLog): CasesSpec | "faulty" | undefined {
  if (section === undefined || section === null) return undefined;
  if (typeof section === "string") return { file: section };
  if (!isMapping(section)) {
    const mend =
      'Write one case to a line, as in "hot: { force: 150 N }", with no dash before it; or name a table.';
    log.add(["cases"], "cases must be named cases, or a table's file", mend);
    return "faulty";
  }
  if ("file" in section && !isMapping(section.file))
    return checkShape(caseTableSchema, section, ["cases"], log) ?? "faulty";
  const cases = Object.entries(section).flatMap(([name, entry]) => {
    const values = checkShape(caseSchema, entry ?? {}, ["cases", name], log);
    return values ? [[name, values] as const] : [];
  });
  if (cases.length < Object.keys(section).length) return "faulty";
  return cases.length > 0 ? new Map(cases) : undefined;
}

function refuseOversize(named: [string, unknown][][], study: Record<string, unknown>, log: MistakeLog): void {
  // The last section, units, only refers to names.
  const nameCount = named.slice(0, -1).flat().length;
  const longLists = [...Object.keys(LISTED_SECTIONS), "driver"].filter(
    (key) => listEntries(study[key]).length > LIMITS.listEntries,
  );
  if (nameCount <= LIMITS.names && longLists.length === 0) return;
  if (nameCount > LIMITS.names) {
    log.add(
      [],
      `the study has ${nameCount} names, and the limit is ${LIMITS.names}`,
      "Split it, or move its formulas into a model of your own.",
    );
  }
  for (const key of longLists) {
    log.add([key], `${key} has more entries than the limit of ${LIMITS.listEntries}`, "Shorten the list.");
  }
  log.throwIfAny();
}

/** Checks entry by entry, so that one wrong entry does not hide the mistakes in the others. */
export function checkStudyShape({ data, misreadings = [] }: StudyDocument, log: MistakeLog): StudySpec {
  if (!isMapping(data)) {
    log.add([], "this is not a study: it has no sections", 'Start from an example, with "tribopt init".');
    log.throwIfAny();
  }
  log.record([], new StudyError(misreadings));
  const study = sectionsOf(data as Record<string, unknown>, log);
  const named = Object.keys(NAMED_SECTIONS).map((key) => namedEntries(key, study[key], log));
  refuseOversize(named, study, log);

  const spec: Record<string, unknown> = { driver: study.driver, cases: checkCases(study.cases, log) };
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
