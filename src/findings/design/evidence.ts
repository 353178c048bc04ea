import { invalidCount } from "../../engine/notes.js";
import type { StepFacts } from "../kind.js";
import { mostBrokenCase } from "../show/case-margins.js";
import { counted, formatCount, listed } from "../show/wording.js";
import { checkDesign, checkedAtMedians, doesScatter } from "../verdict/check.js";
import type { Check, Evidence } from "../verdict/grade.js";
import type { DesignFinding } from "./finding.js";

function failingRowsNews({ tableRows, designs, feasibleCount = 0 }: DesignFinding, step: StepFacts): Check[] {
  const { problem, evaluations, notes } = step;
  const failing = evaluations - feasibleCount;
  if (!tableRows?.isCheck || failing === 0) return [];
  const lines = tableRows.failingLines.map(String);
  if (lines.length < failing) lines.push(`${formatCount(failing - lines.length)} more`);
  const causes = problem.constraints.flatMap((constraint, index) => {
    if (tableRows.breaches[index] === 0) return [];
    const loadCase = designs && mostBrokenCase(constraint, designs);
    const where = loadCase === undefined ? "" : `, most often in the case ${loadCase}`;
    return `"${constraint.text}" is violated in ${counted(tableRows.breaches[index], "row")}${where}.`;
  });
  const invalid = invalidCount(notes);
  if (invalid > 0) causes.push(`${counted(invalid, "row")} ${invalid === 1 ? "is" : "are"} invalid.`);
  const share = `${formatCount(failing)} of ${counted(evaluations, "row")} ${failing === 1 ? "fails" : "fail"}`;
  const where = `${failing === 1 ? "line" : "lines"} ${listed(lines)} of the table`;
  return [{ grade: "failed", reason: [`${share}: ${where}.`, ...causes].join(" ") }];
}

/** Only a table step runs its rows. Any other takes their results from the file. */
function earlierRunNews({ tableRows }: DesignFinding, { driver }: StepFacts): Check[] {
  if (!tableRows?.best || driver === "table") return [];
  const reason =
    `The best design is the earlier run in line ${tableRows.best.line} of the table, with the results given there. ` +
    "To confirm them with this study's model, run that design with --set.";
  return [{ grade: "unconfirmed", reason }];
}

export function designEvidence(finding: DesignFinding, step: StepFacts): Evidence {
  const { best, recheck, tableRows } = finding;
  const { problem, status } = step;
  // A table that checks a design offers none of its own, unless every row of it fails.
  const offered = !tableRows?.isCheck || status === "infeasible" ? best : undefined;
  const checks = problem.constraints.map((constraint, index): Check | undefined => {
    const tail = recheck?.tails?.find((each) => each.constraint === index);
    const fresh = recheck && {
      row: recheck.row,
      count: recheck.samples,
      error: recheck.errors?.[index],
      tail,
    };
    if (offered)
      return checkDesign(problem, constraint, offered, fresh && { ...fresh, name: "fresh samples" });
    if (!tableRows?.isCheck) return undefined;
    if (tableRows.breaches[index] > 0) return { grade: "failed" };
    return doesScatter(problem, constraint) ? checkedAtMedians(constraint) : { grade: "met" };
  });
  return { offered, checks, news: [...failingRowsNews(finding, step), ...earlierRunNews(finding, step)] };
}
