// The load cases against the constraints.

import { invalidReason } from "../../engine/notes.js";
import { type Rows, validRows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { doesScatter, isStated } from "../../problem/queries.js";
import { counted, formatShare } from "../../wording/format.js";
import { breachesByCase, governingCase, mostBrokenCase } from "./case-margins.js";
import { formatMargin } from "./format.js";
import type { Passage } from "./passage.js";

/** With more cases than this, and than constraints, each case takes a row. */
const MOST_COLUMNS = 6;

/** `cellsOf` gives a constraint's cell for each case, and `governs` the case to mark. */
function matrixOf(
  { cases = [] }: Problem,
  constraints: Constraint[],
  cellsOf: (constraint: Constraint) => string[],
  governs: (constraint: Constraint) => string | undefined,
): string[][] {
  const rows = constraints.map((constraint) => {
    const plain = cellsOf(constraint);
    const marked = new Set(plain).size > 1 ? governs(constraint) : undefined;
    const cells = plain.map((cell, index) => (cases[index].name === marked ? `* ${cell}` : cell));
    return [constraint.name ?? constraint.text, ...cells];
  });
  const table = [["", ...cases.map(({ name, share }) => `${name} (${formatShare(share)})`)], ...rows];
  const isTurned = cases.length > Math.max(MOST_COLUMNS, constraints.length);
  return isTurned ? table[0].map((_, column) => table.map((row) => row[column])) : table;
}

/** One design's margin in each case. */
export function marginMatrix(problem: Problem, row: Rows): Passage[] {
  const { cases = [] } = problem;
  const constraints = problem.constraints.filter(isStated);
  if (cases.length === 0 || constraints.length === 0 || invalidReason(row.notes, 0) !== undefined) return [];
  const cellsOf = (constraint: Constraint): string[] =>
    cases.map((_, index) => {
      const inequalities = constraint.cases?.[index].inequalities ?? constraint.inequalities;
      const { value, isMet } = marginOf({ ...constraint, inequalities, cases: undefined }, row, 0);
      return `${isMet ? "" : "violated: "}${formatMargin(problem, constraint, value)}`;
    });
  const table = matrixOf(problem, constraints, cellsOf, (constraint) => governingCase(constraint, row));
  return [
    {
      heading: "Load cases",
      note: "the margin in each; * marks the case that governs",
      table,
      topic: "cases",
    },
  ];
}

/** The share of the samples that passes in each case. */
export function passMatrix(problem: Problem, samples: Rows): Passage[] {
  const constraints = problem.constraints.filter(
    (constraint) => isStated(constraint) && constraint.cases && doesScatter(problem, constraint),
  );
  const valid = constraints.length > 0 ? validRows(samples) : undefined;
  if (!valid?.count) return [];
  const cellsOf = (constraint: Constraint): string[] =>
    breachesByCase(constraint, valid).map(([, count]) => formatShare(1 - count / valid.count));
  const table = matrixOf(problem, constraints, cellsOf, (constraint) => mostBrokenCase(constraint, valid));
  const note = `the share of the first ${counted(valid.count, "valid sample")} that passes in each; * marks where most fail`;
  return [{ heading: "Load cases under scatter", note, table, topic: "case-yield" }];
}
