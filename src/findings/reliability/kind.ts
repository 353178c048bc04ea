import { columnOf, type Rows } from "../../engine/rows.js";
import { complementary } from "../../numeric/statistics/interval.js";
import type { Problem } from "../../problem/problem.js";
import { freeInputs, isStated } from "../../problem/queries.js";
import type { FindingKind, StepFacts } from "../kind.js";
import { sensitivityColumns } from "../sensitivity/kind.js";
import type { SensitivityRow } from "../sensitivity/rows.js";
import { type Cell, shownValue } from "../show/cells.js";
import {
  type ConstraintSummary,
  type Figure,
  figureOf,
  type Interval,
  intervalOf,
  unlessEmpty,
  withoutGaps,
} from "../show/figures.js";
import { cellsOf, INTERVAL_HEADERS } from "../show/passage.js";
import { reliabilityEvidence } from "./evidence.js";
import type { ReliabilityFinding } from "./finding.js";
import { reliabilityIndex, reliabilityPassages } from "./words.js";

export interface Reliability {
  /** The probability that a part is invalid or breaks any constraint. */
  failure: Interval;
  /** β. Infinite where no part fails, or all do. */
  index: Figure;
  /** The inputs of the likeliest failing part; left out where none was found. */
  likeliest?: Record<string, Cell>;
}

export interface ReliabilitySections {
  reliability?: Reliability;
  sensitivity?: SensitivityRow[];
  constraints?: ConstraintSummary[];
}

function inputsIn(problem: Problem, part: Rows): Record<string, Cell> {
  return Object.fromEntries(
    freeInputs(problem).map((slot) => [
      problem.quantities[slot].name,
      shownValue(problem, slot, columnOf(part, slot)[0]),
    ]),
  );
}

function importanceRows(
  { importance }: ReliabilityFinding,
  { problem, driver }: StepFacts,
): SensitivityRow[] {
  return importance.map((share) => ({
    method: driver,
    output: "failure",
    input: problem.quantities[share.slot].name,
    measure: "importance",
    ...intervalOf(share),
  }));
}

export const reliabilityKind: FindingKind<ReliabilityFinding, ReliabilitySections> = {
  sections(finding, step) {
    const { failure, likeliest, rates } = finding;
    const { problem } = step;
    const constraints = rates
      .filter(({ constraint }) => isStated(problem.constraints[constraint]))
      .map(({ constraint, value, low, high }) => {
        const { text, name, unit } = problem.constraints[constraint];
        const passRate = intervalOf(complementary({ value, low, high }));
        const ppm = intervalOf({ value: 1e6 * value, low: 1e6 * low, high: 1e6 * high });
        return withoutGaps({ text, name, unit: unit.text, passRate, ppm });
      });
    return withoutGaps({
      reliability: withoutGaps({
        failure: intervalOf(failure),
        index: figureOf(reliabilityIndex(failure.value)),
        likeliest: likeliest && inputsIn(problem, likeliest),
      }),
      constraints,
      sensitivity: unlessEmpty(importanceRows(finding, step)),
    });
  },
  tables(finding, step) {
    const rows = step.status === "failed" ? [] : importanceRows(finding, step);
    return { sensitivity: rows.length > 0 ? sensitivityColumns(rows) : undefined };
  },
  sheetBlocks({ reliability }, named) {
    if (!reliability) return [];
    const { failure, index, likeliest = {} } = reliability;
    return [
      {
        headers: ["Reliability", "value", ...INTERVAL_HEADERS],
        rows: [
          ["probability of failure", ...cellsOf(failure)],
          ["reliability index β", index],
        ],
      },
      {
        headers: ["Likeliest failing part", "value"],
        rows: Object.entries(likeliest).map(([name, cell]) => [named(name), cell]),
      },
    ];
  },
  passages: reliabilityPassages,
  evidence: reliabilityEvidence,
};
