import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import { joinRows, type Rows, sliceRows } from "../../engine/rows.js";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import type { DesignFinding, TableRows } from "../../findings/design/finding.js";
import type { Outcome } from "../../findings/outcome.js";
import { coded } from "../../findings/warning.js";
import { variablesOf } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { slotsOfKind, upstreamOf } from "../../problem/queries.js";
import { Refusal } from "../../study/mistakes.js";
import type { StepTable } from "../../study/tables/step-table.js";
import { TABLE_KEYS } from "../../study/tables/table-keys.js";
import { counted } from "../../wording/format.js";
import { defineDriver, refuseTooMany } from "../driver.js";
import { DesignArchive } from "../search/design-archive.js";
import { RowTally } from "./row-tally.js";
import { extraColumnsAt, rowInputs, rowNumbers, sweepTable } from "./table-rows.js";

/** Not a quantity's slot. The rows carry their numbers in it through the ranking, to find their extra cells again. */
const ROW_NUMBER = -1;

function describeRow(table: StepTable, row: number): TableRows["best"] {
  const others = extraColumnsAt(table, [row]);
  return { line: table.lines[row], otherCells: others.map(({ header, cells }) => [header, cells[0]]) };
}

/** A table names its rows in the first column that no quantity takes, if that holds words. */
function rowName({ extraColumns }: StepTable, row: number): string | undefined {
  const cells = extraColumns.map((column) => String(column.cells.at(row)).trim());
  return cells.find((cell) => /\p{L}/u.test(cell) && Number.isNaN(Number(cell)));
}

function placeIn(table: StepTable, row: number): string {
  const name = rowName(table, row);
  return name === undefined ? `in line ${table.lines[row]} of the table` : `in the row ${name}`;
}

function checkedRows(table: StepTable, { failingRows, breaches, hardest }: RowTally): TableRows {
  const names = failingRows.map((row) => rowName(table, row));
  return {
    isCheck: true,
    failingLines: failingRows.map((row) => table.lines[row]),
    ...(names.every((name) => name !== undefined) && { failingNames: names }),
    breaches,
    hardest: hardest.flatMap((each, constraint) =>
      each ? { constraint, row: each.row, place: placeIn(table, each.place) } : [],
    ),
  };
}

async function run(engine: Engine, table: StepTable, checksDesign: boolean): Promise<Partial<Outcome>> {
  const { problem } = engine;
  const archive = problem.objectives.length > 0 ? new DesignArchive(problem) : undefined;
  const first: Rows[] = [];
  const tally = new RowTally(problem);
  engine.expect(table.lines.length);
  await sweepTable(engine, table, (rows, firstRow) => {
    tally.add(rows, firstRow);
    if (archive) {
      archive.add({
        ...rows,
        values: new Map(rows.values).set(ROW_NUMBER, rowNumbers(firstRow, rows.count)),
      });
    } else if (firstRow < problem.keep) first.push(sliceRows(rows, 0, problem.keep - firstRow));
  });
  const lacking = variablesOf(problem)
    .filter(({ slot }) => !table.inputs.has(slot))
    .map(
      ({ name }) =>
        `The table has no column for the variable ${name}, which stays at its start or mid-range.`,
    );
  const warnings = coded("no-column", ...lacking);
  const { feasibleCount } = tally;
  const tableRows = checkedRows(table, tally);
  const finding: DesignFinding = {
    kind: "design",
    feasibleCount,
    designInputs: rowInputs(problem, table),
    tableRows,
  };
  const outcome: Partial<Outcome> = { warnings, findings: [finding] };
  if (table.inputs.size > 0 && table.faults.size === 0)
    outcome.conditions = { inputs: table.inputs, placeOf: (row) => placeIn(table, row) };
  if (!archive) {
    finding.designs = joinRows(first);
    finding.extraColumns = extraColumnsAt(table, rowNumbers(0, finding.designs.count));
    return outcome;
  }

  const ranked = archive.ranked();
  const extraColumns = extraColumnsAt(table, ranked.designs.values.get(ROW_NUMBER) ?? []);
  const bestRow = ranked.best?.values.get(ROW_NUMBER)?.[0];
  for (const rows of [ranked.best, ranked.designs, ranked.front]) rows?.values.delete(ROW_NUMBER);
  Object.assign(finding, ranked, { extraColumns });
  if (tally.isTie && feasibleCount > 0) {
    const text = "The objectives have the same value in every row of the table, so no row is the best.";
    warnings.push({ code: "tie", text });
    finding.best = finding.front = undefined;
  } else {
    tableRows.isCheck = checksDesign || tally.isTie;
    tableRows.best = bestRow === undefined ? undefined : describeRow(table, bestRow);
  }
  return outcome;
}

/** A statistic draws every uncertain input, so it would pass over a column that fixes one. */
function refuseFixedScatter(problem: Problem, table: StepTable): void {
  const behindStatistics = upstreamOf(problem, slotsOfKind(problem, "statistic"));
  const fixed = slotsOfKind(problem, "uncertain").find(
    (slot) => table.inputs.has(slot) && behindStatistics.includes(slot),
  );
  if (fixed === undefined) return;
  const { name } = problem.quantities[fixed];
  throw new Refusal(
    `the table gives ${name} a value in each row, and a statistic draws it from its distribution`,
    `Move ${name} under parameters; or give its mean a name of its own, and put that in the table.`,
  );
}

export const table = defineDriver({
  type: "table",
  options: z.object(TABLE_KEYS),
  tableUse: "rows",
  plan(_, setting) {
    const { problem } = setting;
    const rows = setting.table as StepTable;
    const count = rows.lines.length;
    refuseFixedScatter(problem, rows);
    refuseTooMany(count * rowsPerEvaluation(problem), "Lower innerSamples, or split the table.");
    const givesVariables = variablesOf(problem).some(({ slot }) => rows.inputs.has(slot));
    const checksDesign = setting.followsSearch && !givesVariables;
    return {
      isSearch: problem.objectives.length > 0,
      holdsDesign: true,
      description: counted(count, "row"),
      run: (engine) => run(engine, rows, checksDesign),
    };
  },
});
