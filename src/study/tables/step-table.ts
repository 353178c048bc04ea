import type { ModelCall, Problem, Slot } from "../../problem/problem.js";
import { measuredTerm, slotsGivenBy } from "../cases/case-columns.js";
import type { DriverEntry } from "../driver-entries.js";
import { AlreadyReported, type MistakeLog, quoted } from "../mistakes.js";
import type { Scope } from "../scope.js";
import type { CellList } from "./cell-list.js";
import { readReadings } from "./censored.js";
import { columnUnit, infiniteCells, readWithGaps, refuseColumn, refuseFaults } from "./column-values.js";
import { closestName } from "./header.js";
import type { StepFile, StudyTables } from "./study-tables.js";
import type { TableInputs } from "./table-inputs.js";
import { earlierVerdicts } from "./user-table.js";

/** A table as a driver sees it: in SI, and by slot. */
export interface StepTable {
  /** Each row's line in the file. */
  lines: number[];
  /** NaN where a cell has a fault. */
  inputs: Map<Slot, Float64Array>;
  /** The measured results, or those of earlier runs. NaN where a cell is empty. */
  measured: Map<Slot, Float64Array>;
  /** Of a calibration's measurements, by row: −1 or 1 where the truth lies below or above the value. */
  sides?: Map<Slot, Int8Array>;
  /** By row: why it cannot be evaluated. */
  faults: Map<number, string>;
  /** The columns that are passed through. */
  extraColumns: { header: string; cells: CellList }[];
}

/** The columns that the results add to a table. */
const VERDICTS = ["feasible", "invalid", "cautions"];

function readInputs(file: StepFile, inputs: TableInputs, scope: Scope): Pick<StepTable, "inputs" | "faults"> {
  const { entry, table } = file;
  const verdicts = earlierVerdicts(table);
  const read: Pick<StepTable, "inputs" | "faults"> = { inputs: new Map(), faults: new Map() };
  for (const column of file.inputs) {
    const cells = inputs.values.get(column);
    if (!cells) throw new AlreadyReported();
    if (entry.tableUse === "measurements") {
      scope.log.attempt(entry.path, () => refuseFaults(table, column, cells.faults));
    }
    for (const slot of slotsGivenBy(column, file, scope)) read.inputs.set(slot, cells.values);
    for (const { row, kind, cause, mend } of cells.faults.filter(({ row }) => !read.faults.has(row))) {
      const reason = `line ${table.lines[row]}: ${cause}${mend ? ` (${mend})` : ""}`;
      read.faults.set(row, kind === "empty" ? String(verdicts?.at(row)) : reason);
    }
  }
  return read;
}

/** A row may lack some of its measurements, but not all. */
function readMeasured(
  file: StepFile,
  calls: ModelCall[],
  scope: Scope,
): Pick<StepTable, "measured" | "sides"> {
  const { table, results } = file;
  const read = { measured: new Map<Slot, Float64Array>(), sides: new Map<Slot, Int8Array>() };
  for (const column of results) {
    const { name = "" } = column;
    if (!scope.has(name)) {
      refuseColumn(
        table,
        column,
        `${name} is not computed from these inputs`,
        'See what it needs with "tribopt models".',
      );
    }
    const term = measuredTerm(column, file, calls, scope);
    if (term.type !== "number")
      refuseColumn(table, column, `${name} is a ${term.type}, and only numbers can be fitted`);
    const { values, faults, sides } = readReadings(table, column, columnUnit(table, column, term));
    const isUnmeasured = (row: number): boolean => results.every(({ cells }) => cells.at(row) === "");
    const refused = faults.filter(({ kind, row }) => kind !== "empty" || isUnmeasured(row));
    refuseFaults(table, column, [...refused, ...infiniteCells(column, values)]);
    const slot = scope.slotOf(term);
    read.measured.set(slot, values);
    read.sides.set(slot, sides);
  }
  return read;
}

/** The results of earlier runs. A failed run leaves its cells empty, and they become NaN. */
function readRunResults({ table, results }: StepFile, scope: Scope): Map<Slot, Float64Array> {
  const read = new Map<Slot, Float64Array>();
  for (const column of results) {
    const { name = "" } = column;
    const term = scope.has(name) ? scope.resolve(name) : undefined;
    if (!term || term.type === "word") continue;
    const unit = term.type === "number" ? columnUnit(table, column, term) : undefined;
    const values = readWithGaps(table, column, unit, "If the run failed, leave the cell empty.");
    read.set(scope.slotOf(term), values);
  }
  return read;
}

