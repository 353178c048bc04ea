import { cautionsOf } from "../../engine/notes.js";
import type { Problem, Slot, StackRow } from "../../problem/problem.js";
import { designSlots } from "../../problem/queries.js";
import { formatNumber } from "../../wording/format.js";
import { marginEntries } from "../design/entries.js";
import type { FindingKind, StepFacts } from "../kind.js";
import type { Cell } from "../show/cells.js";
import type { Column } from "../show/columns.js";
import { byName, withoutGaps } from "../show/figures.js";
import { formatRate } from "../show/format.js";
import type { Passage } from "../show/passage.js";
import { shownLength, signedLength, toleranceText } from "../stack/drawn-size.js";
import { checkDesign } from "../verdict/check.js";
import type { Verdict } from "../verdict/grade.js";
import type { AllocatedRow, AllocationFinding, Deviations } from "./finding.js";

export interface AllocationSections {
  allocation?: {
    /** Of the free rows: as they were, before rounding, and as chosen. Left out where no tolerances will do. */
    cost?: { old: number; exact: number; chosen: number };
    tolerances: Record<string, { old: Deviations; chosen: Deviations; exactWidth?: number }>;
  };
}

type Line = AllocatedRow & StackRow & { stack: Slot };

/** A row for each stack that has it, in the order of the sheet. */
function linesOf({ rows }: AllocationFinding, { stacks = [] }: Problem): Line[] {
  const bySlot = new Map(rows.map((row) => [row.slot, row]));
  return stacks.flatMap((stack) =>
    stack.rows.flatMap((row) => {
      const own = bySlot.get(row.slot);
      return own ? { ...own, ...row, stack: stack.slot } : [];
    }),
  );
}

/** With the headers of a stack's sheet, so that it can be read as one. */
function toleranceColumns(finding: AllocationFinding, problem: Problem): Column[] {
  const lines = linesOf(finding, problem);
  const { unit } = problem.quantities[lines[0].stack];
  const length = (value?: number): Cell => (value === undefined ? null : shownLength(value, unit));
  const column = (name: string, cellOf: (line: Line) => Cell | undefined, isLength = false): Column => ({
    name,
    unit: isLength ? unit.text : "",
    cells: lines.map((line) => cellOf(line) ?? null),
  });
  // A lower deviation above 0 must show its sign.
  const lowerCell = ({ lower }: Deviations): Cell => (lower > 0 ? signedLength(lower, unit) : length(lower));
  const toleranceIn = (prefix: string, of: (line: Line) => Deviations): Column[] => [
    column(`${prefix}upper`, (line) => (line.kind === "size" ? length(of(line).upper) : null), true),
    column(`${prefix}lower`, (line) => (line.kind === "size" ? lowerCell(of(line)) : null), true),
    column(`${prefix}tolerance`, (line) => (line.kind === "size" ? null : length(2 * of(line).upper)), true),
    column(`${prefix}class`, (line) => of(line).className),
  ];
  return [
    column("stack", ({ stack }) => problem.quantities[stack].name),
    column("name", ({ slot }) => problem.quantities[slot].name),
    column("nominal", ({ nominal }) => length(nominal), true),
    ...toleranceIn("old ", ({ old }) => old),
    ...toleranceIn("", ({ old, chosen = old }) => chosen),
    column("direction", ({ factor }) => factor),
    column("kind", ({ kind }) => kind),
    column("shape", ({ distribution }) => (distribution === "uniform" ? distribution : null)),
    column("cpk", ({ cpk }) => cpk),
    column("meanShift", ({ meanShift }) => length(meanShift), true),
    column("inspected", ({ distribution }) => (distribution === "uninspected-normal" ? false : null)),
    column("cost", ({ cost }) => cost),
    column("finest", ({ finest }) => length(finest), true),
    column("fixed", ({ isFixed }) => isFixed || null),
  ].filter(({ cells }) => cells.some((cell) => cell !== null));
}

function allocationPassages(finding: AllocationFinding, { problem }: StepFacts, verdict: Verdict): Passage[] {
  const { costs, rates, design } = finding;
  const margins = {
    heading: "Constraints",
    entries: marginEntries(problem, design, verdict.checks),
    topic: "margins",
  };
  if (!costs) return [margins];
  const lines = [...new Map(linesOf(finding, problem).map((line) => [line.slot, line])).values()];
  const { unit } = problem.quantities[lines[0].stack];
  const rows = lines.map(({ slot, nominal, old, chosen, kind, isFixed }) => [
    problem.quantities[slot].name,
    String(shownLength(nominal, unit)),
    toleranceText(old, kind, unit),
    chosen ? toleranceText(chosen, kind, unit) : isFixed ? "fixed" : "as it was",
  ]);
  const ofShares = rates.filter(({ constraint }) => problem.constraints[constraint].allowed);
  return [
    {
      heading: "Tolerances for the drawing",
      note: `in ${unit.text}`,
      table: [["", "nominal", "old", "new"], ...rows],
      lines: [
        `The free rows cost ${formatNumber(costs.chosen, 4)}, and did cost ${formatNumber(costs.old, 4)}. Without rounding it would be ${formatNumber(costs.exact, 4)}.`,
        ...ofShares.map(({ constraint, old, chosen }) => {
          const { name, text } = problem.constraints[constraint];
          const now =
            chosen === 0 ? "none fail" : `${formatRate(chosen)} would fail if no part were sorted out`;
          return `${name ?? text}: ${now}; with the old tolerances, ${formatRate(old)}.`;
        }),
      ],
      topic: "allocation",
      isLead: true,
    },
    margins,
  ];
}

export const allocationKind: FindingKind<AllocationFinding, AllocationSections> = {
  sections({ rows, costs }, { problem }) {
    const tolerances = byName(problem, rows, ({ old, chosen = old, exactWidth }, unit) => {
      const shown = (each: Deviations): Deviations => ({
        ...each,
        upper: shownLength(each.upper, unit),
        lower: shownLength(each.lower, unit),
      });
      return withoutGaps({
        old: shown(old),
        chosen: shown(chosen),
        exactWidth: exactWidth && shownLength(exactWidth, unit),
      });
    });
    return { allocation: withoutGaps({ cost: costs, tolerances }) };
  },
  tables: (finding, { problem }) => ({ tolerances: finding.costs && toleranceColumns(finding, problem) }),
  passages: allocationPassages,
  evidence: ({ design }, { problem }) => ({
    offered: design,
    checks: problem.constraints.map((constraint) => checkDesign(problem, constraint, design)),
    cautions: cautionsOf(design.notes, 0),
  }),
  chosen: ({ design }, { problem }) => ({ row: design, inputs: designSlots(problem) }),
};
