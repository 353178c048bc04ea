import type { Slot } from "../../problem/problem.js";
import type { Scope } from "../scope.js";
import { columnUnit, readConditions, readNumbers, refuseFaults } from "./column-values.js";
import type { StepFile } from "./study-tables.js";

/** The results of earlier runs. A failed run leaves its cells empty, and they become NaN. */
export function readRunResults({ table, results }: StepFile, scope: Scope): Map<Slot, Float64Array> {
  const read = new Map<Slot, Float64Array>();
  for (const column of results) {
    const { name = "" } = column;
    const term = scope.has(name) ? scope.resolve(name) : undefined;
    if (!term || term.type === "word") continue;
    const { values, faults } =
      term.type === "condition"
        ? readConditions(column)
        : readNumbers(table, column, columnUnit(table, column, term));
    const refused = faults
      .filter(({ kind }) => kind !== "empty")
      .map((fault) => ({ ...fault, mend: fault.mend ?? "If the run failed, leave the cell empty." }));
    refuseFaults(table, column, refused);
    read.set(scope.slotOf(term), values);
  }
  return read;
}
