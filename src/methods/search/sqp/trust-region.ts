import { addInto, dot, norm } from "../../../numeric/sums.js";
import { type AskScores, type Candidate, scored } from "../score.js";
import { type Coordinates, reachOf } from "./coordinates.js";
import { type Differencing, isUsable, type Linearised, linearise, measuresOf } from "./differences.js";
import { scaledIdentity, times, updatedHessian } from "./hessian.js";
import { type Model, type Plan, penaltiesOf, planStep, predicted } from "./subproblem.js";

/** What stays the same during one run. */
export interface Course {
  coordinates: Coordinates;
  differencing: Differencing;
  isTarget: boolean;
  /** It ends at a step that is shorter than this. */
  tolerance: number;
  /** For each measure; a gain that is smaller cannot be seen. */
  noise?: number[];
  /** Whether the budget has room for so many more evaluations. */
  affords(evaluations: number): boolean;
}

export const FIRST_RADIUS = 1;
const MOST_ITERATIONS = 300;
const MOST_CORRECTIONS = 3;
/** A correction is tried if it may add this share of the gain that the step promised. */
const WORTH_CORRECTING = 0.03;
/** After a good step, the next may be this many times as long. */
const GROWTH = 2.5;
/** Steps aim this far inside the constraints, so that rounding does not leave them outside. */
const INSIDE = 1e-11;
/** A step stands if it brings this share of the gain that the model promised. */
const ENOUGH = 1e-3;
/** Evaluations that are kept back to end at a feasible design. */
const RESERVE = 3;

interface TriedStep {
  candidate: Candidate;
  step: Float64Array;
}

/**
 * Sequential quadratic programming in a trust region, with an ℓ1 merit function and second-order corrections
 * (Fletcher, 1987, chapter 14), and a BFGS estimate of the Lagrangian's Hessian.
 */
export class TrustRegionSqp {
  model: Model;
  /** Of each constraint's violation in the merit function. */
  private weights: number[];
  /** The same, as the last steps that could meet the constraints have left them. */
  private usualWeights: number[];
  private isHessianNew = true;

  constructor(
    start: Linearised,
    private readonly course: Course,
    private radius: number = FIRST_RADIUS,
  ) {
    this.model = { at: start, hessian: this.firstHessian(start), isTarget: course.isTarget };
    this.weights = start.slopes.map(() => 0);
    this.usualWeights = this.weights;
  }

