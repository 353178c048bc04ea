import { roundToDigits } from "../../numeric/decimal.js";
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

/** Beyond this logarithm, a share would differ much between above and below. */
const MOST_AS_SHARE = 0.15;
/** So many sd inside a bound, a distribution is not cut by it. */
const CLEAR_OF_BOUND = 6;

/** The size of a fit's residual. An absolute one has a unit only where all the measured outputs share it. */
function formatResidual(problem: Problem, { points, residual }: Calibration, size: number): string {
  if (residual === "relative")
    return size > MOST_AS_SHARE
      ? `a factor of ${formatCell(Math.exp(size), "", 3)}`
      : formatCell(100 * size, "%", 3);
  const units = new Set(points.map(({ output }) => problem.quantities[output].unit.text));
  const [unit] = units.size === 1 ? units : [""];
  return formatCell(size, unit, 3);
}

/** For people: in per cent of the measurement, or in the output's unit. */
export function shownResidual(cell: FittedCell, kind: Calibration["residual"], unit: UnitScale): number {
  const miss = cell.censored && cell.residual === 0 ? 0 : cell.fitted - cell.measured;
  return kind === "relative" ? (100 * miss) / cell.measured : fromSi(miss, asDifference(unit));
}

export function noteOn({ censored, isOutlier }: FittedCell): string {
  return [censored && `${censored} this`, isOutlier && "outlier"].filter(Boolean).join("; ");
}

function describeMisfit(calibration: Calibration, problem: Problem): string[] {
  const { points, residual, rmse, maxResidual, singlePart, trendWith } = calibration;
  const show = (size: number): string => formatResidual(problem, calibration, size);
  const worst = points.find((point) => Math.abs(point.residual) === maxResidual);
  const lines = [
    `Residuals, ${residual}: ${show(rmse)} rms; the largest is ${show(maxResidual)}, in line ${worst?.row}.`,
  ];
  if (singlePart === undefined || trendWith !== undefined) return lines;
  return [
    ...lines,
    `A single part may lie up to ${show(singlePart)} from the fit, as 95 % of such readings do.`,
  ];
}

/** The fitted values as parameters; or, with their uncertainty, as uncertain inputs. */
function pastedLines({ fitted, draws, digits = USUAL_FIT_DIGITS }: Calibration, problem: Problem): string[] {
  const nameOf = (slot: number): string => problem.quantities[slot].name;
  const typed = (slot: number, value: number, isSpread = false): string => {
    const { unit } = problem.quantities[slot];
    const scale = isSpread ? asDifference(unit) : unit;
    return formatCell(fromSi(value, scale), scale.text, digits);
  };
  if (!draws)
    return ["parameters:", ...fitted.map(({ slot, value }) => `  ${nameOf(slot)}: ${typed(slot, value)}`)];
  const inputs = draws.inputs.map(({ slot, distribution, args: [mean, sd, min, max] }) => {
    const bounds = Object.entries({ min, max }).filter(
      ([, bound]) => Math.abs(bound - mean) < CLEAR_OF_BOUND * sd,
    );
    const cuts = bounds.map(([key, bound]) => `, ${key}: ${typed(slot, bound)}`).join("");
    return `  ${nameOf(slot)}: { distribution: ${distribution}, mean: ${typed(slot, mean)}, sd: ${typed(slot, sd, true)}${cuts} }`;
  });
  const pairs = draws.correlations.flatMap((row, a) =>
    row.slice(0, a).map((correlation, b) => {
      // Pearson (1907): the rank correlation of normal scores. Near ±1, it is the last digits that count.
      const rank = roundToDigits(
        (6 / Math.PI) * Math.asin(correlation / 2),
        Math.abs(correlation) > 0.99 ? 15 : 6,
      );
      return `  - { between: [${nameOf(fitted[b].slot)}, ${nameOf(fitted[a].slot)}], rank: ${rank} }`;
    }),
  );
  return ["uncertain:", ...inputs, ...(pairs.length > 0 ? ["correlations:", ...pairs] : [])];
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
        "The intervals are those of the typical part, and leave out the scatter between parts.",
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
  const { points, fitted, draws } = calibration;
  const entries = fitted.map((estimate) => intervalEntry(problem, estimate));
  const censored = points.filter((point) => point.censored).length;
  return [
    {
      heading: `Fitted to ${counted(points.length, "measurement")}${censored > 0 ? `, ${censored} of them censored` : ""}`,
      note: "with 95 % intervals",
      entries,
      lines: describeMisfit(calibration, problem),
      topic: "calibration",
      isLead: true,
    },
    ...predictionPassages(calibration, problem, verdict),
    {
      heading: `To use these values${draws ? " with their uncertainty" : ""}, paste them into a study in place of the variables:`,
      code: ["", ...pastedLines(calibration, problem)],
      only: "terminal",
    },
  ];
}
