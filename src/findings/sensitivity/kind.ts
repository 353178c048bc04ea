import type { FindingKind } from "../kind.js";
import type { Column } from "../show/columns.js";
import type { SensitivityFinding } from "./finding.js";
import type { SensitivityRow } from "./rows.js";
import { shownRows } from "./rows.js";
import { sensitivityPassages } from "./words.js";

const COLUMNS = ["method", "output", "input", "measure", "value", "low", "high"] as const;

export function sensitivityColumns(rows: SensitivityRow[]): Column[] {
  return COLUMNS.map((name) => ({ name, unit: "", cells: rows.map((row) => row[name]) }));
}

export const sensitivityKind: FindingKind<SensitivityFinding, { sensitivity?: SensitivityRow[] }> = {
  sections: (finding, step) => ({ sensitivity: shownRows(finding, step) }),
  tables: (finding, step) =>
    step.status === "failed" ? {} : { sensitivity: sensitivityColumns(shownRows(finding, step)) },
  passages: sensitivityPassages,
  namedSlots: ({ rows }) => rows.flatMap((row) => row.inputs),
};
