import type { InputDeclaration } from "../../models/define-model.js";
import { LIMITS } from "../../problem/limits.js";
import { nameInCase, splitCase } from "../../problem/load-cases.js";
import { type CaseEntry, checkCaseNames, namesGivenBy, SHARE, typedCases } from "../cases/case-entries.js";
import { NAME_HEADERS, tableCases } from "../cases/case-table.js";
import type { DriverEntry } from "../driver-entries.js";
import { namesInText } from "../expressions/syntax.js";
import { type MistakeLog, Refusal } from "../mistakes.js";
import type { ModelUse } from "../model-sources.js";
import type { Overrides } from "../overrides.js";
import { declaredNames } from "../overrides.js";
import type { MeasuredSpec, StackSpec, StudySpec } from "../schema.js";
import { hiddenName } from "../scope.js";
import { type NamedRow, namedRows } from "../stacks/build-stacks.js";
import { STACK_HEADERS } from "../stacks/headers.js";
import { Sheet } from "../stacks/sheet.js";
import { sheetRows } from "../stacks/sheet-rows.js";
import type { StudyFiles } from "../study-files.js";
import { COUNT_WORDS } from "../units/symbols.js";
import { type SoughtNames, splitHeading } from "./header.js";
import { readTable } from "./read-table.js";
import type { NamedTable } from "./table-keys.js";
import { columnChoices } from "./table-keys.js";
import { earlierVerdicts, refuseHeaders, type TableColumn, type UserTable } from "./user-table.js";

/** A step's table, with its columns sorted by what they are to the study. */
export interface StepFile {
  entry: DriverEntry;
  table: UserTable;
  inputs: TableColumn[];
  /** Named after a model's output or a derived name. */
  results: TableColumn[];
}

/** The tables that a study names. One that could not be read is missing, and its mistake is on record. */
export interface StudyTables {
  /** All the steps, with a table or without. */
  entries: DriverEntry[];
  steps: StepFile[];
  /** By the name of the uncertain input. */
  measured: Map<string, UserTable>;
  /** The rows of each stack, whether the study or a sheet has them. */
  stacks: Map<string, NamedRow[]>;
  /** The load cases, whether the study or a table has them. */
  cases: CaseEntry[];
  /** Every table that was read, for whatever purpose. */
  all: UserTable[];
  /** Whether every step's table could be read. If not, the names that it supplies would seem unknown. */
  isWhole: boolean;
}

/** The models' inputs, by each name that a column may give them: `torque`, and `mesh.torque`. */
export function modelInputsByName(uses: ModelUse[]): Map<string, InputDeclaration> {
  return new Map(
    uses.flatMap(({ prefix, declaration, given }) =>
      Object.entries(declaration.inputs).flatMap(([name, input]) =>
        [prefix + name, ...(given.has(name) ? [] : [name])].map((each) => [each, input] as const),
      ),
    ),
  );
}

/** The names in the study's expressions. One that no section declares may be a column's. */
function mentionedNames(spec: StudySpec, uses: ModelUse[]): string[] {
  const draws = [...spec.uncertain.values()].filter((entry) => entry?.distribution !== "measured");
  const texts = [
    ...spec.derived.values(),
    ...(spec.cases instanceof Map ? [...spec.cases.values()].flatMap(Object.values) : []),
    ...spec.constraints.flatMap((entry) => (typeof entry === "object" ? [entry.require, entry.for] : entry)),
    ...spec.outputs,
    ...spec.objectives.flatMap((entry) => Object.values(entry ?? {})),
    ...draws.flatMap((entry) => Object.values({ ...entry, distribution: undefined })),
    ...uses.flatMap((use) => [...use.given.values()]),
  ];
  return texts.flatMap((text) => namesInText(text, COUNT_WORDS));
}

