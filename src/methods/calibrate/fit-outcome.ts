import { countNotes, emptyNoteCounts, invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows, sliceRows, validIndexes } from "../../engine/rows.js";
import type { Calibration, CalibrationFinding, FittedCell } from "../../findings/calibration/finding.js";
import { USUAL_FIT_DIGITS } from "../../findings/calibration/words.js";
import type { Outcome } from "../../findings/outcome.js";
import { formatQuantity } from "../../findings/show/format.js";
import { cautionWarning, coded, type Warning } from "../../findings/warning.js";
import { roundToDigits } from "../../numeric/decimal.js";
import { around, type Estimate } from "../../numeric/statistics/interval.js";
import { norm, sumOf } from "../../numeric/sums.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Slot } from "../../problem/problem.js";
import { recordedSlots, sidesOf, upstreamOf } from "../../problem/queries.js";
import { counted, formatCount, listed, listedLines } from "../../wording/format.js";
import { extraColumnsAt, rowInputs, rowNumbers } from "../table/table-rows.js";
import { clamp } from "./constants.js";
import type { FitData, FitVector } from "./fit-data.js";
import { fitDraws, revisionOf } from "./fit-draws.js";
import { certaintyOf } from "./fit-intervals.js";
import { fitsAsWell } from "./fit-starts.js";
import type { LocalFit } from "./levenberg-marquardt.js";
import type { LinearFit } from "./linear-fit.js";
import { agreeingSign, type Errors, type Iterate, type Misfit, plainMisfit, residualOf } from "./misfit.js";
import type { Review } from "./review.js";

/** `predictions` and `estimates` are at the same values of the constants. */
export function calibrationOf(
  data: FitData,
  { residual: kind, outliers }: Errors,
  predictions: Float64Array,
  estimates: Estimate[],
): Calibration {
  const cells = data.observations.map((each, index): FittedCell => {
    const { output, row, measured, side } = each;
    const residual = residualOf(kind, each, predictions[index]);
    return {
      output,
      row: data.table.lines[row],
      measured,
      fitted: predictions[index],
      residual: agreeingSign(kind, each) * residual > 0 ? 0 : residual,
      ...(side !== 0 && { censored: side < 0 ? "below" : "above" }),
      ...(outliers.includes(index) && { isOutlier: true }),
    };
  });
  const points = cells.filter(({ residual }) => !Number.isNaN(residual));
  const counting = points.filter(
    ({ residual, censored, isOutlier }) => !isOutlier && (!censored || residual !== 0),
  );
  const sizes = counting.map(({ residual }) => Math.abs(residual));
  return {
    fitted: data.constants.map(({ slot }, index) => ({ slot, ...estimates[index] })),
    residual: kind,
    rmse: norm(sizes) / Math.sqrt(sizes.length || 1),
    maxResidual: sizes.reduce((most, size) => Math.max(most, size), 0),
    points,
  };
}

/** All that a double holds. */
const MOST_DIGITS = 17;

/** So many that rounding the values moves the residuals by a thousandth, or by a millionth of the measurements. */
function digitsToReproduce({ data, size }: Misfit, { plain: best, residuals, columns }: LinearFit): number {
  const allowed = Math.max(1e-3 * norm(residuals), 1e-6 * size);
  const effects = data.constants.map(
    ({ isLogarithmic }, index) => norm(columns[index]) * (isLogarithmic ? 1 : Math.abs(best.point[index])),
  );
  // Rounding to n digits changes a value by up to 5·10⁻ⁿ of itself.
  return Math.min(MOST_DIGITS, Math.ceil(Math.log10((5 * sumOf(effects)) / allowed)));
}

/** Such as "line 4: the parts interfere". */
function describeMissing({ observations, table, engine }: FitData, best: Iterate, rows: Rows): string {
  const lost = observations.filter((_, index) => Number.isNaN(best.residuals[index]));
  const lines = [...new Set(lost.map(({ row }) => table.lines[row]))];
  const [{ row, output }] = lost;
  const reason = invalidReason(rows.notes, row) ?? `${engine.problem.quantities[output].name} is infinite`;
  return `${listedLines(lines)}: ${reason}`;
}

