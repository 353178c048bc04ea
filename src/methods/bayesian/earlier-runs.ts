import { Evaluator } from "../../engine/evaluator.js";
import { type Columns, columnOf, joinRows, type Rows, sliceRows, takeRows } from "../../engine/rows.js";
import { formatQuantity } from "../../findings/show/format.js";
import { variablesOf } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { recordedSlots, sidesOf, slotsOfKind, sourcesOf, upstreamOf } from "../../problem/queries.js";
import { Refusal } from "../../study/mistakes.js";
import type { StepTable } from "../../study/tables/step-table.js";
import { counted, listed, listedLines } from "../../wording/format.js";

/** A table of earlier runs, and what can be had from it without a model. */
export interface RunTable {
  file: string;
  table: StepTable;
  /** The variables, and the results that no formula can give. */
  given: Columns;
  known: Set<Slot>;
}

export interface EarlierRuns {
  /** With the columns of any other row of results. NaN stands for an output that the file lacks. */
  rows: Rows;
  lines: number[];
  warnings: string[];
}

const MOST_ROWS = 10_000;
/** A parameter that differs by less is the same one, written with fewer digits. */
const SAME_VALUE = 1e-6;

export function describeLines(lines: number[], file: string): string {
  return `${listedLines(lines)} of ${file}`;
}

function refuseGaps(problem: Problem, { file, known }: RunTable): void {
  const needed = [...problem.objectives.map(({ slot }) => slot), ...sidesOf(problem.constraints)];
  const isFormula = (slot: Slot): boolean => problem.quantities[slot].definition.kind === "formula";
  const isNamed = (slot: Slot): boolean => problem.quantities[slot].section !== "internal";
  const isEnd = (slot: Slot): boolean =>
    known.has(slot) || !isFormula(slot) || (isNamed(slot) && isOfStatistic(slot));
  const isOfStatistic = (slot: Slot): boolean =>
    sourcesOf(problem, slot).some((source) => problem.quantities[source].definition.kind === "statistic");
  const gaps = upstreamOf(problem, needed, isEnd).filter((slot) => isEnd(slot) && !known.has(slot));
  if (gaps.length === 0) return;
  throw new Refusal(
    `${file} has no column for ${listed(gaps.map((slot) => problem.quantities[slot].name))}, so its runs cannot be judged`,
    gaps.every(isNamed)
      ? 'Add the results of the runs, or give their headers these names with "columns". To run the rows instead, use a table step before this one.'
      : "Give each statistic a name under derived, and the table a column of that name.",
  );
}

/** Refuses a table that lacks a variable, or a result that an objective or a constraint needs. */
export function planRunTable(problem: Problem, table: StepTable, file: string): RunTable {
  const count = table.lines.length;
  if (count > MOST_ROWS)
    throw new Refusal(
      `${file} has ${counted(count, "run")}, and the limit is 10,000`,
      'Choose some with "where".',
    );
  const lacking = variablesOf(problem).filter(({ slot }) => !table.inputs.has(slot));
  if (lacking.length > 0) {
    throw new Refusal(
      `${file} has no column for ${listed(lacking.map(({ name }) => name))}, so its designs are not known`,
      'Add the values at which the runs were made, or give a header that name with "columns".',
    );
  }
  const runs: RunTable = { file, table, given: new Map(), known: new Set() };
  for (const [slot, { definition }] of problem.quantities.entries()) {
    const isComputed =
      !["variable", "output", "statistic", "invalid-share"].includes(definition.kind) &&
      sourcesOf(problem, slot).every((source) => runs.known.has(source));
    let column = definition.kind === "variable" ? table.inputs.get(slot) : table.measured.get(slot);
    if (definition.kind === "invalid-share") column ??= new Float64Array(count);
    if (column && !isComputed) runs.given.set(slot, column);
    if (column || isComputed) runs.known.add(slot);
  }
  refuseGaps(problem, runs);
  return runs;
}

/** Works out the study's formulas for the table's rows, and calls no model. */
async function computed(problem: Problem, { table, given }: RunTable, wanted: Slot[]): Promise<Rows> {
  const evaluator = new Evaluator(problem, [], { given: [...given.keys()], wanted, calls: [] });
  const parts: Rows[] = [];
  for (let first = 0; first < table.lines.length; first += evaluator.blockRows) {
    const count = Math.min(evaluator.blockRows, table.lines.length - first);
    for (const [slot, column] of given) evaluator.column(slot).set(column.subarray(first, first + count));
    await evaluator.evaluate(count);
    parts.push(sliceRows(evaluator.view(count), 0, count));
  }
  return joinRows(parts);
}

/** A run counts as failed if it lacks a result that it is judged by. Any other gap is only a gap. */
async function resultsOf(problem: Problem, runs: RunTable): Promise<Rows> {
  const judged = [...problem.objectives.map(({ slot }) => slot), ...sidesOf(problem.constraints)];
  const judgedRows = await computed(problem, runs, [...new Set(judged)]);
  const recorded = recordedSlots(problem);
  const known = recorded.filter((slot) => runs.known.has(slot));
  const { count, values } = await computed(problem, runs, known);
  const hasGap = (row: number): boolean =>
    judged.some((slot) => Number.isNaN(columnOf(judgedRows, slot)[row]));
  const codes = judgedRows.notes.codes.map((code, row) => (code < 0 || hasGap(row) ? -1 : 0));
  return {
    count,
    values: new Map(
      recorded.map((slot) => [slot, values.get(slot) ?? new Float64Array(count).fill(Number.NaN)]),
    ),
    probabilities: new Map(),
    notes: { codes, texts: [[], [`the run in ${runs.file} has no result`]] },
  };
}

/** By row: why it is no run of this study. */
async function reasonsToLeaveOut(problem: Problem, runs: RunTable): Promise<Map<number, string>> {
  const { table, known } = runs;
  const reasons = new Map<number, string>();
  const variables = slotsOfKind(problem, "variable");
  const fixed = [...table.inputs.keys()].filter((slot) => !variables.includes(slot) && known.has(slot));
  const own = await computed(problem, runs, fixed);
  for (const [slot, column] of table.inputs) {
    const { name } = problem.quantities[slot];
    for (const [row, value] of column.entries()) {
      const expected = own.values.get(slot)?.[row] ?? value;
      if (Number.isNaN(value)) reasons.set(row, `${name} has no value`);
      else if (value !== expected && !(Math.abs(value - expected) <= SAME_VALUE * Math.abs(expected)))
        reasons.set(row, `${name} is not ${formatQuantity(problem, slot, expected)}, as it is in this study`);
    }
  }
  return reasons;
}

/** The runs that were made under this study's conditions, with a warning for the others. */
export async function readEarlierRuns(problem: Problem, runs: RunTable): Promise<EarlierRuns> {
  const { lines } = runs.table;
  const reasons = await reasonsToLeaveOut(problem, runs);
  const warnings = [...new Set(reasons.values())].map((reason) => {
    const leftOut = lines.filter((_, row) => reasons.get(row) === reason);
    return `The search leaves out ${describeLines(leftOut, runs.file)}, where ${reason}.`;
  });
  const kept = [...lines.keys()].filter((row) => !reasons.has(row));
  return {
    rows: takeRows(await resultsOf(problem, runs), kept),
    lines: kept.map((row) => lines[row]),
    warnings,
  };
}