function outputNames(spec: StudySpec, uses: ModelUse[]): string[] {
  const declared = declaredNames(spec);
  return uses
    .flatMap(({ prefix, declaration }) => Object.keys(declaration.outputs).map((name) => prefix + name))
    .map((name) => (declared.includes(name) ? hiddenName(name) : name));
}

export interface TableContext {
  spec: StudySpec;
  uses: ModelUse[];
  overrides: Overrides;
  files: StudyFiles;
  log: MistakeLog;
}

async function readNamed(
  keys: NamedTable,
  names: SoughtNames,
  { files, log }: TableContext,
): Promise<UserTable> {
  const { file, bytes } = await files.read(keys.file.trim(), LIMITS.tableBytes);
  const table = await readTable(bytes, file, keys, names, (doubt) => log.encodingDoubts.add(doubt));
  // Warnings are part of the result, which must not depend on where the command is run.
  for (const warning of table.warnings) log.warn(warning.replaceAll(file, keys.file));
  return table;
}

/** The `unit` of a measured input is that of its entry under `columns`. */
function measuredKeys(entry: MeasuredSpec): NamedTable {
  if ((entry.unit ?? splitHeading(entry.column).unit) === undefined) return entry;
  const typed = String(entry.column);
  const choice = columnChoices(entry).find(({ name, header }) => name === typed || header === typed);
  const { name, header } = choice ?? { name: splitHeading(typed).label, header: typed };
  return { ...entry, columns: { ...entry.columns, [name]: { header, unit: entry.unit ?? choice?.unit } } };
}

function columnNames({ spec, uses }: TableContext): string[] {
  return [
    ...declaredNames(spec),
    ...modelInputsByName(uses).keys(),
    ...outputNames(spec, uses),
    ...mentionedNames(spec, uses),
  ];
}

/** A step's table may also name what the load cases give, and any of that or of the results in one case. */
function stepColumnNames(context: TableContext, cases: CaseEntry[]): string[] {
  const given = namesGivenBy(cases);
  const byCase = [...given, ...context.spec.derived.keys(), ...outputNames(context.spec, context.uses)];
  const inCases = cases.flatMap((loadCase) => byCase.map((name) => nameInCase(name, loadCase.name)));
  return [...columnNames(context), ...given, ...inCases];
}

function sortColumns(
  entry: DriverEntry,
  table: UserTable,
  { spec, uses, overrides }: TableContext,
  cases: CaseEntry[],
): StepFile {
  const modelInputs = modelInputsByName(uses);
  const outputs = new Set(outputNames(spec, uses));
  const caseNames = namesGivenBy(cases);
  // A derived model input is given way to, as by --set; in a file of results it is only an echo of its parts.
  const givesWay = (name: string): boolean => modelInputs.has(name) && !earlierVerdicts(table);
  const isResult = (column: TableColumn): boolean => {
    const [name, loadCase] = splitCase(column.name ?? "");
    if (caseNames.includes(name)) return false;
    return outputs.has(name) || loadCase !== undefined || (spec.derived.has(name) && !givesWay(name));
  };
  // An earlier run keeps the value that it was made at, whatever --set fixes.
  const isFixed = ({ name = "" }: TableColumn): boolean =>
    entry.tableUse !== "runs" && (overrides.has(name) || overrides.has(splitCase(name)[0]));
  const named = table.columns.filter(({ name }) => name !== undefined);
  const free = named.filter((column) => !isFixed(column));
  const [inputs, results] = [free.filter((column) => !isResult(column)), free.filter(isResult)];
  const isFit = entry.tableUse === "measurements";
  if (isFit ? results.length > 0 : named.length > results.length) return { entry, table, inputs, results };
  return refuseHeaders(
    table,
    `no column is named after ${isFit ? "a model's output or a derived name" : "an input"}`,
    `Name each column as the study or the model does, with its unit, as in "${isFit ? "frictionPath [km]" : "force [N]"}"; or give a header a name with "columns", or with --column name=header.`,
  );
}

