import type { AskScores, Candidate, Comparator, Point, Score } from "./score.js";

/** The coordinates that a simplex moves in, and how fine it gets in each before it stops. */
export interface Axis {
  index: number;
  step: number;
  tolerance: number;
}

const BEND = 0.05;
/** The bend squares this to 1e-15 of the range, which would show as 1e-15 where the bound is 0. */
const TOUCHES_BOUND = 1.5e-8;

/**
 * The simplex moves in an unbounded space, which this folds into the range 0…1: straight inside, and bending
 * smoothly back at the bounds (Hansen's transformation for CMA-ES). Clipping would flatten it against a bound.
 */
function fold(free: number): number {
  const period = 2 * (1 + 2 * BEND);
  const phase = free + BEND - period * Math.floor((free + BEND) / period);
  const rise = Math.min(phase, period - phase);
  if (rise < TOUCHES_BOUND) return 0;
  if (rise < 2 * BEND) return (rise * rise) / (4 * BEND);
  const fall = 1 + 2 * BEND - rise;
  return fall < 2 * BEND ? 1 - (fall * fall) / (4 * BEND) : rise - BEND;
}

function unfold(position: number): number {
  if (position < BEND) return 2 * Math.sqrt(BEND * position) - BEND;
  return position > 1 - BEND ? 1 + BEND - 2 * Math.sqrt(BEND * (1 - position)) : position;
}

interface Vertex extends Candidate {
  free: number[];
}

/** from + share·(to − from) */
function along(from: number[], to: number[], share: number): number[] {
  return from.map((value, index) => value + share * (to[index] - value));
}

function centroidOf(vertices: Vertex[]): number[] {
  const sums = vertices[0].free.map(() => 0);
  for (const { free } of vertices) {
    for (let index = 0; index < sums.length; index++) sums[index] += free[index];
  }
  return sums.map((sum) => sum / vertices.length);
}

const MOST_STEPS_PER_AXIS = 5000;

/** One Nelder-Mead descent from `start`, with the dimension-adaptive coefficients of Gao and Han (2012). */
export function* nelderMeadFrom(start: Candidate, axes: Axis[], rank: Comparator): AskScores<Candidate> {
  const size = Math.max(2, axes.length);
  const expansion = 1 + 2 / size;
  const contraction = 0.75 - 0.5 / size;
  const shrinkage = 1 - 1 / size;

  function* visit(places: number[][]): AskScores<Vertex[]> {
    const points = places.map((free): Point => {
      const point = [...start.point];
      for (const [axis, { index }] of axes.entries()) point[index] = fold(free[axis]);
      return point;
    });
    const scores: Score[] = yield points;
    return places.map((free, index) => ({ free, point: points[index], score: scores[index] }));
  }

  function* replacement(simplex: Vertex[]): AskScores<Vertex | undefined> {
    const worst = simplex[axes.length];
    const centroid = centroidOf(simplex.slice(0, -1));
    const [reflected] = yield* visit([along(centroid, worst.free, -1)]);
    if (rank(reflected.score, simplex[0].score) < 0) {
      const [expanded] = yield* visit([along(centroid, worst.free, -expansion)]);
      return rank(expanded.score, reflected.score) < 0 ? expanded : reflected;
    }
    if (rank(reflected.score, simplex[axes.length - 1].score) < 0) return reflected;
    const isOutside = rank(reflected.score, worst.score) < 0;
    const [contracted] = yield* visit([along(centroid, worst.free, isOutside ? -contraction : contraction)]);
    const isAccepted = isOutside
      ? rank(contracted.score, reflected.score) <= 0
      : rank(contracted.score, worst.score) < 0;
    return isAccepted ? contracted : undefined;
  }

  const origin = axes.map(({ index }) => unfold(start.point[index]));
  const corners = axes.map(({ step }, axis) =>
    origin.with(axis, origin[axis] + (origin[axis] > 0.5 ? -step : step)),
  );
  let simplex: Vertex[] = [{ ...start, free: origin }, ...(yield* visit(corners))];
  for (let steps = 0; ; steps++) {
    const [best, ...others] = simplex.sort((a, b) => rank(a.score, b.score));
    const isSmall = others.every(({ point }) =>
      axes.every(({ index, tolerance }) => Math.abs(point[index] - best.point[index]) <= tolerance),
    );
    // Vertices on either side of a bend can coincide while the simplex is still large.
    const isTight =
      isSmall &&
      others.every(({ free }) =>
        free.every((value, axis) => Math.abs(value - best.free[axis]) <= Math.sqrt(axes[axis].tolerance)),
      );
    if (isTight || steps > MOST_STEPS_PER_AXIS * size) return { point: best.point, score: best.score };
    const next = yield* replacement(simplex);
    if (next) simplex[axes.length] = next;
    else simplex = [best, ...(yield* visit(others.map(({ free }) => along(best.free, free, shrinkage))))];
  }
}
