import type { Engine } from "../../engine/engine.js";
import { partsAt } from "../../engine/evaluate-task.js";
import { limitStateOf, samplesOf, valuesOf } from "../../engine/limit-state.js";
import type { Rows } from "../../engine/rows.js";
import { drive } from "../../numeric/ask-tell.js";
import {
  type Doubt,
  type FailureEstimate,
  FailureEstimator,
  type Settings,
} from "../../numeric/reliability/estimator.js";
import type { NormalPoint, Sample } from "../../numeric/reliability/limit-state.js";
import { type FailureMode, failureModes, inputsBehind } from "../../problem/failure-modes.js";
import { joined, read } from "../../problem/formulas.js";
import { areLinearInScatter } from "../../problem/linearity.js";
import type { Formula, Problem, Slot } from "../../problem/problem.js";
import { slotsInFormula } from "../../problem/queries.js";

/** How often a part fails in any of some ways. */
export interface FailureQuestion extends Pick<Settings, "budget" | "precision" | "onSamples"> {
  /** For each cause, conditions of which one holds where a part fails by it. */
  causes: Formula[][];
  includesInvalid: boolean;
  /** Further quantities to compute, since a part is invalid if they have no value. */
  computed?: Slot[];
  /** Gives the samples their `value`. */
  valuesIn?(rows: Rows): Float64Array;
  /** Those that may be drawn. */
  inputs: Slot[];
  /** Questions with different purposes are answered independently. */
  purpose: string;
}

/** The causes in its tally are those of the question, and after them that of an invalid part. */
export interface FailureResult extends FailureEstimate {
  /** The inputs that were drawn, one for each dimension of a point. */
  drawn: Slot[];
  /** The causes that any sample has shown, however unlikely. */
  seenCauses: Set<number>;
}

export function modelOutputs(problem: Problem): Slot[] {
  return problem.calls.map(({ outputs }) => outputs[0].slot);
}

/** Each input's own score, which correlation makes a sum of the independent ones. */
function ownScores(
  { correlation }: Problem,
  drawn: Slot[],
): ((point: NormalPoint) => NormalPoint) | undefined {
  const places = correlation?.slots.map((slot) => drawn.indexOf(slot)) ?? [];
  if (!correlation || places.includes(-1)) return undefined;
  return (point) => {
    const scores = point.slice();
    for (const [input, weights] of correlation.factor.entries())
      scores[places[input]] = weights.reduce((sum, weight, other) => sum + weight * point[places[other]], 0);
    for (const { slots } of correlation.pairings ?? []) {
      for (const slot of slots) scores[drawn.indexOf(slot)] = scores[drawn.indexOf(slots[0])];
    }
    return scores;
  };
}

/** A long tail would give a sum a design point for each input. */
const SHORT_TAILED = ["normal", "uninspected-normal", "uniform"];

/** Whether parts fail only where a weighted sum of short-tailed inputs passes a limit, as in a stack. */
function isPlainSum(
  problem: Problem,
  { computed = [] }: FailureQuestion,
  modes: FailureMode[],
  drawn: Slot[],
): boolean {
  const isShortTailed = (slot: Slot): boolean => {
    const { definition } = problem.quantities[slot];
    return definition.kind === "uncertain" && SHORT_TAILED.includes(definition.distribution);
  };
  const formulas = [...modes.map(({ margin }) => margin), ...computed.map(read)];
  const isDirect = problem.calls.length === 0 && !modes.some(({ isBoundary }) => isBoundary);
  return isDirect && drawn.every(isShortTailed) && areLinearInScatter(problem, formulas);
}

/** The most numbers that are computed at a time. */
const MOST_CELLS = 2 ** 21;

/** After an interruption, it answers from the samples so far. */
export async function estimateFailure(engine: Engine, question: FailureQuestion): Promise<FailureResult> {
  const { problem } = engine;
  const { causes, includesInvalid, budget, precision, onSamples } = question;
  const computed = [...causes.flat().flatMap(slotsInFormula), ...(question.computed ?? [])];
  const reached = inputsBehind(problem, [...computed, ...modelOutputs(problem)], question.inputs);
  const drawn = reached.length > 0 ? reached : question.inputs.slice(0, 1);
  const modes = failureModes(problem, causes.flat(), drawn);
  const wanted = [...new Set([...computed, ...modes.flatMap(({ reads }) => reads)])];
  const seenCauses = new Set<number>();

  function judge(points: NormalPoint[], rows: Rows): Sample[] {
    const columns = causes.map((failures) => valuesOf(joined("or", failures), rows));
    const isInvalid = (row: number): boolean => rows.notes.codes[row] < 0;
    const failsAt = (row: number): boolean =>
      isInvalid(row) ? includesInvalid : columns.some((column) => column[row] === 1);
    const samples = samplesOf(points, rows, modes, failsAt);
    const values = question.valuesIn?.(rows);
    for (const [row, sample] of samples.entries()) {
      if (values) sample.value = values[row];
      if (!sample.fails) continue;
      sample.causes = [...columns.keys()].filter((index) => isInvalid(row) || columns[index][row] === 1);
      if (isInvalid(row)) sample.causes.push(causes.length);
      for (const cause of sample.causes) seenCauses.add(cause);
    }
    return samples;
  }

  async function attempt(points: NormalPoint[]): Promise<Sample[] | undefined> {
    const size = Math.ceil(MOST_CELLS / problem.quantities.length / Math.max(1, modes.length / 8));
    const parts: Sample[][] = [];
    for (let first = 0; first < points.length; first += size) {
      const some = points.slice(first, first + size);
      const rows = await engine.evaluate(partsAt(drawn, some, wanted));
      if (rows.count < some.length) return undefined;
      parts.push(judge(some, rows));
    }
    return parts.flat();
  }

  const estimator = new FailureEstimator(
    { ...limitStateOf(modes, drawn), isPlain: isPlainSum(problem, question, modes, drawn) },
    {
      budget,
      precision,
      onSamples,
      key: `${problem.seed}/${question.purpose}`,
      scoresOf: ownScores(problem, drawn),
    },
  );
  await drive(estimator.run(), attempt);
  return { ...estimator.result, drawn, seenCauses };
}

export const DOUBT_TEXTS: Record<Doubt, string> = {
  "missed-regions": "Parts may fail in places that the samples do not cover",
  "uneven-weights": "A few samples carry most of the weight",
};
