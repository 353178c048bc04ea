// Samples and listed corners only come near a worst case. From the best of them, this searches the inputs' ranges.

import { drive } from "../../numeric/ask-tell.js";
import type { BoxPoint } from "../../numeric/calculus/box-climb.js";
import { EFFORTS, type Effort, highestInBox } from "../../numeric/calculus/box-extreme.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import { addInto } from "../../numeric/sums.js";
import { monotonicityOf } from "../../problem/monotonicity.js";
import type { Problem, Slot, Statistic } from "../../problem/problem.js";
import { callsProgram } from "../../problem/queries.js";
import { boundedInputsBehind, type InnerSamples } from "../inner-samples.js";
import { countNotes, type NoteCounts } from "../notes.js";
import { columnOf, type Rows } from "../rows.js";
import type { Frame } from "./computation.js";

/** The evaluator of the inner samples. */
export interface InnerEvaluator extends Frame {
  hold(slot: Slot, value: number): void;
  evaluate(count: number): Promise<void>;
  view(count: number): Rows;
}

/** A `lowest` or a `highest`. */
export interface Extreme {
  slot: Slot;
  of: Slot;
  /** 1 for the highest, and −1 for the lowest. */
  sign: number;
  /** The bounded inputs behind it: the axes of its box. All other inputs stay at their medians. */
  inputs: Slot[];
  /** For each of them, which way the formulas suggest that `of` moves with it: 1, −1 or 0. */
  monotonicity: number[];
  effort: Effort;
}

/** The valid inner rows of one design: `sampleCount` samples, and then the corners. */
export interface ValidRows {
  sampleCount: number;
  /** Where each stands among all the inner rows. */
  indexes: Int32Array;
  valuesOf(slot: Slot): Float64Array;
}

export interface SearchedExtremes {
  /** By the slot of the statistic. */
  values: Map<Slot, number>;
  /** Of the points that were tried. */
  invalidShare: number;
}

/** The extremes that have a box to search. */
export function extremesAmong(problem: Problem, statistics: Map<Slot, Statistic>): Extreme[] {
  const effort = callsProgram(problem) ? EFFORTS.thin : EFFORTS.quick;
  return [...statistics].flatMap(([slot, { statistic, of }]) => {
    if (statistic !== "lowest" && statistic !== "highest") return [];
    const inputs = boundedInputsBehind(problem, [of]);
    if (inputs.length === 0) return [];
    const sign = statistic === "highest" ? 1 : -1;
    return [{ slot, of, sign, inputs, monotonicity: monotonicityOf(problem, of, inputs), effort }];
  });
}

function bestRow(values: Float64Array, count: number): number {
  let best = 0;
  for (let row = 1; row < count; row++) if (values[row] > values[best]) best = row;
  return best;
}

/** Searches at the design that `inner` holds. */
export async function searchExtremes(
  { extremes, samples, inner }: { extremes: Extreme[]; samples: InnerSamples; inner: InnerEvaluator },
  valid: ValidRows,
  notes: NoteCounts,
): Promise<SearchedExtremes> {
  const values = new Map<Slot, number>();
  let [tried, invalid] = [0, 0];
  for (const { slot, of, sign, inputs, monotonicity, effort } of extremes) {
    const seen = new Float64Array(valid.valuesOf(of).length);
    addInto(seen, valid.valuesOf(of), sign);
    const best = bestRow(seen, seen.length);
    const probabilityAt = (input: Slot, row: number): number =>
      (samples.probabilities.get(input) as Float64Array)[valid.indexes[row]];
    const pointAt = (row: number): BoxPoint => inputs.map((input) => probabilityAt(input, row));
    const { hasAllCorners, paired } = samples;
    const guesses = hasAllCorners ? [] : [pointAt(bestRow(seen, valid.sampleCount))];
    if (!hasAllCorners && monotonicity.some((direction) => direction !== 0))
      guesses.push(monotonicity.map((direction) => (1 + sign * direction) / 2));

    async function valuesAt(points: BoxPoint[]): Promise<number[]> {
      const answers: number[] = [];
      while (answers.length < points.length) {
        const block = points.slice(answers.length, answers.length + BLOCK_ROWS);
        const count = block.length;
        for (const input of samples.probabilities.keys()) inner.probabilities(input).fill(0.5, 0, count);
        for (const [axis, input] of inputs.entries())
          inner.probabilities(input).set(block.map((point) => point[axis]));
        // Paired inputs stay at their best row, whatever the search asks.
        for (const input of paired) inner.probabilities(input).fill(probabilityAt(input, best), 0, count);
        await inner.evaluate(count);
        const rows = inner.view(count);
        countNotes(notes, rows.notes);
        for (const [row, code] of rows.notes.codes.entries()) {
          answers.push(code < 0 ? Number.NaN : sign * columnOf(rows, of)[row]);
          if (code < 0) invalid++;
        }
      }
      tried += points.length;
      return answers;
    }
    const { value } = await drive(highestInBox({ seen, pointAt, hasAllCorners, guesses }, effort), valuesAt);
    values.set(slot, sign * value);
  }
  return { values, invalidShare: invalid / tried };
}
