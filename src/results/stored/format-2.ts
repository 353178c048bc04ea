// The second record, in which a constraint did not say what it meant, a tolerance was only its distribution,
// and a margin had no interval.

import type { Rows } from "../../engine/rows.js";
import { singleRow } from "../../engine/rows.js";
import type { OperationName } from "../../numeric/operations.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import { UNDEFINED } from "../../numeric/statistics/interval.js";
import { formulaAt, read, slotFor } from "../../problem/formulas.js";
import type { Formula, Problem, Slot, Tolerance } from "../../problem/problem.js";
import { recordedSlots } from "../../problem/queries.js";
import { describeRequirement } from "../../problem/requirements/analyse.js";
import { Probe } from "../../problem/requirements/probe.js";
import { mapTolerance } from "../../problem/tolerance.js";

type Fields = Record<string, unknown>;

interface Finding2 extends Fields {
  best?: Rows;
  recheck?: { row: Rows; tails?: (Estimate & { constraint: number })[] };
  prediction?: { doubted: number[] };
  doubts?: { constraint: number; reason: string }[];
}

interface Format2 {
  study: { problem: Problem };
  steps: (Fields & { problem: Problem; findings: Finding2[] })[];
}

function operandsOf(op: OperationName, formula: Formula | undefined): Formula[] {
  return formula?.op === op && "operands" in formula ? formula.operands : [];
}

/** It wrote min as nominal + lower, max as nominal + upper, sd as (upper − lower) / (6 cpk), and mean as middle + shift. */
function toleranceIn(problem: Problem, distribution: string, args: Slot[]): Tolerance | undefined {
  const formulas = args.map((slot) => formulaAt(problem, slot));
  const [[nominal, lower], [sameNominal, upper]] = [-2, -1].map((end) => operandsOf("add", formulas.at(end)));
  if (!nominal || JSON.stringify(nominal) !== JSON.stringify(sameNominal)) return undefined;
  const deviation = upper.op === "slot" ? problem.quantities[upper.slot].definition : undefined;
  const className = deviation?.kind === "iso-limit" ? read(deviation.className) : undefined;
  const [, cpk] = operandsOf("multiply", operandsOf("divide", formulas[1])[1]);
  if (distribution !== "uniform" && !(distribution.endsWith("normal") && cpk)) return undefined;
  const meanShift = cpk && operandsOf("add", formulas[0])[1];
  return mapTolerance({ nominal, upper, lower, cpk, meanShift, className }, (part) => slotFor(problem, part));
}

/** A step's rows hold only what its own problem asked of one part, so nothing is added to that. */
function describe(problem: Problem, hasRows: boolean): void {
  const probe = new Probe(problem);
  for (const constraint of problem.constraints.filter(({ implicit }) => !implicit)) {
    const hadPerPart = constraint.perPart !== undefined;
    describeRequirement(problem, constraint, probe);
    if (hasRows && !hadPerPart) Object.assign(constraint, { perPart: undefined, allowed: undefined });
  }
}

/** The intervals of its rare failures, and the doubts that a table or a calibration cast. */
function marginsIn({ constraints }: Problem, { recheck, prediction, doubts = [] }: Finding2): Fields[] {
  const doubted = (constraint: number, doubt: string): Fields => ({
    ...UNDEFINED,
    constraint,
    grade: "unconfirmed",
    doubt,
    restsOnData: true,
  });
  const tails = (recheck?.tails ?? []).map(({ constraint, value, low, high }): Fields => {
    const { allowed = Number.NaN } = constraints[constraint];
    const margin = { constraint, value: allowed - value, low: allowed - high, high: allowed - low };
    if (margin.low >= 0 || margin.high < 0) return { ...margin, grade: margin.low >= 0 ? "met" : "failed" };
    return { ...margin, grade: "unconfirmed", doubt: "Run the study again to settle it." };
  });
  return [
    ...tails,
    ...doubts.map(({ constraint, reason }) =>
      doubted(constraint, reason.replace(/^.*? is not confirmed: /, "The cause: ")),
    ),
    ...(prediction?.doubted ?? []).map((constraint) =>
      doubted(constraint, "The measurements do not show that it holds over the intervals of the fit."),
    ),
  ];
}

export function upgradeFormat2(record: Format2): unknown {
  const { problem: ofStudy } = record.study;
  describe(ofStudy, false);
  for (const { definition } of [...ofStudy.quantities]) {
    if (definition.kind === "uncertain")
      definition.tolerance = toleranceIn(ofStudy, definition.distribution, definition.args);
  }
  for (const { problem, findings } of record.steps) {
    describe(problem, true);
    const margins = findings
      .flatMap((finding) => marginsIn(problem, finding))
      .map((each) => ({ ...each, row: 0 }));
    const [row] = findings.flatMap(({ recheck, best }) => recheck?.row ?? best ?? []);
    const slots = recordedSlots(problem);
    const rows = [
      row ??
        singleRow(
          slots,
          slots.map(() => Number.NaN),
        ),
    ];
    if (margins.length > 0) findings.push({ kind: "assessment", rows, margins, isOfOneDesign: true });
  }
  return record;
}
