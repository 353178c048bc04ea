import { norm } from "../../../numeric/sums.js";
import { type AskScores, bestOf, type Candidate, scored } from "../score.js";
import { reachOf } from "./coordinates.js";
import { isUsable, type Linearised, linearise, measuresOf } from "./differences.js";
import { scaledIdentity } from "./hessian.js";
import { blurOf, differencingFor, measureNoise, type Noise, typicalSlope } from "./noise.js";
import { type Model, planStep } from "./subproblem.js";
import { type Course, FIRST_RADIUS, TrustRegionSqp } from "./trust-region.js";

export const SQP_TOLERANCE = 1e-6;
/** A start seldom takes more steps than this, each of which costs one evaluation more than there are variables. */
const STEPS_PER_START = 40;

/** The evaluations to allow for one start. */
export function sqpAllowance(variableCount: number): number {
  return STEPS_PER_START * (variableCount + 1);
}

/** Where SQP ended. */
export interface LocalOptimum {
  best: Candidate;
  /** The slopes there show no way to a better design (the conditions of Karush, Kuhn and Tucker). */
  isStationary: boolean;
  /** The slopes at or next to `best`, and a Hessian that only sets their scale. */
  model: Model;
  /** How it took its differences in the end. A search nearby can go on with that. */
  course: Course;
  /** The longest step whose effect is lost in noise. */
  blur: number;
}

const MOST_ROUNDS = 8;
/** A constraint within this distance may come to bind, and noise that was measured within it still holds. */
const NEAR = 0.1;
/** Finer noise is the arithmetic's own, or a curve's departure from a polynomial. */
const CLEAN = 1e-10;
/** Stationary is where a step down the slopes, in a bowl of this radius, is a small share of the radius. Noise raises the share. */
const BOWL = { radius: 0.01, share: 3e-3, mostShare: 0.3 };

/** The objective, and the constraints that are broken or near. One that shows no slope may hide it in its rounding. */
function measuresThatMatter(at: Linearised): boolean[] {
  return measuresOf(at).map((value, which) => {
    const slope = norm(at.slopes[which]);
    return Number.isFinite(value) && (which === 0 || slope === 0 || value > -NEAR * slope);
  });
}

function bowlAt(at: Linearised, slope: number, isTarget: boolean): Model {
  return { at, isTarget, hessian: scaledIdentity(at.slopes[0].length, (slope || 1) / BOWL.radius) };
}

function isStationary(bowl: Model, { coordinates, tolerance }: Course, blur: number): boolean {
  const plan = planStep(bowl, measuresOf(bowl.at), coordinates.room(bowl.at.point, Infinity));
  const allowed = BOWL.radius * Math.min(BOWL.mostShare, BOWL.share + 10 * Math.sqrt(blur)) + 10 * tolerance;
  return plan !== undefined && reachOf(plan.step) <= allowed;
}

const MOST_RETREATS = 8;

/** SQP nears a curved constraint from outside. This takes the shortest step back in, aiming deeper at each miss. */
function* retreatInside(
  end: Candidate,
  bowl: Model,
  { coordinates, noise = [] }: Course,
): AskScores<Candidate> {
  const { slopes } = bowl.at;
  const level = { ...bowl, at: { ...bowl.at, slopes: slopes.with(0, new Float64Array(coordinates.count)) } };
  let [best, current] = [end, end];
  for (let tries = 0; tries < MOST_RETREATS && best.score.violation > 0; tries++) {
    const values = measuresOf(current);
    const planFor = (depth: number): ReturnType<typeof planStep> => {
      const marginOf = (which: number): number =>
        1e-12 * norm(slopes[which]) + (noise[which] ?? 0) / 2 + 0.02 * Math.max(0, values[which]);
      const aims = values.map((value, which) => value + depth * marginOf(which));
      return planStep(level, aims, coordinates.room(current.point, NEAR));
    };
    // A narrow band has no room for the margin.
    const plan = [2 ** tries, 1e-3].map(planFor).find((each) => each && !each.isInfeasible);
    if (!plan) break;
    const [next] = yield* scored([coordinates.moved(current.point, plan.step)]);
    if (!isUsable(next)) break;
    [best, current] = [bestOf([best, next]), next];
  }
  return best;
}

/** One run, with differences that are known to suit, and no check of its end. */
export function* sqpOnce(start: Candidate, course: Course): AskScores<Candidate> {
  if (course.coordinates.count === 0 || !isUsable(start)) return start;
  const sqp = new TrustRegionSqp(yield* linearise(start, course.coordinates, course.differencing), course);
  const end = yield* sqp.run();
  const bowl = bowlAt(sqp.model.at, norm(sqp.model.at.slopes[0]), course.isTarget);
  return bestOf([start, yield* retreatInside(end, bowl, course)]);
}

/**
 * The local optimum near a usable `start`. The model is taken to be exact until a run ends, or a slope is 0.
 * Then its noise is measured, and SQP goes on with wider or central differences where they can gain.
 */
export function* localOptimum(start: Candidate, firstCourse: Course): AskScores<LocalOptimum> {
  const { coordinates, isTarget } = firstCourse;
  let course = firstCourse;
  let at = yield* linearise(start, coordinates, course.differencing);
  let [best, end] = [start, start];
  let noise: Noise | undefined;
  let [blur, radius, isDone] = [0, FIRST_RADIUS, false];
  let bowl = bowlAt(at, 0, isTarget);

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const hasDescended = round > 0 || at.slopes.every((slopes) => norm(slopes) > 0);
    const origin = at.point;
    if (hasDescended) {
      const sqp = new TrustRegionSqp(at, course, radius);
      end = yield* sqp.run();
      at = sqp.model.at;
      bowl = bowlAt(at, norm(at.slopes[0]), isTarget);
      best = bestOf([best, yield* retreatInside(end, bowl, course)]);
    }
    if (best.score.costs[0] === -Infinity && best.score.violation === 0)
      return { best, isStationary: true, model: bowl, course, blur };

    const matters = measuresThatMatter(at);
    if (!noise || reachOf(coordinates.stepBetween(noise.point, end.point)) >= NEAR)
      noise = yield* measureNoise(end, coordinates, matters);
    blur = blurOf(at, noise, matters);
    if (blur < CLEAN) blur = 0;
    bowl = bowlAt(at, typicalSlope(at, noise, 0), isTarget);

    const wasCentral = course.differencing.isCentral;
    const suited = differencingFor(blur, wasCentral);
    const isSuited = Math.abs(Math.log(suited.step / course.differencing.step)) < Math.log(4);
    const isTrusted = hasDescended && isSuited;
    isDone = isTrusted && isStationary(bowl, course, blur);
    const hasMoved =
      reachOf(coordinates.stepBetween(origin, end.point)) >
      Math.max(100 * course.tolerance, course.differencing.step);
    if (isDone ? blur === 0 || wasCentral : isTrusted && wasCentral && !hasMoved) break;
    course = {
      ...course,
      differencing: differencingFor(blur, wasCentral || isTrusted),
      noise: blur > 0 ? noise.sizes : undefined,
    };
    radius = isTrusted ? NEAR : FIRST_RADIUS;
    at = yield* linearise(end, coordinates, course.differencing);
  }
  return { best, isStationary: isDone, model: bowl, course, blur };
}