/** A column with the name of a result is kept beside it, unless it is only the result of an earlier run. */
function extraColumnsOf(
  { entry, table, inputs, results }: StepFile,
  written: Set<string>,
): StepTable["extraColumns"] {
  const isOwnFile = earlierVerdicts(table) !== undefined;
  return table.columns.flatMap((column) => {
    if (inputs.includes(column)) return [];
    const isFixed = column.name !== undefined && !results.includes(column);
    const isMeasured = entry.tableUse === "measurements" && results.includes(column);
    const isReplaced = table.columns.some(({ name }) => name === column.label && name !== column.name);
    const clashes =
      isReplaced ||
      isFixed ||
      isMeasured ||
      written.has(column.name ?? "") ||
      VERDICTS.includes(column.header);
    if (clashes && isOwnFile && !isMeasured) return [];
    return [{ header: clashes ? `given ${column.header}` : column.header, cells: column.cells }];
  });
}

/** A misspelt header would leave its input at the default, with nothing to show for it. */
function warnOfIdleColumns({ entry, table, inputs, results }: StepFile, scope: Scope): void {
  const isOpen = ([name, { section }]: [string, { section: string }]): boolean =>
    section !== "derived" && section !== "model" && !table.columns.some((column) => column.name === name);
  const open = [...scope.declarations].filter(isOpen).map(([name]) => name);
  for (const column of table.columns.filter((each) => !inputs.includes(each) && !results.includes(each))) {
    const subject = `The column ${quoted(column.header)} of ${entry.options.file} is only passed through`;
    // A short header such as "date" or "case" is near some name by chance.
    const typed = column.givenName ?? column.label;
    const meant = typed.length > 4 && closestName(typed, open);
    const isNamedInVain =
      column.givenName !== undefined && !String(entry.options.where ?? "").includes(typed);
    if (column.name !== undefined) scope.log.warn(`${subject}, since --set fixes ${column.name}.`);
    else if (meant && !column.header.startsWith("given "))
      scope.log.warn(`${subject}. Did you mean "${meant}"?`);
    else if (isNamedInVain) scope.log.warn(`${subject}, since nothing uses the name ${typed}.`);
  }
}

/** Like `mesh.torque`, which no section of a study can declare. */
function isQualified(name: string): boolean {
  return name.includes(".");
}

/** A name that only a table supplies has no value in the other steps. */
function checkOtherSteps({ entries, steps }: StudyTables, onlyInTables: Set<string>, log: MistakeLog): void {
  for (const entry of entries) {
    // A search goes beyond the rows of its earlier runs.
    const isSearch = entry.tableUse === "runs";
    const own = isSearch ? [] : (steps.find((file) => file.entry === entry)?.inputs ?? []);
    const lacking = [...onlyInTables].filter((name) => !own.some((column) => column.name === name));
    if (lacking.length === 0) continue;
    const cause = `${entry.type} has no value for ${lacking.join(", ")}, which only ${isSearch ? "a" : "another step's"} table gives`;
    const places = new Set(lacking.map((name) => (isQualified(name) ? 'its model\'s "with"' : "parameters")));
    const mend = `Give each under ${[...places].join(" or ")} too; in a table's step, its column overrides that.`;
    log.add(entry.path, cause, mend);
  }
}

/** Later steps run at the variables of the best row, and at nothing else of it. */
function checkRankedTable({ entry, inputs }: StepFile, scope: Scope): void {
  const lost = inputs.find(({ name = "" }) => scope.declarations.get(name)?.section !== "variables");
  if (!lost) return;
  const cause = `the later steps cannot run at the best row's ${lost.name}, because it is not a variable`;
  const mend = isQualified(lost.name as string)
    ? 'Declare a variable, give it to the model under "with", and name the column after that variable.'
    : "Declare it under variables; the table's column overrides it in this step.";
  scope.log.add(entry.path, cause, mend);
}

/** Call it once every name is built. */
export function buildStepTables(
  files: StudyTables,
  inputs: TableInputs,
  { outputs, objectives, calls }: Pick<Problem, "outputs" | "objectives" | "calls">,
  scope: Scope,
): Map<DriverEntry, StepTable> {
  checkOtherSteps(files, inputs.onlyInTables, scope.log);
  const written = new Set(outputs.map((slot) => scope.quantities[slot].name));
  const built = new Map<DriverEntry, StepTable>();
  for (const file of files.steps) {
    const { entry, table } = file;
    const isRanked = entry.tableUse === "rows" && objectives.length > 0;
    if (isRanked && entry !== files.entries.at(-1)) checkRankedTable(file, scope);
    scope.log.attempt(entry.path, () => {
      warnOfIdleColumns(file, scope);
      const results =
        entry.tableUse === "measurements"
          ? readMeasured(file, calls, scope)
          : { measured: entry.tableUse === "runs" ? readRunResults(file, scope) : new Map() };
      const extraColumns = extraColumnsOf(file, written);
      built.set(entry, { lines: table.lines, ...readInputs(file, inputs, scope), ...results, extraColumns });
    });
  }
  return built;
}
