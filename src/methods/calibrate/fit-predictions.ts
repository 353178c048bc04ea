// What the fitted values give at the study's own inputs, and how well the measurements fix that.
import { columnOf, type Rows } from "../../engine/rows.js";
import type { Prediction } from "../../findings/calibration/finding.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Slot } from "../../problem/problem.js";
import { sidesOf, upstreamOf } from "../../problem/queries.js";
import { clamp } from "./constants.js";
import type { FitData, Point } from "./fit-data.js";

/**
 * `ends` has two values for each axis of the constants' confidence ellipsoid. The axes are independent, so their
 * effects add in squares; each side apart, so that with one constant its interval is carried over exactly.
 */
function spreadAbout(value: number, ends: number[]): Estimate {
  const reach = (sign: number): number => {
    const changes = ends.map((end) => (end === value ? 0 : sign * (end - value)));
    const byAxis = changes.flatMap((change, index) =>
      index % 2 ? [] : Math.max(0, change, changes[index + 1]),
    );
    return ends.length > 0 ? Math.hypot(...byAxis) : Number.NaN;
  };
  return { value, low: value - reach(-1), high: value + reach(1) };
}

/** Undefined if the study asks for nothing but what was measured. Without `axes` there are no intervals. */
export async function predictionOf(
  data: FitData,
  nominal: Rows,
  point: Point,
  axes: Point[],
): Promise<Prediction | undefined> {
  const { engine, table, constants } = data;
  const { problem } = engine;
  const followsFit = (slots: Slot[]): boolean =>
    upstreamOf(problem, slots).some((slot) => constants.some((constant) => constant.slot === slot));
  const isResult = (slot: Slot): boolean =>
    problem.quantities[slot].type === "number" && problem.quantities[slot].section !== "variables";
  const limited = sidesOf(problem.constraints);
  const outputs = problem.outputs.filter(
    (slot) => isResult(slot) && followsFit([slot]) && (!table.measured.has(slot) || limited.includes(slot)),
  );
  if (outputs.length === 0 && problem.constraints.every(({ implicit }) => implicit)) return undefined;

  const points = axes.flatMap((axis) =>
    [-1, 1].map((sign) =>
      constants.map((constant, index) => clamp(constant, point[index] + sign * axis[index])),
    ),
  );
  engine.expect(engine.evaluations + points.length, true);
  const ends =
    points.length > 0 ? await data.evaluate(points.length, data.constantColumns(points, 1)) : nominal;
  const estimate = (valueIn: (rows: Rows, row: number) => number): Estimate =>
    spreadAbout(
      valueIn(nominal, 0),
      points.map((_, row) => (ends.notes.codes[row] >= 0 ? valueIn(ends, row) : Number.NaN)),
    );
  return {
    outputs: outputs.map((slot) => ({ slot, ...estimate((rows, row) => columnOf(rows, slot)[row]) })),
  };
}
