import { invalidReason } from "../engine/notes.js";
import { columnOf, type Rows } from "../engine/rows.js";
import { violationsOf } from "../engine/scores.js";
import { asDifference, fromSi } from "../numeric/unit-scale.js";
import { partConstraints } from "../study/part-constraints.js";
import type { Problem, Slot } from "../study/problem.js";
import { freeInputs } from "../study/problem-queries.js";
import type { RunRecord, StepRecord } from "./run-record.js";
import { type Cell, describingSlots, shownValue } from "./shown.js";
import type { SensitivityRow, Summary } from "./summary-types.js";

export interface Column {
  name: string;
  /** Empty for a pure number or a word. */
  unit: string;
  cells: Cell[];
}

/** The content of one CSV file. */
export interface Table {
  /** The file's name without ".csv": "designs", or "designs.1" where a later step has designs too. */
  name: string;
  columns: Column[];
}

export function headerOf({ name, unit }: Pick<Column, "name" | "unit">): string {
  return unit === "" ? name : `${name} [${unit}]`;
}

function plainColumn(name: string, cells: Cell[]): Column {
  return { name, unit: "", cells };
}

export function quantityColumns(problem: Problem, rows: Rows, slots: Slot[]): Column[] {
  return slots.map((slot) => {
    const { name, unit } = problem.quantities[slot];
    const values = rows.count > 0 ? columnOf(rows, slot) : [];
    const cells: Cell[] = [];
    for (let row = 0; row < values.length; row++) cells.push(shownValue(problem, slot, values[row]));
    return { name, unit: unit.text, cells };
  });
}

export function verdictColumns(problem: Pick<Problem, "constraints">, rows: Rows): Column[] {
  const violations = rows.count > 0 ? [...violationsOf(problem, rows)] : [];
  return [
    plainColumn(
      "feasible",
      violations.map((violation) => violation === 0),
    ),
    plainColumn(
      "invalid",
      violations.map((_, row) => invalidReason(rows.notes, row) ?? null),
    ),
  ];
}

const SENSITIVITY_KEYS: (keyof SensitivityRow)[] = [
  "method",
  "output",
  "input",
  "measure",
  "value",
  "low",
  "high",
];

function residualColumns({ problem, outcome: { calibration } }: StepRecord): Column[] | undefined {
  if (!calibration) return undefined;
  const { points } = calibration;
  const quantities = points.map((point) => problem.quantities[point.output]);
  const isAbsolute = calibration.residual === "absolute";
  return [
    plainColumn(
      "row",
      points.map((point) => point.row),
    ),
    plainColumn(
      "output",
      quantities.map(({ name }) => name),
    ),
    plainColumn(
      "unit",
      quantities.map(({ unit }) => unit.text),
    ),
    plainColumn(
      "measured",
      points.map((point) => shownValue(problem, point.output, point.measured)),
    ),
    plainColumn(
      "fitted",
      points.map((point) => shownValue(problem, point.output, point.fitted)),
    ),
    plainColumn(
      "residual",
      points.map(({ residual, fitted, measured }, index) =>
        isAbsolute ? fromSi(fitted - measured, asDifference(quantities[index].unit)) : residual,
      ),
    ),
  ];
}

function stepTables(step: StepRecord, sensitivity?: SensitivityRow[]): Table[] {
  const { problem, outcome } = step;
  const { designs, samples, front, designInputs, extraColumns = [] } = outcome;
  const judged = (rows: Rows, inputs?: Slot[], constraints = problem.constraints): Column[] => [
    ...quantityColumns(problem, rows, describingSlots(problem, inputs)),
    ...verdictColumns({ constraints }, rows),
  ];
  const columnsByName: Record<string, Column[] | undefined> = {
    designs: designs && [
      ...extraColumns.map(({ header, cells }) => plainColumn(header, cells)),
      ...judged(designs, designInputs),
    ],
    samples: samples && judged(samples, freeInputs(problem), partConstraints(problem)),
    pareto: front && quantityColumns(problem, front, describingSlots(problem, designInputs)),
    sensitivity:
      sensitivity &&
      SENSITIVITY_KEYS.map((key) =>
        plainColumn(
          key,
          sensitivity.map((row) => row[key]),
        ),
      ),
    residuals: residualColumns(step),
  };
  return Object.entries(columnsByName).flatMap(([name, columns]) => (columns ? [{ name, columns }] : []));
}

/** Where a later step would replace a table, the earlier one gets its step's number. */
export function tabulate(run: RunRecord, summary: Summary): Table[] {
  const byStep = run.steps.map((step, index) => stepTables(step, summary.steps[index].sensitivity));
  return byStep.flatMap((tables, index) => {
    const laterNames = byStep.slice(index + 1).flatMap((later) => later.map(({ name }) => name));
    return tables.map((table) =>
      laterNames.includes(table.name) ? { ...table, name: `${table.name}.${index + 1}` } : table,
    );
  });
}
