import { levelCount, type Variable } from "../../problem/domain.js";
import { continuousIndexes, type Tuner, walkLevels } from "../search/local-search.js";
import { refine } from "../search/refine.js";
import { bestOf, type Candidate, type Point, type Routine, scored, together } from "../search/score.js";
import { nominalPoint, spreadPoints } from "../search/space.js";
import { Coordinates } from "../search/sqp/coordinates.js";
import { isUsable } from "../search/sqp/differences.js";
import {
  descendOnce,
  type LocalOptimum,
  localOptimum,
  type SqpSettings,
} from "../search/sqp/local-optimum.js";
import { FINEST } from "../search/sqp/noise.js";

/** How many points a start tries before it gives up on finding a valid one. */
const MOST_TRIES = 200;
/** While no start has ended at a feasible design, up to this many more are made. */
const SPARE_STARTS = 4;
/** Enough to tell which of two levels is the better. */
const ROUGH_TOLERANCE = 1e-4;
/** Wide enough for a rounded output, and fine enough to come near the best levels. */
const ROUGH_DIFFERENCES = { ...FINEST, step: 0.01 };
/** The first step of the simplex that takes over where SQP has stalled. */
const SIMPLEX_STEP = 0.02;

/** SQP from several starts, over variables of every kind. It keeps what it has found, should the budget end first. */
export class Starts {
  /** Where each run over the continuous variables ended. */
  readonly optima: LocalOptimum[] = [];
  /** Whether the best of them was no optimum by its slopes, so that a simplex went on from there. */
  hasStalled = false;
  private readonly continuous: Coordinates;
  private readonly points: Iterator<Point, never>;

  constructor(
    private readonly variables: Variable[],
    seed: number,
    private readonly settings: SqpSettings,
  ) {
    this.continuous = new Coordinates(variables, continuousIndexes(variables));
    this.points = spreadPoints(variables.length, `${seed}/starts`, [nominalPoint(variables)]);
  }

  /** The first start runs by itself, so that a small budget gives one finished answer and not several begun. */
  *run(count: number): Routine<void> {
    const ends = yield* this.oneStart();
    ends.push(...(yield* together(Array.from({ length: count - 1 }, () => this.oneStart()))).flat());
    for (let spare = 0; spare < SPARE_STARTS && ends.length > 0 && bestOf(ends).score.violation > 0; spare++)
      ends.push(...(yield* this.oneStart()));
    if (ends.length === 0) return;
    // With only discrete variables a walk is cheap, so every start takes one.
    const walkers = this.continuous.count > 0 ? [bestOf(ends)] : ends;
    const walked = yield* together(
      walkers.map((end) => walkLevels(end, this.variables, this.tunerNear(end))),
    );
    yield* this.goOnIfStalled(bestOf(walked));
  }

  private *oneStart(): Routine<Candidate[]> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const [start] = yield* scored([this.points.next().value]);
      if (isUsable(start)) return [yield* this.tune(yield* this.moveLevels(start))];
    }
    return [];
  }

  /** Ordered discrete variables first move with the others, by the slopes between their levels. */
  private *moveLevels(start: Candidate): Routine<Candidate> {
    const ordered = this.variables.flatMap(({ domain, isOrdered }, index) =>
      isOrdered && levelCount(domain) > 2 ? index : [],
    );
    if (ordered.length === this.continuous.count) return start;
    const coordinates = new Coordinates(this.variables, ordered);
    const centred = { ...start, point: coordinates.centred(start.point) };
    const course = {
      ...this.settings,
      coordinates,
      differencing: ROUGH_DIFFERENCES,
      tolerance: 10 * ROUGH_TOLERANCE,
    };
    return yield* descendOnce(centred, course);
  }

  private *tune(start: Candidate): Routine<Candidate> {
    if (this.continuous.count === 0 || !isUsable(start)) return start;
    const optimum = yield* localOptimum(start, this.continuous, this.settings);
    this.optima.push(optimum);
    return optimum.best;
  }

  private tunerNear(end: Candidate): Tuner {
    const known = this.optima.find(({ best }) => best === end)?.course;
    const course = known ?? { ...this.settings, coordinates: this.continuous, differencing: FINEST };
    const tolerance = Math.max(course.tolerance, ROUGH_TOLERANCE);
    return {
      roughly: (start) => descendOnce(start, { ...course, tolerance }),
      finely: (start) => this.tune(start),
    };
  }

  /** At a kink, a jump or the edge of an invalid region, slopes mislead, and a simplex needs none. */
  private *goOnIfStalled(end: Candidate): Routine<void> {
    const optimum = this.optima.find(({ best }) => best === end);
    if (!optimum || optimum.isStationary) return;
    this.hasStalled = true;
    const tolerance = Math.max(this.settings.tolerance, optimum.blur);
    yield* refine(end, continuousIndexes(this.variables), tolerance, SIMPLEX_STEP);
  }
}