function boundWarnings({ constants }: FitData, point: FitVector, halfWidths: number[]): string[] {
  return constants.flatMap(({ name, low, high }, index) => {
    const isAt = (bound: number): boolean =>
      Math.abs(point[index] - bound) <= Math.min(1e-9 * (high - low), 1e-3 * halfWidths[index] || 0);
    if (!isAt(low) && !isAt(high)) return [];
    return `The optimum lies on the ${isAt(low) ? "lower" : "upper"} bound of ${name}; a better fit may lie beyond it, and the intervals are only a guide.`;
  });
}

/** Another start may end far away with the same cost, as where two terms of a sum can swap their constants. */
function rivalWarnings(
  { data, size }: Misfit,
  [{ end: best }, ...others]: LocalFit[],
  halfWidths: number[],
): string[] {
  const { constants, engine } = data;
  for (const { end } of others.filter(({ end }) => fitsAsWell(end, best, 1e-3, 1e-12 * size))) {
    const differing = constants.flatMap(({ slot, name, valueAt }, index) => {
      const [ours, theirs] = [valueAt(best.point[index]), valueAt(end.point[index])];
      const isBeyondInterval = Math.abs(end.point[index] - best.point[index]) > 2 * halfWidths[index];
      if (
        !isBeyondInterval ||
        Math.abs(theirs - ours) <= 0.01 * Math.abs(ours) + 1e-9 * Math.abs(valueAt(constants[index].high))
      )
        return [];
      const { unit } = engine.problem.quantities[slot];
      return `${name} = ${roundToDigits(fromSi(theirs, unit), 4)} ${unit.text}`.trim();
    });
    if (differing.length > 0)
      return [
        `The data cannot tell this fit from another, with ${listed(differing)}. Narrow the bounds to choose one.`,
      ];
  }
  return [];
}

function cautionWarnings(rows: Rows): Warning[] {
  const notes = emptyNoteCounts();
  countNotes(notes, rows.notes);
  return [...notes.cautions].map(([text, count]) =>
    cautionWarning(text, `${formatCount(count)} of ${formatCount(rows.count)} rows, at the fitted values`),
  );
}

/**
 * What the fitted values give at the study's own inputs; undefined if it asks for nothing but what was measured.
 * The assessment adds the intervals.
 */
function predictionOf(
  { engine, table, constants }: FitData,
  nominal: Rows,
): CalibrationFinding["prediction"] {
  const { problem } = engine;
  const followsFit = (slot: Slot): boolean =>
    upstreamOf(problem, [slot]).some((each) => constants.some((constant) => constant.slot === each));
  const isResult = (slot: Slot): boolean =>
    problem.quantities[slot].type === "number" && problem.quantities[slot].section !== "variables";
  const limited = sidesOf(problem.constraints);
  const outputs = problem.outputs.filter(
    (slot) => isResult(slot) && followsFit(slot) && (!table.measured.has(slot) || limited.includes(slot)),
  );
  if (outputs.length === 0 && problem.constraints.every(({ implicit }) => implicit)) return undefined;
  return { outputs: outputs.map((slot) => ({ slot, ...around(columnOf(nominal, slot)[0], Number.NaN) })) };
}

/** The study's nominal point at the fitted values; or, if that is invalid, the first row of the table that is not. */
async function fittedDesign(
  data: FitData,
  point: FitVector,
  rows: Rows,
): Promise<{ best: Rows; prediction?: CalibrationFinding["prediction"] }> {
  data.engine.expect(data.engine.evaluations + 1, true);
  const nominal = await data.engine.evaluateAll({ count: 1, values: data.constantColumns([point], 1) });
  const [firstValid] = validIndexes(rows);
  if (validIndexes(nominal).length === 0) return { best: sliceRows(rows, firstValid, firstValid + 1) };
  const prediction = predictionOf(data, nominal);
  return { best: nominal, ...(prediction && { prediction }) };
}

