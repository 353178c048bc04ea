import { indexesTo } from "../indexes.js";

/** Gives the value at `point`, and writes the gradient there. A value that is not finite marks a point to keep away from. */
export type Differentiable = (point: Float64Array, gradient: Float64Array) => number;

export interface Box {
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
}

export interface MinimizeSettings {
  maxIterations: number;
  /** Two steps in a row that gain less than this end the search. */
  tolerance: number;
  /** No coordinate moves further in the first step. */
  firstStep: number;
}

export interface Minimum {
  point: Float64Array;
  value: number;
}

interface Iterate extends Minimum {
  gradient: Float64Array;
}

/** One step, and the change of the gradient over it. */
interface Secant {
  step: Float64Array;
  change: Float64Array;
}

const MEMORY = 12;
const MOST_BACKTRACKS = 12;
const SUFFICIENT_DECREASE = 1e-4;

function dotOver(indexes: number[], a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (const index of indexes) sum += a[index] * b[index];
  return sum;
}

/** The coordinates that the gradient does not press against a bound. */
function freeIndexes({ point, gradient }: Iterate, { lower, upper }: Box): number[] {
  return indexesTo(point.length).filter((index) =>
    gradient[index] > 0 ? point[index] > lower[index] : point[index] < upper[index],
  );
}

/** The two-loop recursion of L-BFGS (Nocedal and Wright, 2006, algorithm 7.4), over the free coordinates. */
function directionOf(
  gradient: Float64Array,
  free: number[],
  memory: Secant[],
  firstStep: number,
): Float64Array {
  const direction = new Float64Array(gradient.length);
  for (const index of free) direction[index] = -gradient[index];
  const secants = memory
    .map(({ step, change }) => ({ step, change, curvature: dotOver(free, step, change), weight: 0 }))
    .filter(({ curvature }) => curvature > 0);
  for (const secant of secants.toReversed()) {
    secant.weight = dotOver(free, secant.step, direction) / secant.curvature;
    for (const index of free) direction[index] -= secant.weight * secant.change[index];
  }
  const last = secants.at(-1);
  const scale = last
    ? last.curvature / dotOver(free, last.change, last.change)
    : firstStep / Math.max(...direction.map(Math.abs));
  for (const index of free) direction[index] *= scale;
  for (const { step, change, curvature, weight } of secants) {
    const correction = weight - dotOver(free, change, direction) / curvature;
    for (const index of free) direction[index] += correction * step[index];
  }
  return direction;
}

/** Backtracks along the direction, projected onto the box, to Armijo's condition. */
function lineSearch(
  f: Differentiable,
  from: Iterate,
  direction: Float64Array,
  box: Box,
): Iterate | undefined {
  const point = new Float64Array(direction.length);
  const gradient = new Float64Array(direction.length);
  let length = 1;
  for (let attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
    let expected = 0;
    for (let index = 0; index < point.length; index++) {
      const reached = from.point[index] + length * direction[index];
      point[index] = Math.min(box.upper[index], Math.max(box.lower[index], reached));
      expected += from.gradient[index] * (point[index] - from.point[index]);
    }
    const value = expected < 0 ? f(point, gradient) : Number.NaN;
    if (Number.isFinite(value) && value <= from.value + SUFFICIENT_DECREASE * expected)
      return { point, value, gradient };
    // The least of the parabola through what is known of this line.
    const shrink = -expected / (2 * (value - from.value - expected));
    length *= shrink > 0.1 ? Math.min(shrink, 0.5) : 0.1;
  }
  return undefined;
}

/**
 * A local minimum of a cheap smooth function within bounds, by projected L-BFGS. It yields after each iteration,
 * so that a caller can pause; `finish` runs it to its end.
 */
export function* minimizeInBox(
  f: Differentiable,
  start: ArrayLike<number>,
  box: Box,
  { maxIterations, tolerance, firstStep }: MinimizeSettings,
): Generator<void, Minimum> {
  const point = Float64Array.from(start, (value, i) => Math.min(box.upper[i], Math.max(box.lower[i], value)));
  const gradient = new Float64Array(point.length);
  let current: Iterate = { point, value: f(point, gradient), gradient };
  let memory: Secant[] = [];
  let smallGains = 0;
  for (let iteration = 0; iteration < maxIterations && smallGains < 2; iteration++) {
    const from = current;
    const free = freeIndexes(from, box);
    if (!Number.isFinite(from.value) || !(dotOver(free, from.gradient, from.gradient) > 0)) break;
    const next = lineSearch(f, from, directionOf(from.gradient, free, memory, firstStep), box);
    yield;
    if (!next) {
      if (memory.length === 0 || smallGains > 0) break;
      memory = [];
      smallGains++;
      continue;
    }
    const step = next.point.map((value, index) => value - from.point[index]);
    const change = next.gradient.map((value, index) => value - from.gradient[index]);
    memory = [...memory.slice(1 - MEMORY), { step, change }];
    smallGains = from.value - next.value < tolerance ? smallGains + 1 : 0;
    current = next;
  }
  return { point: current.point, value: current.value };
}

/** Runs a computation that can pause, without pausing. */
export function finish<T>(steps: Generator<void, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
