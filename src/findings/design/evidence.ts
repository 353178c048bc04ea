import { cautionsOf, invalidCount } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import { columnOf } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { around } from "../../numeric/statistics/interval.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import { doesScatter, sidesOf, titleOf, upstreamOf } from "../../problem/queries.js";
import { counted, formatCount, listed, someOf } from "../../wording/format.js";
import type { StepFacts } from "../kind.js";
import { mostBrokenCase } from "../show/case-margins.js";
import { formatQuantity } from "../show/format.js";
import { checkDesign } from "../verdict/check.js";
import type { Check, Evidence, News } from "../verdict/grade.js";
import type { DesignFinding, TableRows } from "./finding.js";

function failingRowsNews({ tableRows, designs, feasibleCount = 0 }: DesignFinding, step: StepFacts): News[] {
  const { problem, evaluations, notes } = step;
  const failing = evaluations - feasibleCount;
  if (!tableRows?.isCheck || failing === 0) return [];
  const names = tableRows.failingNames;
  const lines = tableRows.failingLines.map((line, index) =>
    names ? `${names[index]} (line ${line})` : String(line),
  );
  const causes = problem.constraints.flatMap((constraint, index) => {
    if (tableRows.breaches[index] === 0) return [];
    const loadCase = designs && mostBrokenCase(constraint, designs);
    const where = loadCase === undefined ? "" : `, most often in the case ${loadCase}`;
    return `"${titleOf(constraint)}" is violated in ${counted(tableRows.breaches[index], "row")}${where}.`;
  });
  const invalid = invalidCount(notes);
  if (invalid > 0) causes.push(`${counted(invalid, "row")} ${invalid === 1 ? "is" : "are"} invalid.`);
  const share = `${formatCount(failing)} of ${counted(evaluations, "row")} ${failing === 1 ? "fails" : "fail"}`;
  const where = names
    ? someOf(lines, lines.length, failing)
    : `${failing === 1 ? "line" : "lines"} ${listed(lines)} of the table`;
  return [
    { grade: "failed", reason: [`${share}: ${where}.`, ...causes].join(" "), isSummary: invalid === 0 },
  ];
}

/** Only a table step runs its rows. Any other takes their results from the file. */
function earlierRunNews({ tableRows }: DesignFinding, { driver }: StepFacts): Check[] {
  if (!tableRows?.best || driver === "table") return [];
  const reason =
    `The best design is the earlier run in line ${tableRows.best.line} of the table, with the results given there. ` +
    "To confirm them with this study's model, run that design with --set.";
  return [{ grade: "unconfirmed", reason }];
}

/** A target without `within` is no requirement. But a miss of more than this share of it must not pass unsaid. */
const MISSED = 0.05;

function missedTargetNews(problem: Problem, best: Rows): News[] {
  const { objectives, constraints, quantities } = problem;
  return objectives.flatMap((objective): News[] => {
    if (objective.goal !== "target" || best.notes.codes[0] < 0) return [];
    const { slot, value: target, band } = objective;
    const [value] = columnOf(best, slot);
    const [reached, wanted] = [value, target].map((each) => formatQuantity(problem, slot, each, 3));
    const miss = `The target is missed: ${quantities[slot].name} is ${reached}, where ${wanted} is asked for.`;
    if (band !== undefined)
      return marginOf(constraints[band], best, 0).isMet
        ? []
        : [{ grade: "failed", reason: miss, isFirst: true, isSummary: true }];
    // On a front a target is traded against the other objectives, and one of 0 has no size to miss by.
    const size = Math.abs(fromSi(target, quantities[slot].unit)) * quantities[slot].unit.factor;
    if (objectives.length > 1 || size === 0 || !(Math.abs(value - target) > MISSED * size)) return [];
    return [
      {
        grade: "unconfirmed",
        reason: `${miss} If that is near enough, say so with the target's "within".`,
        isFirst: true,
      },
    ];
  });
}

/** By the row of a table that comes nearest to its limit. */
function checkTableRows(
  problem: Problem,
  { tableRows, designInputs = [] }: DesignFinding,
  index: number,
): Check | undefined {
  const { hardest = [], breaches } = tableRows as TableRows;
  const constraint = problem.constraints[index];
  const { row, place } = hardest.find((each) => each.constraint === index) ?? {};
  if (!row) return { grade: breaches[index] > 0 ? "failed" : "met" };
  const margin = around(marginOf(constraint, row, 0).value, 0);
  // The news of the failing rows gives the reason.
  const check: Check = breaches[index] > 0 ? { grade: "failed" } : checkDesign(problem, constraint, row);
  const differsByRow = upstreamOf(problem, sidesOf([constraint])).some((slot) => {
    const { definition, section } = problem.quantities[slot];
    const isHeld = section === "variables" && definition.kind === "constant";
    return designInputs.includes(slot) && definition.kind !== "uncertain" && !isHeld;
  });
  // No later step draws the parts of each row.
  if (check.grade === "unconfirmed" && !check.isDoubt && differsByRow && doesScatter(problem, constraint)) {
    check.isDoubt = true;
    check.reason = `"${titleOf(constraint)}" is not confirmed: the table's rows are checked only with the uncertain inputs at their medians. Say for what share of the parts it must hold, as in "for: 99 %".`;
  }
  return {
    ...check,
    margin,
    row,
    place,
    isConclusive: !doesScatter(problem, constraint) && check.grade === "met",
  };
}

export function designEvidence(finding: DesignFinding, step: StepFacts): Evidence {
  const { best, recheck, tableRows } = finding;
  const { problem, status, notes } = step;
  // A table that checks a design offers none of its own, unless every row of it fails.
  const offered = !tableRows?.isCheck || status === "infeasible" ? best : undefined;
  const checks = problem.constraints.map((constraint, index): Check | undefined => {
    if (offered) return checkDesign(problem, constraint, offered);
    return tableRows?.isCheck ? checkTableRows(problem, finding, index) : undefined;
  });
  const ofRows = tableRows?.isCheck ? [...notes.cautions.keys()] : [];
  return {
    offered,
    checks,
    cautions: offered ? cautionsOf((recheck?.row ?? offered).notes, 0) : ofRows,
    news: [
      ...(offered ? missedTargetNews(problem, offered) : []),
      ...failingRowsNews(finding, step),
      ...earlierRunNews(finding, step),
    ],
  };
}
