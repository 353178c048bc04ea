import { together } from "../../../numeric/ask-tell.js";
import { levelCount, type Variable, valueAt } from "../../../problem/domain.js";
import { continuousIndexes, type Tuner, walkLevels } from "../local-search.js";
import { type AskScores, bestOf, type Candidate } from "../score.js";
import type { Search } from "../search.js";
import { Coordinates, reachOf } from "./coordinates.js";
import { isUsable } from "./differences.js";
import { type LocalOptimum, localOptimum, SQP_TOLERANCE, sqpOnce } from "./local-optimum.js";
import { FINEST } from "./noise.js";
import type { Course } from "./trust-region.js";

/** Enough to tell which of two levels is the better. */
const ROUGH_TOLERANCE = 1e-4;
/** Wide enough for a rounded output, and fine enough to come near the best levels. */
const ROUGH_STEP = 0.01;

/** SQP over variables of every kind. It keeps what it has found, should the budget end first. */
export class SqpTuner implements Tuner {
  private readonly variables: Variable[];
  /** Over the continuous variables, with the finest differences. */
  private readonly course: Course;
  private readonly ordered: Coordinates;
  /** Where each full run over the continuous variables ended. */
  private readonly optima: LocalOptimum[] = [];
  private isPolished = false;

  constructor(search: Search, tolerance: number = SQP_TOLERANCE) {
    const { variables, problem } = search;
    this.variables = variables;
    this.course = {
      coordinates: new Coordinates(variables, continuousIndexes(variables)),
      differencing: FINEST,
      isTarget: problem.objectives[0].goal === "target",
      tolerance,
      affords: (evaluations) => evaluations <= search.remaining,
    };
    const ordered = variables.flatMap(({ domain, isOrdered }, index) =>
      isOrdered && levelCount(domain) > 2 ? index : [],
    );
    this.ordered = new Coordinates(variables, ordered);
  }

  /** Takes its differences as the best full run has found that it must. */
  *roughly(start: Candidate): AskScores<Candidate> {
    const leader = this.optima.length > 0 ? bestOf(this.optima.map(({ best }) => best)) : undefined;
    const course = this.optima.find(({ best }) => best === leader)?.course ?? this.course;
    return yield* sqpOnce(start, { ...course, tolerance: Math.max(course.tolerance, ROUGH_TOLERANCE) });
  }

  /** Ordered discrete variables first move with the others, by the slopes between their levels, and are then held. */
  *finely(start: Candidate): AskScores<Candidate> {
    const moved = yield* this.moveLevels(start);
    if (this.course.coordinates.count === 0 || !isUsable(moved)) return moved;
    const optimum = yield* localOptimum(moved, this.course);
    this.optima.push(optimum);
    return optimum.best;
  }

  /** Tunes each design, and tries the neighbouring levels from the best. */
  *polish(starts: Candidate[]): AskScores<Candidate> {
    const tuned = yield* together(starts.map((start) => this.finely(start)));
    const end = yield* walkLevels(bestOf(tuned), this.variables, this);
    this.isPolished = true;
    return end;
  }

  /** Whether a polish has come to its end, and found this design to be a feasible optimum. */
  confirms(design: Candidate | undefined): boolean {
    return this.isPolished && design?.score.violation === 0 && this.optimumAt(design)?.isStationary === true;
  }

  /** The run that ended at a design, or so near that the design may be one of its probes. */
  optimumAt({ point }: Candidate): LocalOptimum | undefined {
    const isThere = ({ best, course }: LocalOptimum): boolean => {
      const near = Math.max(1e-3, 2 * course.differencing.step);
      const isSameLevel = this.variables.every(
        ({ domain }, index) =>
          domain.kind === "continuous" ||
          valueAt(domain, point[index]) === valueAt(domain, best.point[index]),
      );
      return isSameLevel && reachOf(course.coordinates.stepBetween(best.point, point)) <= near;
    };
    const there = this.optima.filter(isThere);
    return there.find(({ isStationary }) => isStationary) ?? there.at(0);
  }

  private *moveLevels(start: Candidate): AskScores<Candidate> {
    const { ordered: coordinates } = this;
    if (coordinates.count === this.course.coordinates.count) return start;
    const differencing = { step: ROUGH_STEP, isCentral: false };
    const course = { ...this.course, coordinates, differencing, tolerance: 10 * ROUGH_TOLERANCE };
    return yield* sqpOnce({ ...start, point: coordinates.centred(start.point) }, course);
  }
}
