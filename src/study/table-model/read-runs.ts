import type { OutputDeclarations } from "../../models/define-model.js";
import { indexesTo } from "../../numeric/indexes.js";
import { counted, listedLines } from "../../wording/format.js";
import { unitTraits } from "../expressions/term.js";
import { closest, quoted } from "../mistakes.js";
import { isUnit } from "../tables/cell-kinds.js";
import { columnUnit, readNumbers, refuseFaults } from "../tables/column-values.js";
import { refuseHeaders, type UserTable } from "../tables/user-table.js";
import { parseUnit } from "../units/unit.js";

/** One row of a table of runs, in SI. */
export interface Run {
  inputs: number[];
  outputs: number[];
}

export interface Runs {
  finished: Run[];
  /** The inputs of the rows that lack a result. */
  failed: number[][];
}

/** NaN where a cell is no number, as a solver that fails leaves it. A column with no unit is in the declared one. */
function readColumn(table: UserTable, name: string, declared: string): Float64Array {
  const column = table.columns.find((each) => each.name === name);
  if (!column) {
    const others = table.columns.filter((each) => each.name === undefined).map(({ label }) => label);
    const mend = `Name its header in the study, as in columns: { ${name}: ${quoted(closest(name, others) ?? "its header")} }.`;
    refuseHeaders(table, `there is no column ${quoted(name)}`, mend);
  }
  if (column.unit === undefined && isUnit(declared)) column.unit = declared;
  const unit = columnUnit(table, column, unitTraits(parseUnit(declared)));
  const { values, faults } = readNumbers(table, column, unit);
  const isNoNumberAtAll = faults.length === values.length;
  refuseFaults(
    table,
    column,
    faults.filter(({ kind }) => isNoNumberAtAll || kind === "ambiguous"),
  );
  return values;
}

/** Sorts a table's rows into finished and failed runs. What it leaves out goes into the table's warnings. */
export function readRuns(table: UserTable, inputs: OutputDeclarations, outputs: OutputDeclarations): Runs {
  const [inputColumns, outputColumns] = [inputs, outputs].map((declarations) =>
    Object.entries(declarations).map(([name, { unit }]) => readColumn(table, name, unit)),
  );
  const runs: Runs = { finished: [], failed: [] };
  const leftOut = { input: [] as number[], output: [] as number[] };
  for (const row of indexesTo(table.lines.length)) {
    const run = {
      inputs: inputColumns.map((column) => column[row]),
      outputs: outputColumns.map((column) => column[row]),
    };
    if (!run.inputs.every(Number.isFinite)) {
      leftOut.input.push(table.lines[row]);
    } else if (!run.outputs.every(Number.isFinite)) {
      leftOut.output.push(table.lines[row]);
      runs.failed.push(run.inputs);
    } else {
      runs.finished.push(run);
    }
  }
  for (const [side, lines] of Object.entries(leftOut)) {
    if (lines.length === 0) continue;
    const which = `${counted(lines.length, "row")} in which an ${side} is not a finite number`;
    table.warnings.push(`Left out of the fit to ${table.file}: ${which} (${listedLines(lines)}).`);
  }
  return runs;
}