function reviewWarnings(
  { constants, observations, table, engine }: FitData,
  { whole, clean, trendWith }: Review,
): Warning[] {
  const { problem } = engine;
  if (trendWith !== undefined) {
    const trend = `the residuals follow ${problem.quantities[trendWith].name} by more than chance explains`;
    return coded(
      "lack-of-fit",
      `The model does not fit the measurements: ${trend}. Add what it lacks, or fit only the range in which it holds, with "where".`,
    );
  }
  if (clean === whole) return [];
  const lines = [...new Set(clean.errors.outliers.map((index) => table.lines[observations[index].row]))];
  const values = constants.map(
    ({ slot, name, valueAt }, index) =>
      `${name} is ${formatQuantity(problem, slot, valueAt(whole.plain.point[index]), 3)}`,
  );
  const outliers = `${counted(clean.errors.outliers.length, "outlier")}, in ${listedLines(lines.sort((a, b) => a - b))}`;
  return coded(
    "outliers",
    `The fitted values leave out ${outliers}. With all readings, ${listed(values)}. The intervals cover both fits; remove a reading that you know to be wrong.`,
  );
}

/** The fitted values with their intervals, the table at those values, and what to know before using them. */
export async function fitOutcome(data: FitData, ends: LocalFit[], review: Review): Promise<Partial<Outcome>> {
  const { engine, table, constants } = data;
  const { problem } = engine;
  const { clean, whole, trendWith } = review;
  const { plain: best, errors } = clean;
  const designInputs = [...new Set([...rowInputs(problem, table), ...table.measured.keys()])];
  const rows = await data.rowsAt([best.point], [...new Set([...designInputs, ...recordedSlots(problem)])]);
  const missing = best.missing > 0 ? describeMissing(data, best, rows) : undefined;
  if (2 * best.missing > best.residuals.length)
    return { failure: `No values within the bounds predict even half of the measurements. See ${missing}.` };

  const { centre, halfWidths, axes, singlePart, warnings } = await certaintyOf(data, review);
  const estimates = constants.map((each, index) => {
    const [low, high] = [-1, 1].map((side) =>
      each.valueAt(clamp(each, centre[index] + side * halfWidths[index])),
    );
    return { value: each.valueAt(best.point[index]), low, high };
  });
  const draws = fitDraws(constants, axes.length > 0 ? centre : best.point, axes);
  const digits = digitsToReproduce(plainMisfit(data, errors.residual), clean);
  const designs = sliceRows(rows, 0, problem.keep);
  const leftOut = `The fit leaves out what no values within the bounds were found to predict. See ${missing}.`;
  const unconverged = "The fit had not converged. Narrow the bounds, or give the variables a start.";
  return {
    revision: revisionOf(problem, draws),
    findings: [
      {
        kind: "calibration",
        ...calibrationOf(data, errors, data.predictionsIn(rows), estimates),
        ...(axes.length > 0 && { axes, ...(trendWith === undefined && { draws }) }),
        ...(clean !== whole && { offset: centre.map((at, index) => at - best.point[index]) }),
        ...(singlePart >= 0 && { singlePart }),
        ...(trendWith !== undefined && { trendWith }),
        ...(digits > USUAL_FIT_DIGITS && { digits }),
        ...(await fittedDesign(data, best.point, rows)),
        designs,
        designInputs,
        extraColumns: extraColumnsAt(table, rowNumbers(0, designs.count)),
      },
    ],
    warnings: [
      ...(missing ? coded("left-out", leftOut) : []),
      ...(ends[0].hasConverged ? [] : coded("not-converged", unconverged)),
      ...reviewWarnings(data, review),
      ...coded("fit-uncertain", ...warnings),
      ...coded("on-bound", ...boundWarnings(data, best.point, halfWidths)),
      ...coded("rival-fit", ...rivalWarnings(plainMisfit(data, errors.residual), ends, halfWidths)),
      ...cautionWarnings(rows),
    ],
  };
}
