import type { Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { isStated } from "../../problem/queries.js";
import type { FindingKind } from "../kind.js";
import { caseMargins } from "../show/case-margins.js";
import { type Cell, describingSlots, shownRow } from "../show/cells.js";
import { type Column, quantityColumns, verdictColumns } from "../show/columns.js";
import type { Interval } from "../show/figures.js";
import {
  byName,
  type ConstraintSummary,
  figureOf,
  intervalOf,
  unlessEmpty,
  withoutGaps,
} from "../show/figures.js";
import { cellsOf, INTERVAL_HEADERS } from "../show/passage.js";
import { keptRowsWarning } from "../warning.js";
import { inputsOf } from "./entries.js";
import { designEvidence } from "./evidence.js";
import type { DesignFinding, ListedDesigns } from "./finding.js";
import { designPassages } from "./words.js";

export interface DesignSections {
  /** Variables and outputs; of a front, its knee; if no design is feasible, the nearest. */
  best?: Record<string, Cell>;
  /** Where `best` is a row of a table: its line in the file, and its cells that no quantity takes. */
  bestRow?: { line: number; columns: Record<string, string> };
  /** The best design again, with its statistics taken on fresh samples. */
  recheck?: { samples: number; best: Record<string, Cell>; constraints: ConstraintSummary[] };
  /** The results of the chosen or only design that rest on samples, measurements or a fit, with their 95 % intervals. */
  estimates?: Record<string, Interval>;
  /** The number of designs in pareto.csv, and their hypervolume where the driver follows it. */
  front?: { size: number; hypervolume?: number };
  constraints?: ConstraintSummary[];
}

export function marginSummary(constraint: Constraint, row: Rows): ConstraintSummary {
  const { text, name, unit } = constraint;
  const margin = figureOf(marginOf(constraint, row, 0).value, unit);
  return withoutGaps({ text, name, margin, ...caseMargins(constraint, row), unit: unit.text });
}

/** The limit on invalid samples is listed only where it is broken. The models' limits have a section of their own. */
export function marginsOf(problem: Problem, row: Rows): ConstraintSummary[] {
  return problem.constraints
    .filter(
      (constraint) => isStated(constraint) || (constraint.implicit && !marginOf(constraint, row, 0).isMet),
    )
    .map((constraint) => marginSummary(constraint, row));
}

export function designColumns(listed: ListedDesigns, problem: Problem): Column[] | undefined {
  const { designs, designInputs, extraColumns = [] } = listed;
  if (!designs) return undefined;
  return [
    ...extraColumns.map(({ header, cells }) => ({ name: header, unit: "", cells })),
    ...quantityColumns(problem, designs, describingSlots(problem, designInputs)),
    ...verdictColumns(problem, designs),
  ];
}

export const designKind: FindingKind<DesignFinding, DesignSections> = {
  sections({ best, recheck, estimates, front, history, designInputs, tableRows }, { problem }) {
    const hypervolume = history?.measure === "hypervolume" ? history.points.at(-1)?.value : undefined;
    const bestRow = tableRows?.best;
    return withoutGaps({
      best: best && shownRow(problem, best, 0, designInputs),
      bestRow: bestRow && { line: bestRow.line, columns: Object.fromEntries(bestRow.otherCells) },
      recheck: recheck && {
        samples: recheck.samples,
        best: shownRow(problem, recheck.row, 0, designInputs),
        constraints: marginsOf(problem, recheck.row),
      },
      estimates: estimates && byName(problem, estimates, intervalOf),
      front: front && withoutGaps({ size: front.count, hypervolume }),
      constraints: best && unlessEmpty(marginsOf(problem, best)),
    });
  },
  tables: (finding, { problem }) => ({
    designs: designColumns(finding, problem),
    pareto:
      finding.front &&
      quantityColumns(problem, finding.front, describingSlots(problem, finding.designInputs)),
  }),
  sheetBlocks({ best = {}, bestRow, constraints = [] }, named) {
    const values = Object.entries(best).map(([name, value]) => [named(name), value]);
    const origin = bestRow ? [["line of the table", bestRow.line], ...Object.entries(bestRow.columns)] : [];
    return [
      { headers: ["Design", "value"], rows: [...values, ...origin] },
      {
        headers: ["Constraint", "margin", "unit", "pass rate", ...INTERVAL_HEADERS],
        rows: constraints.map(({ text, margin, unit, passRate }) => [
          text,
          margin,
          unit,
          ...cellsOf(passRate),
        ]),
      },
    ];
  },
  passages: designPassages,
  evidence: designEvidence,
  chosen: (finding, { problem }) => finding.best && { row: finding.best, inputs: inputsOf(finding, problem) },
  namedSlots: ({ designInputs = [] }) => designInputs,
  warnings: ({ designs }, { problem, isSearch, evaluations }) =>
    designs?.count === problem.keep
      ? keptRowsWarning("designs.csv", isSearch ? "best" : "first", designs.count, evaluations)
      : [],
};
