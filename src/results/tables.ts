import { kindOf } from "../findings/index.js";
import type { StepRecord } from "../findings/outcome.js";
import type { Column } from "../findings/show/columns.js";
import type { RunRecord } from "./run-record.js";

/** The content of one CSV file. */
export interface Table {
  /** The file's name without ".csv": "designs", or "designs.1" where a later step has designs too. */
  name: string;
  columns: Column[];
}

function stepTables(step: StepRecord): Table[] {
  const entries = step.findings.flatMap((finding) =>
    Object.entries(kindOf(finding).tables?.(finding, step) ?? {}),
  );
  return entries.flatMap(([name, columns]) => (columns ? [{ name, columns }] : []));
}

/** Where a later step would replace a table, the earlier one gets its step's number. */
export function tabulate(run: RunRecord): Table[] {
  const byStep = run.steps.map(stepTables);
  return byStep.flatMap((tables, index) => {
    const laterNames = byStep.slice(index + 1).flatMap((later) => later.map(({ name }) => name));
    return tables.map((table) =>
      laterNames.includes(table.name) ? { ...table, name: `${table.name}.${index + 1}` } : table,
    );
  });
}
