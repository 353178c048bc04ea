// Samples and listed corners only come near a worst case. From the best of them, this searches the inputs' ranges.

import type { BoxPoint, BoxSearch } from "../../numeric/calculus/box-climb.js";
import { EFFORTS, type Effort, highestInBox } from "../../numeric/calculus/box-extreme.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import { addInto } from "../../numeric/sums.js";
import { leaningsOf } from "../../problem/leanings.js";
import type { Problem, Slot, Statistic } from "../../problem/problem.js";
import { callsProgram } from "../../problem/queries.js";
import type { InnerSamples } from "../inner-samples.js";
import { boundedInputsBehind } from "../inner-samples.js";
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
  leanings: number[];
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

interface Searching {
  extreme: Extreme;
  search: BoxSearch;
  answers: number[];
  /** The probabilities of the paired inputs, which stay at their best row whatever the search asks. */
  held: Map<Slot, number>;
}

interface Request {
  searching: Searching;
  point: BoxPoint;
}

/** The extremes that have a box to search. */
export function extremesAmong(problem: Problem, statistics: Map<Slot, Statistic>): Extreme[] {
  const effort = callsProgram(problem) ? EFFORTS.thin : EFFORTS.quick;
  return [...statistics].flatMap(([slot, { statistic, of }]) => {
    if (statistic !== "lowest" && statistic !== "highest") return [];
    const inputs = boundedInputsBehind(problem, [of]);
    if (inputs.length === 0) return [];
    const sign = statistic === "highest" ? 1 : -1;
    return [{ slot, of, sign, inputs, leanings: leaningsOf(problem, of, inputs), effort }];
  });
}

function bestRow(values: Float64Array, sign: number, count: number): number {
  let best = 0;
  for (let row = 1; row < count; row++) if (sign * values[row] > sign * values[best]) best = row;
  return best;
}

function bestPairedRow({ of, sign }: Extreme, samples: InnerSamples, valid: ValidRows): Map<Slot, number> {
  if (samples.paired.length === 0) return new Map();
  const values = valid.valuesOf(of);
  const row = valid.indexes[bestRow(values, sign, values.length)];
  return new Map(
    samples.paired.map((slot) => [slot, (samples.probabilities.get(slot) as Float64Array)[row]]),
  );
}

function startSearch(
  { of, sign, inputs, leanings, effort }: Extreme,
  samples: InnerSamples,
  valid: ValidRows,
): BoxSearch {
  const values = valid.valuesOf(of);
  const pointAt = (row: number): BoxPoint =>
    inputs.map((slot) => (samples.probabilities.get(slot) as Float64Array)[valid.indexes[row]]);
  const guesses: BoxPoint[] = [];
  if (!samples.hasAllCorners) {
    guesses.push(pointAt(bestRow(values, sign, valid.sampleCount)));
    if (leanings.some((leaning) => leaning !== 0))
      guesses.push(leanings.map((leaning) => (1 + sign * leaning) / 2));
  }
  const seen = new Float64Array(values.length);
  addInto(seen, values, sign);
  return highestInBox({ seen, pointAt, hasAllCorners: samples.hasAllCorners, guesses }, effort);
}

/** Adds each point's value to the answers of its search, and gives the number of invalid points. */
async function answer(
  requests: Request[],
  inner: InnerEvaluator,
  drawn: Slot[],
  notes: NoteCounts,
): Promise<number> {
  for (const slot of drawn) inner.probabilities(slot).fill(0.5, 0, requests.length);
  for (const [row, { searching, point }] of requests.entries()) {
    const { inputs } = searching.extreme;
    for (let axis = 0; axis < inputs.length; axis++) inner.probabilities(inputs[axis])[row] = point[axis];
    for (const [slot, probability] of searching.held) inner.probabilities(slot)[row] = probability;
  }
  await inner.evaluate(requests.length);
  const rows = inner.view(requests.length);
  countNotes(notes, rows.notes);
  let invalid = 0;
  for (const [row, { searching }] of requests.entries()) {
    const { of, sign } = searching.extreme;
    const isValid = rows.notes.codes[row] >= 0;
    searching.answers.push(isValid ? sign * columnOf(rows, of)[row] : Number.NaN);
    if (!isValid) invalid++;
  }
  return invalid;
}

/** Runs the searches in lockstep, so that they share evaluations of the design that `inner` holds. */
export async function searchExtremes(
  { extremes, samples, inner }: { extremes: Extreme[]; samples: InnerSamples; inner: InnerEvaluator },
  valid: ValidRows,
  notes: NoteCounts,
): Promise<SearchedExtremes> {
  const values = new Map<Slot, number>();
  const drawn = [...samples.probabilities.keys()];
  let running = extremes.map(
    (extreme): Searching => ({
      extreme,
      search: startSearch(extreme, samples, valid),
      answers: [],
      held: bestPairedRow(extreme, samples, valid),
    }),
  );
  let tried = 0;
  let invalid = 0;
  while (running.length > 0) {
    const requests: Request[] = [];
    for (const searching of running) {
      const next = searching.search.next(searching.answers);
      searching.answers = [];
      if (next.done) values.set(searching.extreme.slot, searching.extreme.sign * next.value.value);
      else for (const point of next.value) requests.push({ searching, point });
    }
    running = running.filter(({ extreme }) => !values.has(extreme.slot));
    for (let first = 0; first < requests.length; first += BLOCK_ROWS)
      invalid += await answer(requests.slice(first, first + BLOCK_ROWS), inner, drawn, notes);
    tried += requests.length;
  }
  return { values, invalidShare: invalid / tried };
}
