import { together } from "../../numeric/ask-tell.js";
import { pairsOf } from "../../numeric/indexes.js";
import { levelCount, type Variable } from "../../problem/domain.js";
import { FIRST_STEP, refine } from "./refine.js";
import {
  type AskScores,
  bestOf,
  byFeasibilityThenCost,
  type Candidate,
  type Point,
  scored,
} from "./score.js";
import { type Axis, nelderMeadFrom } from "./simplex.js";
import { levelAt } from "./space.js";

export function continuousIndexes(variables: Variable[]): number[] {
  return variables.flatMap(({ domain }, index) => (domain.kind === "continuous" ? [index] : []));
}

/** The optimum near `start`. Ordered discrete variables first move with the simplex, rounded, and are then held. */
export function* searchFrom(
  start: Candidate,
  variables: Variable[],
  tolerance: number,
): AskScores<Candidate> {
  const continuous = continuousIndexes(variables);
  const axes = variables.flatMap(({ domain, isOrdered }, index): Axis[] => {
    const spacing = 1 / levelCount(domain);
    if (!isOrdered || spacing === 1) return [];
    return [
      { index, step: Math.max(2 * FIRST_STEP, spacing), tolerance: spacing === 0 ? 1e-3 : spacing / 4 },
    ];
  });
  const relaxed =
    axes.length > continuous.length ? yield* nelderMeadFrom(start, axes, byFeasibilityThenCost) : start;
  return yield* refine(relaxed, continuous, tolerance);
}

/** A move sets the coordinate at an index. */
type Move = [index: number, position: number];

function movesFrom(point: Point, variables: Variable[]): Move[] {
  return variables.flatMap(({ domain, isOrdered }, index) => {
    if (domain.kind === "continuous") return [];
    const count = levelCount(domain);
    const level = levelAt(point[index], count);
    const levels = isOrdered ? [level - 1, level + 1] : Array.from({ length: count }, (_, other) => other);
    return levels
      .filter((other) => other >= 0 && other < count && other !== level)
      .map((other): Move => [index, (other + 0.5) / count]);
  });
}

/** Along a constraint, one discrete variable often cannot gain unless another gives way. */
function jointMoves(moves: Move[]): Move[][] {
  return pairsOf(moves).filter(([[first], [second]]) => first !== second);
}

const NEIGHBOUR_TOLERANCE = 1e-5;
const MOST_PAIRS_TO_REFINE = 12;

/** How the continuous variables are tuned at one choice of the discrete ones. */
export interface Tuner {
  /** Well enough to compare the choices. */
  roughly(start: Candidate): AskScores<Candidate>;
  /** For a choice that has won, after `roughly`. */
  finely(start: Candidate): AskScores<Candidate>;
}

export function simplexTuner(variables: Variable[], tolerance: number): Tuner {
  const continuous = continuousIndexes(variables);
  const looseTolerance = Math.max(tolerance, NEIGHBOUR_TOLERANCE);
  return {
    roughly: (start) => refine(start, continuous, looseTolerance),
    finely: (start) => refine(start, continuous, tolerance, 100 * looseTolerance),
  };
}

/** Steps from level to level of the discrete variables, with the continuous ones tuned anew at each, while that gains. */
export function* walkLevels(start: Candidate, variables: Variable[], tuner: Tuner): AskScores<Candidate> {
  const continuous = continuousIndexes(variables);

  function* bestAmong(centre: Candidate, changes: Move[][]): AskScores<Candidate> {
    const points = changes.map((moves) => moves.reduce((point, move) => point.with(...move), centre.point));
    const neighbours = yield* scored(points);
    return bestOf([centre, ...(yield* together(neighbours.map((each) => tuner.roughly(each))))]);
  }

  for (let current = start; ; ) {
    const moves = movesFrom(current.point, variables);
    let next = yield* bestAmong(
      current,
      moves.map((move) => [move]),
    );
    const pairs = next === current ? jointMoves(moves) : [];
    if (continuous.length === 0 || pairs.length <= MOST_PAIRS_TO_REFINE)
      next = bestOf([next, yield* bestAmong(current, pairs)]);
    if (next === current) return current;
    current = yield* tuner.finely(next);
  }
}

/** A first step that stays in the basin that a global search has found. */
const POLISH_STEP = 1e-3;

/** Tunes a design that is already near an optimum, and tries the neighbouring levels of its discrete variables. */
export function* polish(start: Candidate, variables: Variable[], tolerance: number): AskScores<Candidate> {
  const tuned = yield* refine(start, continuousIndexes(variables), tolerance, POLISH_STEP);
  return yield* walkLevels(tuned, variables, simplexTuner(variables, tolerance));
}
