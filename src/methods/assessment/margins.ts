// A constraint's margin with its interval, which comes from trying the ends of all that it rests on in its own formulas.

import type { Engine } from "../../engine/engine.js";
import type { Proposal } from "../../engine/evaluate-task.js";
import type { Columns } from "../../engine/rows.js";
import { mapColumns } from "../../engine/rows.js";
import { marginsIn } from "../../engine/scores.js";
import type { Grade } from "../../findings/verdict/grade.js";
import type { Positions } from "../../numeric/calculus/span.js";
import { spansOver } from "../../numeric/calculus/span.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Constraint } from "../../problem/problem.js";
import {
  constraintSlots,
  hasOwnModels,
  isOwnModel,
  recordedSlots,
  upstreamOf,
} from "../../problem/queries.js";
import type { ErrorSource } from "./error-sources.js";
import { axesOf, columnsAt, OPEN_END } from "./error-sources.js";

/** One part of a design: by its inputs' values, or by their places in their distributions. */
export type Part = Pick<Proposal, "values" | "probabilities">;

export interface MarginSpan extends Estimate {
  grade: Grade;
}

function repeated(columns: Columns | undefined, count: number): Columns {
  return mapColumns(columns ?? new Map(), ([value]) => new Float64Array(count).fill(value));
}

/** `engine` holds the design and its statistics. */
export async function marginSpan(
  engine: Engine,
  constraint: Constraint,
  sources: ErrorSource[],
  part: Part = {},
): Promise<MarginSpan> {
  const { problem } = engine;
  // A slow model is asked for what it has given already.
  const wanted = hasOwnModels(problem) ? recordedSlots(problem) : constraintSlots([constraint]);
  const outcomes = new Set<boolean>();
  const valuesAt = async (points: Positions[]): Promise<number[][]> => {
    const count = points.length;
    const values = new Map([...repeated(part.values, count), ...columnsAt(sources, points)]);
    const probabilities = repeated(part.probabilities, count);
    const rows = await engine.evaluate({ count, values, probabilities, wanted, returned: wanted });
    engine.throwIfInterrupted();
    const margins = marginsIn(constraint, rows).map(({ value, isMet }, row) => {
      if (rows.notes.codes[row] < 0) return Number.NaN;
      outcomes.add(isMet);
      return Math.abs(value) > Math.sqrt(OPEN_END) ? value * Infinity : value;
    });
    return [margins];
  };
  const ownOutputs = problem.calls.filter(isOwnModel).map(({ outputs }) => outputs[0].slot);
  const feedsOwn = upstreamOf(problem, ownOutputs).some((slot) =>
    sources.some(({ slots }) => slots.includes(slot)),
  );
  const [{ value, low, high, hasGap }] = await spansOver(axesOf(sources), valuesAt, !feedsOwn);
  if (outcomes.size === 0) return { value, low: -Infinity, high: Infinity, grade: "unconfirmed" };
  if (!outcomes.has(true)) return { value, low, high, grade: "failed" };
  const isMet = !outcomes.has(false) && !hasGap;
  return { value, low: hasGap ? -Infinity : low, high, grade: isMet ? "met" : "unconfirmed" };
}

/** How far a margin's interval reaches towards 0, over how far 0 is. Below 1 it decides. */
export function reachOf({ value, low, high }: Estimate): number {
  const end = value >= 0 ? low : high;
  if (end === value) return 0;
  const reach = Math.abs((value - end) / value);
  return Number.isNaN(reach) ? Infinity : reach;
}