/** Undefined if there is a mistake in them. A table that it reads joins `all`. */
async function readCases(context: TableContext, all: UserTable[]): Promise<CaseEntry[] | undefined> {
  const { spec, uses, log } = context;
  if (spec.cases === undefined) return [];
  if (spec.cases === "faulty") return undefined;
  if (spec.cases instanceof Map) return typedCases(spec.cases);
  const keys = spec.cases;
  const inParameters = [...spec.parameters.values()].flatMap((typed) => namesInText(typed, COUNT_WORDS));
  const outputs = outputNames(spec, uses);
  const names = [...columnNames(context), ...inParameters].filter(
    (name) => !outputs.includes(name) && !name.includes("@"),
  );
  return log.attemptAsync(["cases"], async () => {
    const table = await readNamed(keys, [...names, SHARE, ...NAME_HEADERS], context);
    all.push(table);
    return tableCases(table, keys, names, modelInputsByName(uses), log);
  });
}

/** A table that it reads joins `all`. */
async function readStack(
  name: string,
  spec: StackSpec,
  context: TableContext,
  all: UserTable[],
): Promise<NamedRow[]> {
  const { file, rows } = spec;
  if ((file === undefined) === (rows === undefined))
    throw new Refusal(`the stack ${name} needs either a file or rows`);
  if (file === undefined) return namedRows(name, rows ?? []);
  const table = await readNamed({ ...spec, file }, STACK_HEADERS, context);
  all.push(table);
  const { parameters, derived, constraints, units } = context.spec;
  const required = constraints.map((each) => (typeof each === "object" ? each.require : each));
  const shownIn = [...units.values()].map((unit) => `[${unit}]`);
  const studyText = [...parameters.values(), ...derived.values(), ...required, ...shownIn].join("; ");
  const warn = (text: string): void => context.log.warn(`${file}: ${text}.`);
  return namedRows(name, sheetRows(new Sheet(table, { ...spec, name, studyText, warn })));
}

/** Reads the tables of a study's steps, stacks and measured inputs. */
export async function readStudyTables(entries: DriverEntry[], context: TableContext): Promise<StudyTables> {
  const { spec, overrides, log } = context;
  const tables: StudyTables = {
    entries,
    steps: [],
    measured: new Map(),
    stacks: new Map(),
    cases: [],
    all: [],
    isWhole: true,
  };
  const cases = await readCases(context, tables.all);
  if (!cases || !checkCaseNames(cases, log)) return { ...tables, isWhole: false };
  tables.cases = cases;
  for (const [name, stack] of spec.stacks) {
    const rows =
      stack && (await log.attemptAsync(["stacks", name], () => readStack(name, stack, context, tables.all)));
    if (!rows) return { ...tables, isWhole: false };
    tables.stacks.set(name, rows);
  }
  const rowNames = [...tables.stacks.values()].flat().map(({ name }) => name);
  for (const entry of entries.filter(({ tableUse }) => tableUse !== undefined)) {
    const read = (): Promise<UserTable> =>
      readNamed(entry.options as NamedTable, [...stepColumnNames(context, cases), ...rowNames], context);
    const table = await log.attemptAsync([...entry.path, "file"], read);
    const file = table && log.attempt(entry.path, () => sortColumns(entry, table, context, cases));
    if (file) tables.steps.push(file);
    else tables.isWhole = false;
  }
  for (const [name, entry] of spec.uncertain) {
    if (entry?.distribution !== "measured" || overrides.has(name)) continue;
    const names = [splitHeading(entry.column).label, ...namesInText(entry.suspended)];
    const read = (): Promise<UserTable> => readNamed(measuredKeys(entry), names, context);
    const table = await log.attemptAsync(["uncertain", name, "file"], read);
    if (table) tables.measured.set(name, table);
  }
  tables.all.push(...tables.steps.map(({ table }) => table), ...tables.measured.values());
  return tables;
}
