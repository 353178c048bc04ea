import type { Variable } from "../../problem/domain.js";
import { walkLevels } from "../search/local-search.js";
import { bestOf, type Candidate, type Point, type Routine, scored, together } from "../search/score.js";
import { nominalPoint, spreadPoints } from "../search/space.js";
import { isUsable } from "../search/sqp/differences.js";
import type { SqpTuner } from "../search/sqp/tuner.js";

/** How many points a start tries before it gives up on finding a valid one. */
const MOST_TRIES = 200;
/** While no start has ended at a feasible design, up to this many more are made. */
const SPARE_STARTS = 4;

function* oneStart(points: Iterator<Point, never>, tuner: SqpTuner): Routine<Candidate[]> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const [start] = yield* scored([points.next().value]);
    if (isUsable(start)) return [yield* tuner.finely(start)];
  }
  return [];
}

/**
 * Gives the best end, if any start was valid. The first start runs by itself, so that a small budget gives one
 * finished answer and not several begun.
 */
export function* allStarts(
  variables: Variable[],
  seed: number,
  count: number,
  tuner: SqpTuner,
): Routine<Candidate | undefined> {
  const points = spreadPoints(variables.length, `${seed}/starts`, [nominalPoint(variables)]);
  const ends = yield* oneStart(points, tuner);
  ends.push(...(yield* together(Array.from({ length: count - 1 }, () => oneStart(points, tuner)))).flat());
  if (ends.length === 0) return undefined;
  for (let spare = 0; spare < SPARE_STARTS && bestOf(ends).score.violation > 0; spare++)
    ends.push(...(yield* oneStart(points, tuner)));
  // With only discrete variables a walk is cheap, so every start takes one.
  const walkers = tuner.continuous.count > 0 ? [bestOf(ends)] : ends;
  return bestOf(yield* together(walkers.map((end) => walkLevels(end, variables, tuner))));
}
