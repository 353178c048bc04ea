import { cautionsOf } from "../../engine/notes.js";
import { joinRows, type Rows, sliceRows, takeRows } from "../../engine/rows.js";
import { costsOf } from "../../engine/scores.js";
import { indexesTo } from "../../numeric/indexes.js";
import { variablesOf } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { formatCount } from "../../wording/format.js";
import type { StepFacts } from "../kind.js";
import { marginMatrix } from "../show/case-matrix.js";
import { describingSlots } from "../show/cells.js";
import { headerOf, quantityColumns } from "../show/columns.js";
import { formatCell } from "../show/format.js";
import type { Passage } from "../show/passage.js";
import type { Grade, Verdict } from "../verdict/grade.js";
import { inputsOf, marginEntries, valueEntries } from "./entries.js";
import type { DesignFinding } from "./finding.js";

const MOST_LISTED = 10;
const END_WORDS = { minimize: "least", maximize: "greatest", target: "nearest" };

/** Of a front with something to trade: for each objective, the row of its best design. Else none. */
function endsOf(problem: Problem, front: Rows | undefined): number[] {
  if (!front) return [];
  const costs = costsOf(problem, front);
  if (costs.every((column) => column.every((cost) => cost === column[0]))) return [];
  return costs.map((column) => column.reduce((best, cost, row) => (cost < column[best] ? row : best), 0));
}

/** The knee beside the designs between which it is a compromise. */
function endsPassage(finding: DesignFinding, knee: Rows, ends: number[], problem: Problem): Passage {
  const goals = problem.objectives.map(({ slot }) => slot);
  const slots = [...new Set([...inputsOf(finding, problem), ...goals])];
  const columns = quantityColumns(problem, joinRows([knee, takeRows(finding.front as Rows, ends)]), slots);
  const aims = problem.objectives.map(
    ({ goal, slot }) => `${END_WORDS[goal]} ${problem.quantities[slot].name}`,
  );
  const rows = columns.map((column) => [
    headerOf(column),
    ...indexesTo(ends.length + 1).map((row) => formatCell(column.cells[row])),
  ]);
  return {
    heading: "Ends of the front",
    lines: [
      "The knee is placed between these ends. It moves with them, and so with any bound that sets one.",
      "It is no better than the other designs in pareto.csv: choose by what each objective is worth to you.",
    ],
    table: [["design", "knee", ...aims], ...rows],
    topic: "front",
    isLead: true,
  };
}

function headingOf({ status, isSearch }: StepFacts, grade: Grade | undefined, isCompromise: boolean): string {
  if (status === "infeasible") return "Nearest design, not feasible";
  if (status === "interrupted") return "Best design so far";
  if (!isSearch) return "Result";
  const found = isCompromise ? "One compromise" : "Design found";
  if (grade === "failed") return `${found}, which fails`;
  if (grade === "unconfirmed") return `${found}, not confirmed`;
  return isCompromise ? found : "Recommended design";
}

function bestPassages(finding: DesignFinding, best: Rows, step: StepFacts, verdict: Verdict): Passage[] {
  const { problem } = step;
  const { front, tableRows, recheck } = finding;
  const inputs = inputsOf(finding, problem);
  const values = valueEntries(problem, best, describingSlots(problem, inputs), finding);
  const ends = endsOf(problem, front);
  const isCompromise = ends.length > 0;
  const origins = [
    front && isCompromise && `the knee of a Pareto front of ${formatCount(front.count)} designs`,
    tableRows?.best && `line ${tableRows.best.line} of the table`,
  ];
  const margins = marginEntries(problem, best, verdict.checks);
  const cautions = cautionsOf((recheck?.row ?? best).notes, 0);
  const passages: Passage[] = [
    {
      heading: headingOf(step, verdict.grade, isCompromise),
      note: origins.filter(Boolean).join(", "),
      entries: [
        ...values.map((entry, index) => ({ ...entry, isChosen: index < inputs.length })),
        ...(tableRows?.best?.otherCells ?? []).map(([term, cell]) => ({ term, value: [cell] })),
      ],
      topic: "design",
      isLead: true,
    },
  ];
  if (isCompromise) passages.push(endsPassage(finding, best, ends, problem));
  const note = "binding means less than 1 % of the limit to spare";
  if (margins.length > 0) passages.push({ heading: "Constraints", note, entries: margins, topic: "margins" });
  passages.push(...marginMatrix(problem, recheck?.row ?? best));
  if (cautions.length > 0)
    passages.push({ heading: "Cautions at this design", lines: cautions, only: "terminal" });
  return passages;
}

/** Where the variables take few values, the runners-up are real alternatives; in a continuous search they are not. */
function listingPassages(finding: DesignFinding, step: StepFacts, { checks }: Verdict): Passage[] {
  const { designs, feasibleCount, front, tableRows } = finding;
  const { problem, evaluations } = step;
  if (!designs || front || feasibleCount === undefined || evaluations < 2) return [];
  const isRanked = step.isSearch && !tableRows?.isCheck;
  const isContinuous = variablesOf(problem).some(({ domain }) => domain.kind === "continuous");
  // The runners-up have not been through the rows of a later table, which may fail them as well.
  const failsInTable = checks.some((check) => check?.place !== undefined && check.grade !== "met");
  if (isRanked && (isContinuous || feasibleCount < 2 || failsInTable)) return [];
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
  return [...chosen, ...listingPassages(finding, step, verdict)];
}
