import type { UnitScale } from "../../numeric/unit-scale.js";
import { asDifference, fromSi } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import { counted, listed } from "../../wording/format.js";
import { marginEntries } from "../design/entries.js";
import type { StepFacts } from "../kind.js";
import type { QuantityEstimate } from "../show/figures.js";
import { intervalOf } from "../show/figures.js";
import { formatCell, formatQuantity } from "../show/format.js";
import type { Entry, Passage } from "../show/passage.js";
import type { Verdict } from "../verdict/grade.js";
import type { Calibration, CalibrationFinding, FittedCell } from "./finding.js";

export const USUAL_FIT_DIGITS = 8;

/** The size of a fit's residual. An absolute one has a unit only where all the measured outputs share it. */
export function formatResidual(problem: Problem, { points, residual }: Calibration, size: number): string {
  if (residual === "relative") return formatCell(100 * size, "%", 3);
  const units = new Set(points.map(({ output }) => problem.quantities[output].unit.text));
  const [unit] = units.size === 1 ? units : [""];
  return formatCell(size, unit, 3);
}

/** For people: in per cent, or in the output's unit. */
export function shownResidual(cell: FittedCell, kind: Calibration["residual"], unit: UnitScale): number {
  return kind === "relative" ? 100 * cell.residual : fromSi(cell.fitted - cell.measured, asDifference(unit));
}

function describeMisfit(calibration: Calibration, problem: Problem): string {
  const { points, rmse, maxResidual } = calibration;
  const show = (size: number): string => formatResidual(problem, calibration, size);
  const worst = points.find((point) => Math.abs(point.residual) === maxResidual);
  return `Residuals: ${show(rmse)} rms; the largest is ${show(maxResidual)}, in line ${worst?.row}.`;
}

function intervalEntry(problem: Problem, estimate: QuantityEstimate): Entry {
  const { name, unit: scale } = problem.quantities[estimate.slot];
  const { value, low, high } = intervalOf(estimate, scale);
  const unit = scale.text;
  const remark = low === null ? ["no interval"] : [{ cell: low }, " to ", { cell: high, unit }];
  return { term: name, value: [{ cell: value, unit }], remark };
}

/** The nominal point may differ from every test, so its values of the table's inputs are named. */
function describeNominalPoint(
  { designInputs = [], fitted, points }: CalibrationFinding,
  problem: Problem,
): string[] {
  const others = [...fitted.map(({ slot }) => slot), ...points.map(({ output }) => output)];
  const values = designInputs.flatMap((slot) => {
    const { name, definition } = problem.quantities[slot];
    if (others.includes(slot) || definition.kind !== "constant") return [];
    return `${name} ${formatQuantity(problem, slot, definition.value)}`;
  });
  return values.length > 0 ? [`These are for ${listed(values)}.`] : [];
}

function predictionPassages(finding: CalibrationFinding, problem: Problem, verdict: Verdict): Passage[] {
  const { best, prediction } = finding;
  if (!best || !prediction) return [];
  const passages: Passage[] = [
    {
      heading: "What follows from the fit",
      note: "with 95 % intervals",
      entries: prediction.outputs.map((estimate) => intervalEntry(problem, estimate)),
      lines: [
        ...describeNominalPoint(finding, problem),
        "The intervals cover the scatter of the measurements about the fit, and not that between parts.",
      ],
      topic: "prediction",
    },
    {
      heading: "Constraints",
      entries: marginEntries(problem, best, verdict.checks),
      topic: "margins",
    },
  ];
  return passages.filter(({ entries = [] }) => entries.length > 0);
}

export function calibrationPassages(
  calibration: CalibrationFinding,
  { problem }: StepFacts,
  verdict: Verdict,
): Passage[] {
  const { points, fitted, digits = USUAL_FIT_DIGITS } = calibration;
  const entries = fitted.map((estimate) => intervalEntry(problem, estimate));
  const pasted = fitted.map((estimate) => {
    const { name, unit } = problem.quantities[estimate.slot];
    return `  ${name}: ${formatCell(intervalOf(estimate, unit).value, unit.text, digits)}`;
  });
  return [
    {
      heading: `Fitted to ${counted(points.length, "measurement")}`,
      note: "with 95 % intervals",
      entries,
      lines: [describeMisfit(calibration, problem)],
      topic: "calibration",
      isLead: true,
    },
    ...predictionPassages(calibration, problem, verdict),
    {
      heading: "To use these values, paste them into a study in place of the variables:",
      code: ["", "parameters:", ...pasted],
      only: "terminal",
    },
  ];
}
