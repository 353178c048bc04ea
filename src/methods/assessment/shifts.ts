// How far the errors of a study's constants move its statistics.

import type { Engine } from "../../engine/engine.js";
import { columnOf } from "../../engine/rows.js";
import type { Positions, Span } from "../../numeric/calculus/span.js";
import { spansOver } from "../../numeric/calculus/span.js";
import { normalCdf, normalQuantile } from "../../numeric/probability/normal.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import { clampEstimate, UNDEFINED } from "../../numeric/statistics/interval.js";
import type { Slot, Statistic } from "../../problem/problem.js";
import { callsProgram, statisticAt } from "../../problem/queries.js";
import type { Effort } from "./effort.js";
import type { ErrorSource } from "./error-sources.js";
import { axesOf, columnsAt } from "./error-sources.js";

/** Every point takes the same samples, so these few show the difference. */
const SAMPLES = 4096;

/** For each of `slots`. `engine` holds the design. */
export async function shiftsOf(
  engine: Engine,
  slots: Slot[],
  sources: ErrorSource[],
  effort: Effort,
): Promise<Span[]> {
  const { problem } = engine;
  // Each point would take all the runs of a program again.
  if (callsProgram(problem)) return slots.map(() => ({ ...UNDEFINED, hasGap: true }));
  const isShare = slots.map((slot) => statisticAt(problem, slot).statistic === "probability");
  const count = effort.isFast ? SAMPLES : problem.innerSamples;
  const inner = { count, purpose: effort.purpose, estimatesAll: true };
  const valuesAt = async (points: Positions[]): Promise<Float64Array[]> => {
    const rows = await engine.evaluate({
      count: points.length,
      values: columnsAt(sources, points),
      wanted: slots,
      inner,
    });
    engine.throwIfInterrupted();
    // A probability moves by factors, so it is followed on the scale of β.
    return slots.map((slot, index) => columnOf(rows, slot).map(isShare[index] ? normalQuantile : Number));
  };
  const spans = await spansOver(axesOf(sources), valuesAt, false);
  return spans.map((span, index) => {
    const [value, low, high] = [span.value, span.low, span.high].map(isShare[index] ? normalCdf : Number);
    return { value, low, high, hasGap: span.hasGap };
  });
}

/** The interval of an estimate, with each end moved on by the shift to that side. */
export function withShift({ statistic }: Statistic, estimate: Estimate, shift: Span): Estimate {
  const moved = (end: number, shifted: number, further: (...ends: number[]) => number): number =>
    shifted === shift.value ? end : further(end, shifted, end + (shifted - shift.value) || end);
  const low = shift.hasGap ? -Infinity : moved(estimate.low, shift.low, Math.min);
  const high = shift.hasGap ? Infinity : moved(estimate.high, shift.high, Math.max);
  const least = statistic === "probability" || statistic === "sd" ? 0 : -Infinity;
  return clampEstimate(
    { value: estimate.value, low, high },
    least,
    statistic === "probability" ? 1 : Infinity,
  );
}