  /** Gives the last design. `model` is then about that design, or about the one before it. */
  *run(): AskScores<Candidate> {
    const { coordinates, differencing, tolerance, affords } = this.course;
    const probeCount = coordinates.count * (differencing.isCentral ? 2 : 1);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const taken = yield* this.takeStep();
      if (!taken) break;
      const { candidate, step, plan } = taken;
      const isLast = reachOf(step) < tolerance || candidate.score.costs[0] === -Infinity;
      if (isLast || !affords(probeCount + RESERVE)) return candidate;
      this.moveTo(yield* linearise(candidate, coordinates, differencing), step, plan);
    }
    return this.model.at;
  }

  /** Without constraints, the first step then just reaches the edge of the trust region. */
  private firstHessian({ slopes: [gradient] }: Linearised): number[][] {
    return scaledIdentity(gradient.length, (reachOf(gradient) || 1) / this.radius);
  }

  private moveTo(next: Linearised, step: Float64Array, plan: Plan): void {
    const { at, hessian } = this.model;
    this.model = { ...this.model, at: next };
    // The multipliers of an infeasible plan are penalties, which say nothing of the curvature at the optimum.
    if (plan.isInfeasible) {
      if (this.isHessianNew) this.model.hessian = this.firstHessian(next);
      return;
    }
    const change = new Float64Array(step.length);
    for (const [which, multiplier] of plan.multipliers.entries()) {
      addInto(change, next.slopes[which], multiplier);
      addInto(change, at.slopes[which], -multiplier);
    }
    this.model.hessian = updatedHessian(hessian, step, change, this.isHessianNew);
    this.isHessianNew = false;
  }

  private merit(values: number[]): number {
    let merit = this.course.isTarget ? Math.abs(values[0]) : values[0];
    for (let which = 1; which < values.length; which++) {
      if (values[which] > 0 && this.weights[which] > 0) merit += this.weights[which] * values[which];
    }
    return merit;
  }

  /** Each weight stays above its multiplier, and follows it down slowly (Powell, 1978). None is 0, or a step could break it freely. */
  private weigh(plan: Plan): void {
    const { at } = this.model;
    if (plan.isInfeasible) {
      this.weights = penaltiesOf(this.model);
      return;
    }
    this.usualWeights = measuresOf(at).map((value, which) => {
      const length = norm(at.slopes[which]) + Math.abs(value);
      const least = Math.max(
        1.5 * plan.multipliers[which],
        length > 0 ? (0.1 * norm(at.slopes[0])) / length : 0,
      );
      return Math.max(least, Math.sqrt(least * this.usualWeights[which]));
    });
    this.weights = this.usualWeights;
  }

  /** Plans from `values`, each moved by its margin. Discrete variables are rounded, and the others then make up for it. */
  private plan(values: number[], margins: number[] = []): Plan | undefined {
    const { coordinates } = this.course;
    const { point, slopes } = this.model.at;
    const aims = values.map((value, which) =>
      which === 0 ? value : value + INSIDE * norm(slopes[which]) + (margins[which] ?? 0),
    );
    const room = coordinates.room(point, this.radius);
    const plan = planStep(this.model, aims, room);
    if (!plan || coordinates.each.every(({ spacing }) => spacing === 0)) return plan;
    const rounded = coordinates.stepBetween(point, coordinates.moved(point, plan.step));
    const held = room.map((free, axis) =>
      coordinates.each[axis].spacing > 0 ? [rounded[axis], rounded[axis]] : free,
    );
    const step = planStep(this.model, aims, held)?.step;
    return step && { ...plan, step };
  }

  private *tryStep(step: Float64Array): AskScores<TriedStep> {
    const { coordinates } = this.course;
    const { point } = this.model.at;
    const [candidate] = yield* scored([coordinates.moved(point, step)]);
    return { candidate, step: coordinates.stepBetween(point, candidate.point) };
  }

  private meritOf({ candidate }: TriedStep): number {
    return isUsable(candidate) ? this.merit(measuresOf(candidate)) : Infinity;
  }

  /**
   * Curved constraints are not where their slopes put them. Planning again from what the step found mends that
   * with one evaluation, where new slopes would take one for each variable.
   */
  private *corrected(first: TriedStep, before: number, promised: number): AskScores<TriedStep> {
    const { at } = this.model;
    let tried = first;
    for (let count = 0; count < MOST_CORRECTIONS && isUsable(tried.candidate); count++) {
      const found = measuresOf(tried.candidate);
      const shifted = predicted(
        at,
        found,
        tried.step.map((part) => -part),
      );
      // Aiming inside by a share of the miss makes the corrected design feasible more often than not.
      const share = Math.min(0.1, 2 * reachOf(tried.step));
      const inside = this.plan(
        shifted,
        found.map((value) => share * Math.max(0, value)),
      );
      const plan = inside?.isInfeasible ? this.plan(shifted) : inside;
      if (!plan) break;
      const [merit, hoped] = [this.meritOf(tried), this.merit(predicted(at, shifted, plan.step))];
      const isWorthIt = merit - hoped > WORTH_CORRECTING * promised && before - hoped > ENOUGH * promised;
      if (!isWorthIt) break;
      const next = yield* this.tryStep(plan.step);
      if (!(this.meritOf(next) < merit)) break;
      tried = next;
    }
    return tried;
  }

  /**
   * Far up a steep curve, such as a high power, a step by the slope covers only a part of the way. A step that
   * leaves much of a violation is therefore doubled, while that gains.
   */
  private *extended(first: TriedStep, before: number, promised: number): AskScores<TriedStep> {
    const { at } = this.model;
    const values = measuresOf(at);
    const penaltyOf = (measures: number[]): number => this.merit(measures.with(0, 0));
    let tried = first;
    while (this.meritOf(tried) < before) {
      const doubled = tried.step.map((part) => 2 * part);
      const left = penaltyOf(measuresOf(tried.candidate)) / penaltyOf(values);
      const isStillOutside =
        left < 0.9 && (left > 0.25 || (left > 0 && tried !== first)) && penaltyOf(values) > promised / 2;
      if (!isStillOutside) break;
      const next = yield* this.tryStep(doubled);
      if (!(this.meritOf(next) < this.meritOf(tried))) break;
      tried = next;
    }
    return tried;
  }

  /** The least gain of merit that is more than noise and rounding. */
  private leastGain(values: number[], { multipliers }: Plan): number {
    const { noise = [] } = this.course;
    const ofNoise = noise.reduce(
      (sum, size, which) => sum + size * Math.abs(which === 0 ? 1 : multipliers[which]),
      0,
    );
    return 0.3 * ofNoise + 4 * Number.EPSILON * Math.abs(values[0]);
  }

  /** Shrinks the trust region until a step gains. Undefined if none is left that could. */
  private *takeStep(): AskScores<(TriedStep & { plan: Plan }) | undefined> {
    const { at } = this.model;
    const values = measuresOf(at);
    for (let failures = 0; failures < 12; failures++) {
      const plan = this.plan(values);
      if (!plan) return undefined;
      this.weigh(plan);
      const before = this.merit(values);
      const bending = dot(plan.step, times(this.model.hessian, plan.step)) / 2;
      const promised = before - this.merit(predicted(at, values, plan.step)) - bending;
      if (!(promised > this.leastGain(values, plan))) return undefined;

      const longest = yield* this.extended(yield* this.tryStep(plan.step), before, promised);
      const tried = yield* this.corrected(longest, before, promised);
      const gain = before - this.meritOf(tried);
      const reach = reachOf(plan.step);
      if (gain >= ENOUGH * promised) {
        if (gain > 0.5 * promised)
          this.radius = Math.max(this.radius, GROWTH * Math.max(reach, reachOf(tried.step)));
        else if (gain < 0.1 * promised) this.radius = reach / 2;
        return { ...tried, plan };
      }
      // The least of the parabola through what is known. An invalid design tells nothing, so the step is halved.
      const slope = promised + bending;
      const share = gain === -Infinity ? 0.5 : slope / (2 * (slope - gain));
      this.radius = reach * Math.max(0.1, Math.min(0.5, share));
      if (this.radius < Math.max(this.course.tolerance, this.course.differencing.step / 100)) break;
    }
    return undefined;
  }
}
