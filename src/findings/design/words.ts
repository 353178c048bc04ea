import { cautionsOf } from "../../engine/notes.js";
import { type Rows, sliceRows } from "../../engine/rows.js";
import { indexesTo } from "../../numeric/indexes.js";
import { variablesOf } from "../../problem/domain.js";
import type { StepFacts } from "../kind.js";
import { marginMatrix } from "../show/case-matrix.js";
import { describingSlots } from "../show/cells.js";
import { headerOf, quantityColumns } from "../show/columns.js";
import { formatCell } from "../show/format.js";
import type { Passage } from "../show/passage.js";
import { formatCount } from "../show/wording.js";
import type { Grade, Verdict } from "../verdict/grade.js";
import { marginEntries, valueEntries } from "./entries.js";
import { type DesignFinding, inputsOf } from "./finding.js";

const MOST_LISTED = 10;

function headingOf({ status, isSearch }: StepFacts, grade: Grade | undefined): string {
  if (status === "infeasible") return "Nearest design, not feasible";
  if (status === "interrupted") return "Best design so far";
  if (!isSearch) return "Result";
  if (grade === "failed") return "Design found, which fails";
  return grade === "unconfirmed" ? "Design found, not confirmed" : "Recommended design";
}

function bestPassages(finding: DesignFinding, best: Rows, step: StepFacts, verdict: Verdict): Passage[] {
  const { problem } = step;
  const { front, tableRows, recheck } = finding;
  const inputs = inputsOf(finding, problem);
  const values = valueEntries(problem, best, describingSlots(problem, inputs), recheck?.row);
  const origins = [
    front && front.count > 1 && `the knee of a Pareto front of ${formatCount(front.count)} designs`,
    tableRows?.best && `line ${tableRows.best.line} of the table`,
  ];
  const margins = marginEntries(problem, best, recheck?.row, verdict.checks);
  const cautions = cautionsOf(best.notes, 0);
  const passages: Passage[] = [
    {
      heading: headingOf(step, verdict.grade),
      note: origins.filter(Boolean).join(", "),
      entries: [
        ...values.map((entry, index) => ({ ...entry, isChosen: index < inputs.length })),
        ...(tableRows?.best?.otherCells ?? []).map(([term, cell]) => ({ term, value: [cell] })),
      ],
      topic: "design",
      isLead: true,
    },
  ];
  const note = "binding means less than 1 % of the limit to spare";
  if (margins.length > 0) passages.push({ heading: "Constraints", note, entries: margins, topic: "margins" });
  passages.push(...marginMatrix(problem, best));
  if (cautions.length > 0)
    passages.push({ heading: "Cautions at this design", lines: cautions, only: "terminal" });
  return passages;
}

/** Where the variables take few values, the runners-up are real alternatives; in a continuous search they are not. */
function listingPassages(finding: DesignFinding, step: StepFacts): Passage[] {
  const { designs, feasibleCount, front, tableRows } = finding;
  const { problem, evaluations } = step;
  if (!designs || front || feasibleCount === undefined || evaluations < 2) return [];
  const isRanked = step.isSearch && !tableRows?.isCheck;
  const isContinuous = variablesOf(problem).some(({ domain }) => domain.kind === "continuous");
  if (isRanked && (isContinuous || feasibleCount < 2)) return [];
  const rows = sliceRows(designs, 0, Math.min(MOST_LISTED, isRanked ? feasibleCount : Infinity));
  const columns = quantityColumns(problem, rows, describingSlots(problem, finding.designInputs));
  const cells = indexesTo(rows.count).map((row) => columns.map((column) => formatCell(column.cells[row])));
  const noun = tableRows ? "rows" : "designs";
  const heading = `${formatCount(feasibleCount)} of ${formatCount(evaluations)} ${noun} are feasible`;
  const note = `the ${isRanked ? "best" : "first"} ${rows.count}`;
  const listing: Passage = { heading, note, table: [columns.map(headerOf), ...cells], only: "terminal" };
  const lines =
    problem.objectives.length === 0 ? ["The study has no objective, so none is recommended."] : [];
  const count: Passage = { heading, lines, topic: "listing", isLead: true, only: "report" };
  return isRanked ? [listing] : [listing, count];
}

export function designPassages(finding: DesignFinding, step: StepFacts, verdict: Verdict): Passage[] {
  const { best } = finding;
  const chosen = best && best === verdict.design ? bestPassages(finding, best, step, verdict) : [];
  return [...chosen, ...listingPassages(finding, step)];
}
