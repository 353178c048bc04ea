import type { Engine } from "../../engine/engine.js";
import type { Proposal } from "../../engine/evaluate-task.js";
import { countNotes, type NoteCounts } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import { violationsOf } from "../../engine/scores.js";
import { limitStateOf, scoreColumns, trialsOf } from "../../engine/trials.js";
import { coded, type Warning } from "../../findings/warning.js";
import { type Doubt, type FailureEstimate, FailureEstimator } from "../../numeric/reliability/estimator.js";
import type { Point, Trial } from "../../numeric/reliability/limit-state.js";
import { atMostAsSureAs } from "../../numeric/statistics/interval.js";
import { failureModes, failureOfInequality, inputsBehind } from "../../problem/failure-modes.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import { fewestMeasurements, isStatistic, sidesOf, upstreamOf } from "../../problem/queries.js";

/** How often a part breaks any of some constraints, or is invalid. */
export interface FailureQuestion {
  /** As they are for one part. */
  constraints: Constraint[];
  /** Those that may be drawn. */
  inputs: Slot[];
  /** Values that every part has, such as those of a design. */
  held?: Map<Slot, number>;
  budget: number;
  precision: number;
  /** Questions with different purposes are answered independently. */
  purpose: string;
  notes?: NoteCounts;
}

/** The causes in its tally are the indexes of the constraints, and after them that of an invalid part. */
export interface FailureAnswer extends FailureEstimate {
  /** The inputs that were drawn, one for each dimension of a point. */
  drawn: Slot[];
  /** The causes that any trial has shown, however unlikely. */
  seenCauses: Set<number>;
}

/** What is computed for each part. An output without a value makes it invalid, as in any other sample. */
export function partSlots(problem: Problem, constraints: Constraint[]): Slot[] {
  const magnitudes = constraints.flatMap(({ inequalities }) =>
    inequalities.flatMap(({ magnitude }) => magnitude ?? []),
  );
  const outputs = problem.outputs.filter(
    (slot) => !upstreamOf(problem, [slot]).some((each) => isStatistic(problem, each)),
  );
  return [...new Set([...sidesOf(constraints), ...magnitudes, ...outputs])];
}

export function modelOutputs(problem: Problem): Slot[] {
  return problem.calls.map(({ outputs }) => outputs[0].slot);
}

/** Each input's own score, which correlation makes a sum of the independent ones. */
function ownScores({ correlation }: Problem, drawn: Slot[]): ((point: Point) => Point) | undefined {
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

/** The most numbers that are computed at a time. */
const MOST_CELLS = 2 ** 21;

/** After an interruption, it answers from the trials so far. */
export async function estimateFailure(engine: Engine, question: FailureQuestion): Promise<FailureAnswer> {
  const { problem } = engine;
  const { constraints, held = new Map<Slot, number>(), budget, precision, notes } = question;
  const computed = partSlots(problem, constraints);
  const reached = inputsBehind(problem, [...computed, ...modelOutputs(problem)], question.inputs);
  const drawn = reached.length > 0 ? reached : question.inputs.slice(0, 1);
  const inequalities = constraints.flatMap((constraint) => constraint.inequalities);
  const modes = failureModes(
    problem,
    inequalities.map((each) => failureOfInequality(problem, each)),
    drawn,
  );
  const wanted = [...new Set([...computed, ...modes.flatMap(({ reads }) => reads)])];
  const seenCauses = new Set<number>();

  function proposalOf(points: Point[]): Proposal {
    const count = points.length;
    const values = new Map([...held].map(([slot, value]) => [slot, new Float64Array(count).fill(value)]));
    return { count, values, scores: scoreColumns(drawn, points), wanted, returned: wanted };
  }

  function judge(points: Point[], rows: Rows): Trial[] {
    const violations = constraints.map((constraint) => violationsOf({ constraints: [constraint] }, rows));
    const isInvalid = (row: number): boolean => rows.notes.codes[row] < 0;
    const failsAt = (row: number): boolean => isInvalid(row) || violations.some((column) => column[row] > 0);
    const trials = trialsOf(points, rows, modes, failsAt);
    for (const [row, trial] of trials.entries()) {
      if (!trial.fails) continue;
      trial.causes = [...violations.keys()].filter((index) => violations[index][row] > 0);
      if (isInvalid(row)) trial.causes.push(constraints.length);
      for (const cause of trial.causes) seenCauses.add(cause);
    }
    return trials;
  }

  async function attempt(points: Point[]): Promise<Trial[] | undefined> {
    const size = Math.ceil(MOST_CELLS / problem.quantities.length / Math.max(1, modes.length / 8));
    const parts: Trial[][] = [];
    for (let first = 0; first < points.length; first += size) {
      const some = points.slice(first, first + size);
      const rows = await engine.evaluate(proposalOf(some));
      if (notes) countNotes(notes, rows.notes);
      if (rows.count < some.length) return undefined;
      parts.push(judge(some, rows));
    }
    return parts.flat();
  }

  const estimator = new FailureEstimator(limitStateOf(modes, drawn), {
    budget,
    precision,
    key: `${problem.seed}/${question.purpose}`,
    scoresOf: ownScores(problem, drawn),
  });
  const run = estimator.run();
  for (let next = run.next(); !next.done; ) {
    const trials = await attempt(next.value);
    if (!trials) break;
    next = run.next(trials);
  }
  const { result } = estimator;
  const measurements = fewestMeasurements(problem, sidesOf(constraints));
  const failure = Number.isNaN(result.failure.value)
    ? result.failure
    : atMostAsSureAs(result.failure, measurements);
  return { ...result, failure, drawn, seenCauses };
}

const DOUBT_TEXTS: Record<Doubt, string> = {
  "missed-regions": "Parts were seen to fail in places that the samples do not cover",
  "uneven-weights": "A few samples carry most of the weight",
};

export function doubtWarnings({ doubt }: FailureEstimate, subject: string, mend: string): Warning[] {
  if (!doubt) return [];
  const text = `${DOUBT_TEXTS[doubt]}, so ${subject} may be higher than it seems, and its interval is widened.`;
  return coded("unsure-tail", `${text} ${mend}`);
}
