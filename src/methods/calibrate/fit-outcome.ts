import { countNotes, emptyNoteCounts, invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows, sliceRows, validIndexes } from "../../engine/rows.js";
import type { Calibration, CalibrationFinding } from "../../findings/calibration/finding.js";
import { USUAL_FIT_DIGITS } from "../../findings/calibration/words.js";
import type { Outcome } from "../../findings/outcome.js";
import { cautionWarning, coded, type Warning } from "../../findings/warning.js";
import { roundToDigits } from "../../numeric/decimal.js";
import { around, type Estimate } from "../../numeric/statistics/interval.js";
import { norm, sumOf } from "../../numeric/sums.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Slot } from "../../problem/problem.js";
import { recordedSlots, sidesOf, upstreamOf } from "../../problem/queries.js";
import { formatCount, listed, listedLines } from "../../wording/format.js";
import { extraColumnsAt, rowInputs, rowNumbers } from "../table/table-rows.js";
import type { FitData, FitVector } from "./fit-data.js";
import { certaintyOf } from "./fit-intervals.js";
import { fitsAsWell } from "./fit-starts.js";
import { type Jacobian, jacobianAt } from "./jacobian.js";
import type { LocalFit } from "./levenberg-marquardt.js";
import { type Iterate, type Misfit, statedMisfit } from "./misfit.js";

export function calibrationOf(
  data: FitData,
  best: Iterate,
  estimates: Estimate[],
  fitted?: Float64Array,
): Calibration {
  const points = data.observations.map(({ output, row, measured, scale }, index) => {
    const residual = best.residuals[index];
    return {
      output,
      row: data.table.lines[row],
      measured,
      fitted: fitted?.[index] ?? measured + residual * scale,
      residual,
    };
  });
  return {
    fitted: data.constants.map(({ slot }, index) => ({ slot, ...estimates[index] })),
    residual: data.residual,
    rmse: Math.sqrt(best.cost / (points.length - best.missing)),
    maxResidual: best.residuals.reduce((most, residual) => Math.max(most, Math.abs(residual) || 0), 0),
    points: points.filter(({ residual }) => !Number.isNaN(residual)),
  };
}

/** All that a double holds. */
const MOST_DIGITS = 17;

/** So many that rounding the values moves the residuals by a thousandth, or by a millionth of the measurements. */
function digitsToReproduce({ data, size }: Misfit, best: Iterate, { columns }: Jacobian): number {
  const allowed = Math.max(1e-3 * Math.sqrt(best.cost), 1e-6 * size);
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

/** The fitted values with their intervals, the table at those values, and what to know before using them. */
export async function fitOutcome(data: FitData, ends: LocalFit[]): Promise<Partial<Outcome>> {
  const { engine, table, constants } = data;
  const { problem } = engine;
  const [{ end: best, hasConverged }] = ends;
  const designInputs = [...new Set([...rowInputs(problem, table), ...table.measured.keys()])];
  const rows = await data.rowsAt([best.point], [...new Set([...designInputs, ...recordedSlots(problem)])]);
  const missing = best.missing > 0 ? describeMissing(data, best, rows) : undefined;
  if (2 * best.missing > best.residuals.length)
    return { failure: `No values within the bounds predict even half of the measurements. See ${missing}.` };

  const misfit = statedMisfit(data);
  const { reaches } = await jacobianAt(misfit, best);
  const slopes = await jacobianAt(misfit, best, reaches);
  const { estimates, halfWidths, axes, warnings } = await certaintyOf(constants, best, slopes);
  const digits = digitsToReproduce(misfit, best, slopes);
  const designs = sliceRows(rows, 0, problem.keep);
  const leftOut = `The fit leaves out what no values within the bounds were found to predict. See ${missing}.`;
  const unconverged = "The fit had not converged. Narrow the bounds, or give the variables a start.";
  return {
    findings: [
      {
        kind: "calibration",
        ...calibrationOf(data, best, estimates, data.predictionsIn(rows)),
        ...(axes.length > 0 && { axes }),
        ...(digits > USUAL_FIT_DIGITS && { digits }),
        ...(await fittedDesign(data, best.point, rows)),
        designs,
        designInputs,
        extraColumns: extraColumnsAt(table, rowNumbers(0, designs.count)),
      },
    ],
    warnings: [
      ...(missing ? coded("left-out", leftOut) : []),
      ...(hasConverged ? [] : coded("not-converged", unconverged)),
      ...coded("fit-uncertain", ...warnings),
      ...coded("on-bound", ...boundWarnings(data, best.point, halfWidths)),
      ...coded("rival-fit", ...rivalWarnings(misfit, ends, halfWidths)),
      ...cautionWarnings(rows),
    ],
  };
}
