import { formatCount } from "../../drivers/wording.js";
import { cautionsOf } from "../../engine/notes.js";
import { type Rows, sliceRows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { formatCell, formatMargin, formatQuantity } from "../../results/format.js";
import type { StepRecord } from "../../results/run-record.js";
import { describingSlots } from "../../results/shown.js";
import { headerOf, quantityColumns } from "../../results/tables.js";
import { labelOf } from "../../results/verdict/check.js";
import { isNews, type Verdict } from "../../results/verdict/verdict.js";
import { designHeading, designOrigin } from "../../results/verdict/words.js";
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
  for (const [header, cell] of outcome.tableRows?.best?.otherCells ?? []) rows.push([header, cell, ""]);
  const shown = rows.filter(([, , remark], index) => index < MOST_SHOWN_QUANTITIES || remark !== "");
  return [
    ...aligned(shown),
    ...(shown.length < rows.length ? [`  … and ${rows.length - shown.length} more in summary.json`] : []),
  ];
}

function constraintLines({ problem, outcome }: StepRecord, best: Rows, { checks }: Verdict): string[] {
  const rows = problem.constraints.flatMap((constraint, index) => {
    const check = checks[index];
    if (!isNews(constraint, check)) return [];
    const { value } = marginOf(constraint, best, 0);
    const show = (margin: number): string => formatMargin(problem, constraint, margin);
    const verdict = check.grade === "met" ? labelOf(check) : labelOf(check).toUpperCase();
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
  const noun = step.outcome.tableRows ? "rows" : "designs";
  const count = `${formatCount(feasibleCount)} of ${formatCount(step.evaluations)} ${noun} are feasible`;
  const isRanked = step.isSearch && !step.outcome.tableRows?.isCheck;
  const isContinuous = step.problem.quantities.some(
    ({ definition }) => definition.kind === "variable" && definition.domain.kind === "continuous",
  );
  if (isRanked && (isContinuous || feasibleCount < 2)) return [];
  const listed = sliceRows(designs, 0, Math.min(MOST_LISTED, isRanked ? feasibleCount : Infinity));
  const table = listed.count > 0 ? tableLines(step, listed) : [];
  return [
    "",
    table.length > 0 ? `${count}. The ${isRanked ? "best" : "first"} ${listed.count}:` : `${count}.`,
    ...table,
  ];
}

export function designLines(step: StepRecord, verdict: Verdict): string[] {
  const { best, calibration } = step.outcome;
  if (calibration) return [];
  if (!best || step !== verdict.designStep) return listingLines(step);
  const cautions = cautionsOf(best.notes, 0).map((text) => `  ${text}`);
  return [
    "",
    [designHeading(step, verdict.grade), designOrigin(step)].filter(Boolean).join(": "),
    ...valueLines(step, best),
    ...constraintLines(step, best, verdict),
    ...(cautions.length > 0 ? ["", "Cautions at this design", ...cautions] : []),
    ...listingLines(step),
  ];
}
