import { slopeThrough } from "../../numeric/calculus/finite-difference.js";
import { sumOf } from "../../numeric/sums.js";
import {
  type AskScores,
  bestOf,
  byFeasibilityThenCost,
  type Candidate,
  type Comparator,
  compareNumbers,
  type Score,
  scored,
} from "./score.js";
import { type Axis, nelderMeadFrom } from "./simplex.js";

export const FIRST_STEP = 0.1;
const MOST_RESTARTS = 12;
const COARSE_TOLERANCE = 1e-3;
const NEAR_BOUND = 1e-3;

function axesOf(indexes: number[], step: number, tolerance: number): Axis[] {
  return indexes.map((index) => ({ index, step, tolerance }));
}

export function distanceBetween(a: Candidate, b: Candidate): number {
  return a.point.reduce((most, value, index) => Math.max(most, Math.abs(value - b.point[index])), 0);
}

/** A simplex can collapse short of the optimum (McKinnon, 1998), so it starts afresh until that gains nothing. */
function* restartedNelderMead(
  start: Candidate,
  indexes: number[],
  step: number,
  tolerance: number,
  rank: Comparator,
): AskScores<Candidate> {
  let best = yield* nelderMeadFrom(start, axesOf(indexes, step, tolerance), rank);
  let moved = distanceBetween(start, best);
  for (let restart = 0; restart < MOST_RESTARTS && moved > 10 * tolerance; restart++) {
    // Alternate steps point the other way, so that a restart does not repeat the last one.
    const size = Math.min(step, Math.max(moved, 100 * tolerance)) * (restart % 2 === 0 ? -1 : 1);
    const next = yield* nelderMeadFrom(best, axesOf(indexes, size, tolerance), rank);
    moved = distanceBetween(best, next);
    best = next;
  }
  return best;
}

/** A simplex only creeps towards a bound; this steps onto it where that is no worse. */
function* snapToBounds(start: Candidate, indexes: number[]): AskScores<Candidate> {
  let best = start;
  for (const index of indexes) {
    const bound = Math.round(best.point[index]);
    if (Math.abs(best.point[index] - bound) > NEAR_BOUND) continue;
    const [snapped] = yield* scored([best.point.with(index, bound)]);
    best = bestOf([snapped, best]);
  }
  return best;
}

const PROBE_STEP = 1e-4;
/** A constraint this near, as a share of the ranges, may be what stopped the simplex. */
const NEAR_CONSTRAINT = 0.02;
const MOST_ROUNDS = 15;

/** How fast the cost, and then each inequality, changes near a design. Dividing by these makes all of them distances. */
function* slopesAt(centre: Candidate, indexes: number[]): AskScores<number[]> {
  const { point } = centre;
  const probes = yield* scored(
    indexes.map((index) => point.with(index, point[index] + (point[index] > 0.5 ? -PROBE_STEP : PROBE_STEP))),
  );
  const measures = (score: Score): number[] => [score.costs[0], ...score.excesses];
  return measures(centre.score).map((value, which) => {
    const slopes = probes.map(({ score }) =>
      slopeThrough([{ run: PROBE_STEP, rise: measures(score)[which] - value }]),
    );
    return Math.hypot(...slopes.filter(Number.isFinite));
  });
}

/** How far a design lies beyond a constraint. One without a slope is a whole range away, on its side. */
function distancePast(excess: number, slope: number): number {
  if (slope > 0) return excess / slope;
  return excess > 0 ? 1 : -1;
}

/**
 * A simplex that treats a constraint as a wall jams against it. The augmented Lagrangian (Rockafellar, 1973)
 * turns the wall into a smooth valley, whose floor moves onto the constrained optimum round by round.
 */
function* slideAlongConstraints(
  start: Candidate,
  indexes: number[],
  tolerance: number,
): AskScores<Candidate> {
  const [costSlope, ...slopes] = yield* slopesAt(start, indexes);
  // Aiming a little inside makes the end point feasible.
  const depths = (score: Score): number[] =>
    score.excesses.map((excess, which) => distancePast(excess, slopes[which]) + 10 * tolerance);
  if (!(costSlope > 0) || depths(start.score).every((depth) => depth < -NEAR_CONSTRAINT)) return start;

  let multipliers = slopes.map(() => 0);
  let stiffness = 30;
  const merit = (score: Score): number => {
    if (score.violation === Infinity) return Infinity;
    const pushes = depths(score).map(
      (depth, which) => Math.max(0, depth + multipliers[which] / stiffness) ** 2,
    );
    return (score.costs[0] - start.score.costs[0]) / costSlope + (stiffness / 2) * sumOf(pushes);
  };
  const rank: Comparator = (a, b) => compareNumbers(merit(a), merit(b));

  let current = start;
  let error = FIRST_STEP;
  for (let round = 0; round < MOST_ROUNDS && error > 5 * tolerance; round++) {
    const step = Math.min(FIRST_STEP, Math.max(3 * error, 100 * tolerance));
    current = yield* restartedNelderMead(
      current,
      indexes,
      step,
      Math.max(tolerance, Math.min(error, FIRST_STEP) / 1000),
      rank,
    );
    const reached = depths(current.score);
    const lastError = error;
    error = Math.max(
      ...reached.map((depth, which) => Math.abs(Math.max(depth, -multipliers[which] / stiffness))),
    );
    error = Math.max(error, lastError / 100);
    multipliers = multipliers.map((multiplier, which) =>
      Math.max(0, multiplier + stiffness * reached[which]),
    );
    if (error > lastError / 4) stiffness *= 4;
  }
  return current;
}

/** The local optimum near `start` over the continuous variables at `indexes`, to `tolerance` of their ranges. */
export function* refine(
  start: Candidate,
  indexes: number[],
  tolerance: number,
  step: number = FIRST_STEP,
): AskScores<Candidate> {
  if (indexes.length === 0) return start;
  const rank = byFeasibilityThenCost;
  const coarse = Math.max(tolerance, COARSE_TOLERANCE);
  const hasConstraints = start.score.excesses.length > 0;
  const rough = yield* nelderMeadFrom(start, axesOf(indexes, step, coarse), rank);
  const snapped = yield* snapToBounds(rough, indexes);
  const slid = hasConstraints ? yield* slideAlongConstraints(snapped, indexes, tolerance) : snapped;
  const fineStep = slid === snapped ? 10 * coarse : 1000 * tolerance;
  let fine = yield* restartedNelderMead(slid, indexes, Math.min(step, fineStep), tolerance, rank);
  if (hasConstraints && slid === snapped) {
    // The fine descent may have travelled on to a constraint that was still far from the rough one.
    const again = yield* slideAlongConstraints(fine, indexes, tolerance);
    if (again !== fine)
      fine = bestOf([fine, yield* nelderMeadFrom(again, axesOf(indexes, 1000 * tolerance, tolerance), rank)]);
  }
  return yield* snapToBounds(bestOf([snapped, fine]), indexes);
}
