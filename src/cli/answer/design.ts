import { formatCount } from "../../drivers/wording.js";
import { cautionsOf } from "../../engine/notes.js";
import { type Rows, sliceRows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { fromSi } from "../../numeric/unit-scale.js";
import { formatCell, formatQuantity } from "../../results/format.js";
import type { StepRecord } from "../../results/run-record.js";
import { describingSlots, verdictOf } from "../../results/shown.js";
import { headerOf, quantityColumns } from "../../results/tables.js";
import type { Problem, Slot } from "../../study/problem.js";
import { aligned } from "../terminal.js";

const MOST_LISTED = 10;
const MOST_SHOWN_QUANTITIES = 40;

function goalOf(problem: Problem, slot: Slot): string {
  const objective = problem.objectives.find((each) => each.slot === slot);
  if (!objective) return "";
  if (objective.goal !== "target") return `${objective.goal}d`;
  return `target ${formatQuantity(problem, slot, objective.value)}`;
}

function valueLines({ problem, outcome }: StepRecord, best: Rows): string[] {
  const slots = describingSlots(problem, outcome.designInputs);
  const fresh = outcome.recheck && quantityColumns(problem, outcome.recheck.row, slots);
  const rows = quantityColumns(problem, best, slots).map(({ name, unit, cells }, index) => {
    const again =
      fresh && fresh[index].cells[0] !== cells[0]
        ? `on fresh samples ${formatCell(fresh[index].cells[0], unit)}`
        : "";
    return [
      name,
      formatCell(cells[0], unit),
      [goalOf(problem, slots[index]), again].filter(Boolean).join("; "),
    ];
  });
  const shown = rows.filter(([, , remark], index) => index < MOST_SHOWN_QUANTITIES || remark !== "");
  return [
    ...aligned(shown),
    ...(shown.length < rows.length ? [`  … and ${rows.length - shown.length} more in summary.json`] : []),
  ];
}

function constraintLines({ problem, outcome }: StepRecord, best: Rows): string[] {
  const rows = problem.constraints.flatMap((constraint) => {
    const { value, relative, isMet } = marginOf(constraint, best, 0);
    if (constraint.implicit && isMet) return [];
    const show = (margin: number): string =>
      formatCell(fromSi(margin, constraint.unit), constraint.unit.text, 3);
    const verdict = verdictOf(isMet, relative).replace("violated", "VIOLATED");
    const fresh = outcome.recheck && marginOf(constraint, outcome.recheck.row, 0).value;
    const again = fresh !== undefined && fresh !== value ? `; on fresh samples ${show(fresh)}` : "";
    return [[verdict, constraint.text, `margin ${show(value)}${again}`]];
  });
  return rows.length > 0 ? ["", "Constraints", ...aligned(rows)] : [];
}

function tableLines({ problem, outcome }: StepRecord, rows: Rows): string[] {
  const columns = quantityColumns(problem, rows, describingSlots(problem, outcome.designInputs));
  const lines = aligned([
    columns.map(headerOf),
    ...Array.from({ length: rows.count }, (_, row) => columns.map(({ cells }) => formatCell(cells[row]))),
  ]);
  return lines.some((line) => line.length > 160) ? [] : lines;
}

/** Where the variables take few values, the runners-up are real alternatives; in a continuous search they are not. */
function listingLines(step: StepRecord): string[] {
  const { designs, feasibleCount, front } = step.outcome;
  if (!designs || front || feasibleCount === undefined || step.evaluations < 2) return [];
  const count = `${formatCount(feasibleCount)} of ${formatCount(step.evaluations)} designs are feasible`;
  const isContinuous = step.problem.quantities.some(
    ({ definition }) => definition.kind === "variable" && definition.domain.kind === "continuous",
  );
  if (step.isSearch && (isContinuous || feasibleCount < 2)) return [];
  const listed = sliceRows(designs, 0, Math.min(MOST_LISTED, step.isSearch ? feasibleCount : Infinity));
  const table = listed.count > 0 ? tableLines(step, listed) : [];
  return [
    "",
    table.length > 0 ? `${count}. The ${step.isSearch ? "best" : "first"} ${listed.count}:` : `${count}.`,
    ...table,
  ];
}

function headingOf({ status, outcome, isSearch }: StepRecord): string {
  if (status === "infeasible") return "No design meets all the constraints. The nearest:";
  if (status === "interrupted") return "Best design so far";
  if (outcome.front && outcome.front.count > 1) {
    return `Best compromise: the knee of a Pareto front of ${formatCount(outcome.front.count)} designs`;
  }
  return isSearch ? "Best design" : "Result";
}

export function designLines(step: StepRecord): string[] {
  const { best, calibration } = step.outcome;
  if (calibration) return [];
  if (!best) return listingLines(step);
  const cautions = cautionsOf(best.notes, 0).map((text) => `  ${text}`);
  return [
    "",
    headingOf(step),
    ...valueLines(step, best),
    ...constraintLines(step, best),
    ...(cautions.length > 0 ? ["", "Cautions at this design", ...cautions] : []),
    ...listingLines(step),
  ];
}
