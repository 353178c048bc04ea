import { availableParallelism } from "node:os";
import { Engine } from "../engine/engine.js";
import { cautionsOf, type NoteCounts } from "../engine/notes.js";
import type { Rows } from "../engine/rows.js";
import { describingSlots } from "../findings/show/cells.js";
import { type Column, quantityColumns, verdictColumns } from "../findings/show/columns.js";
import { DRIVERS } from "../methods/index.js";
import { extraColumnsAt, rowNumbers, sweepTable } from "../methods/table/table-rows.js";
import type { Problem } from "../problem/problem.js";
import { csvPieces } from "../results/csv.js";
import { modelAsStudy, withoutLimits } from "../run/evaluate-point.js";
import { refuseFile } from "../study/mistakes.js";
import { readStudy } from "../study/read-study.js";
import type { StepTable } from "../study/tables/step-table.js";
import type { TableKeys } from "../study/tables/table-keys.js";
import { localExecutor } from "./executors/local.js";
import { NODE_HOST } from "./host.js";

export interface TableCalculation {
  rowCount: number;
  notes: NoteCounts;
  warnings: string[];
}

export interface TableOptions {
  keys?: TableKeys;
  /** Resolves once what was written has been taken. */
  drained?: () => Promise<void>;
}

function columnsOf(problem: Problem, table: StepTable, rows: Rows, firstRow: number): Column[] {
  const extras = extraColumnsAt(table, rowNumbers(firstRow, rows.count));
  const cautions = Array.from({ length: rows.count }, (_, row) => cautionsOf(rows.notes, row).join("; "));
  return [
    ...extras.map(({ header, cells }) => ({ name: header, unit: "", cells })),
    ...quantityColumns(problem, rows, describingSlots(problem, [...table.inputs.keys()])),
    ...verdictColumns(problem, rows),
    { name: "cautions", unit: "", cells: cautions },
  ];
}

function refuseGivenTwice(problem: Problem, table: StepTable, inputs: object, file: string): void {
  const names = [...table.inputs.keys()].map((slot) => problem.quantities[slot].name);
  const twice = names.find((name) => Object.hasOwn(inputs, name));
  if (twice === undefined) return;
  const cause = `${twice} is given twice: as a column, and as ${twice}=…`;
  refuseFile(file, cause, "Remove one of the two.");
}

/** A calculation for each row of a table, written as CSV while it goes. `inputs` hold for every row. */
export async function evaluateTable(
  model: string,
  inputs: Record<string, string | number>,
  file: string,
  write: (text: string) => void,
  { keys, drained }: TableOptions = {},
): Promise<TableCalculation> {
  const source = modelAsStudy(model, inputs, { type: "table", file, ...keys }, NODE_HOST.filesIn("."));
  const reading = await readStudy(source, { drivers: DRIVERS, overrides: new Map() });
  const problem = withoutLimits(reading.problem);
  const [table] = reading.tables.values();
  refuseGivenTwice(problem, table, inputs, file);

  const writeRows = (rows: Rows, firstRow: number): void => {
    for (const piece of csvPieces(columnsOf(problem, table, rows, firstRow), firstRow === 0)) write(piece);
  };
  const executor = await localExecutor(problem, availableParallelism());
  const engine = new Engine(problem, { executor });
  await sweepTable(engine, table, writeRows, drained).finally(() => executor.close());
  return { rowCount: table.lines.length, notes: engine.notes, warnings: reading.log.warnings };
}
