import { columnOf, type Rows, takeRows } from "../../engine/rows.js";
import type { DesignFinding } from "../../findings/design/finding.js";
import { findingOf, type Outcome } from "../../findings/outcome.js";
import { coded } from "../../findings/warning.js";
import { indexesTo } from "../../numeric/indexes.js";
import { boundsOf, levelCount, positionOf, type Variable, valueAt } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { slotsOfKind } from "../../problem/queries.js";
import type { Search } from "../search/search.js";
import { describeLines, type RunTable, readEarlierRuns } from "./earlier-runs.js";
import type { Proposer } from "./proposer.js";

/** A run that lies further outside a range than this share of it says little about the inside. */
const FARTHEST_OUTSIDE = 0.5;
/** As a share of a value: the rounding of a change of unit. */
const ROUNDING = 1e-12;

/** Where a value lies in a variable's range: perhaps between its levels, or outside. NaN for an unknown word. */
function placeOf({ domain, isOrdered }: Variable, value: number): number {
  if (domain.kind === "continuous") return positionOf(domain, value);
  if (domain.kind === "stepped") return ((value - domain.min) / domain.step + 0.5) / domain.count;
  const { values } = domain;
  if (values.includes(value)) return positionOf(domain, value);
  if (!isOrdered || values.length < 2) return Number.NaN;
  const lastBelow = values.findLastIndex((each) => each < value);
  const below = Math.min(values.length - 2, Math.max(0, lastBelow));
  const share = (value - values[below]) / (values[below + 1] - values[below]);
  return (below + share + 0.5) / values.length;
}

/** The value as the variable has it, or NaN if the variable cannot take it. */
function allowedValue(variable: Variable, value: number): number {
  const { domain } = variable;
  const [min, max] = boundsOf(domain);
  const nearest =
    levelCount(domain) === Infinity
      ? Math.min(max, Math.max(min, value))
      : valueAt(domain, placeOf(variable, value));
  return Math.abs(nearest - value) <= ROUNDING * Math.abs(value) ? nearest : Number.NaN;
}

/** Tells one run from another, even at the same design. */
function keyOf(problem: Problem, rows: Rows, row: number): string {
  const slots = [...slotsOfKind(problem, "variable"), ...problem.objectives.map(({ slot }) => slot)];
  return slots.map((slot) => columnOf(rows, slot)[row]).join();
}

/** Marks the earlier runs among the designs. If the best is one, the verdict is at most "not confirmed". */
function label(outcome: Outcome, file: string, linesOf: (rows?: Rows) => (number | undefined)[]): void {
  const finding = findingOf(outcome, "design") as DesignFinding;
  const cells = linesOf(finding.designs).map((line) => (line ? describeLines([line], file) : ""));
  finding.extraColumns = [{ header: "earlier run", cells }];
  const [line] = linesOf(finding.best);
  if (line)
    finding.tableRows = { isCheck: false, failingLines: [], breaches: [], best: { line, otherCells: [] } };
  const onFront = linesOf(finding.front).flatMap((each) => each ?? []);
  if (onFront.length === 0) return;
  onFront.sort((a, b) => a - b);
  const text = `The front includes ${describeLines(onFront, file)}, with the results given there. This study's model has not confirmed them.`;
  outcome.warnings.push({ code: "earlier-runs", text });
}

/**
 * Starts a search from earlier runs. Every run near the space guides it, and those that the variables can take also
 * compete with its own. Gives a function that says in the outcome which designs come from them.
 */
export async function warmStart(
  runs: RunTable,
  search: Search,
  proposer: Proposer,
): Promise<(outcome: Outcome) => void> {
  const { problem, variables } = search;
  const { rows, lines, warnings } = await readEarlierRuns(problem, runs);
  const lineByKey = new Map<string, number>();
  const allowed: number[] = [];
  const between: number[] = [];
  const far: number[] = [];
  for (const [row, score] of search.scoresOf(rows).entries()) {
    const values = variables.map(({ slot }) => columnOf(rows, slot)[row]);
    const point = variables.map((variable, index) => placeOf(variable, values[index]));
    const design = variables.map((variable, index) => allowedValue(variable, values[index]));
    if (!point.every((position) => Math.abs(position - 0.5) <= 0.5 + FARTHEST_OUTSIDE)) {
      far.push(lines[row]);
    } else if (design.some(Number.isNaN)) {
      between.push(lines[row]);
      proposer.add({ point, score, isGuideOnly: true }, values);
    } else {
      allowed.push(row);
      proposer.add({ point, score }, design);
      lineByKey.set(keyOf(problem, rows, row), lines[row]);
    }
  }
  search.adopt(takeRows(rows, allowed));

  if (far.length > 0)
    warnings.push(
      `The search leaves out ${describeLines(far, runs.file)}, far from the values that the variables can take.`,
    );
  if (between.length > 0)
    warnings.push(
      `The variables cannot take the values in ${describeLines(between, runs.file)}. Such a run guides the search, and is never recommended.`,
    );
  const linesOf = (some?: Rows): (number | undefined)[] =>
    some ? indexesTo(some.count).map((row) => lineByKey.get(keyOf(problem, some, row))) : [];
  return (outcome) => {
    outcome.warnings.push(...coded("runs-left-out", ...warnings));
    label(outcome, runs.file, linesOf);
  };
}
