import type { Matrix } from "../../numeric/linalg/growing-qr.js";
import { solveDamped, triangularise } from "../../numeric/linalg/least-squares.js";
import { norm } from "../../numeric/sums.js";
import { type Constant, clamp } from "./constants.js";
import type { FitVector } from "./fit-data.js";
import { type Jacobian, jacobianAt } from "./jacobian.js";
import { compareIterates, type Iterate, type Misfit, tryPoints } from "./misfit.js";
import { SINGULAR } from "./weak-directions.js";

export interface LocalFit {
  end: Iterate;
  hasConverged: boolean;
}

export interface Stopping {
  iterations: number;
  /** It ends once a step can gain no more than this share of the cost. */
  tolerance: number;
}

/** The linear model at a point, reduced to as many rows as there are constants, and one. */
interface LocalModel {
  point: FitVector;
  /** Each divided by its scale. */
  columns: Matrix;
  scales: number[];
  residuals: Float64Array;
  isBlocked: Jacobian["isBlocked"];
  /** Whether some constants all but cancel. */
  isNarrow: boolean;
}

const FIRST_DAMPING = 1e-3;
const LEAST_DAMPING = 1e-18;
const GREATEST_DAMPING = 1e16;
/** Residuals this small against the measurements are rounding. */
const EXACT = 1e-15;

function localModel(
  { point, residuals }: Iterate,
  { columns, isBlocked, resolution }: Jacobian,
  scales: number[],
): LocalModel {
  const scaled = columns.map((column, index) => column.map((slope) => slope / scales[index]));
  const upper = triangularise([...scaled, residuals.map((residual) => residual || 0)]);
  const reduced = { columns: upper.slice(0, -1), residuals: upper[columns.length] };
  return { ...reduced, point, scales, isBlocked, isNarrow: resolution < SINGULAR };
}

function residualsAfter({ point, columns, scales, residuals }: LocalModel, next: FitVector): Float64Array {
  return residuals.map((residual, row) =>
    columns.reduce(
      (sum, column, index) => sum + column[row] * (next[index] - point[index]) * scales[index],
      residual,
    ),
  );
}

/** Where the damped step leads. A constant that meets a bound stays there, and the others are solved for again. */
function stepFrom(model: LocalModel, constants: Constant[], damping: number, heedsWalls: boolean): FitVector {
  const { point, columns, scales, isBlocked } = model;
  const next = [...point];
  let free = [...point.keys()];
  while (free.length > 0) {
    const target = residualsAfter(model, next).map((residual) => -residual);
    const freeColumns = free.map((index) => columns[index]);
    const moves = solveDamped(freeColumns, target, damping).map((move, at) => move / scales[free[at]]);
    // For each, the share of its move that it can make.
    const rooms = free.map((index, at) => {
      const room = (moves[at] > 0 ? constants[index].high : constants[index].low) - point[index];
      if (moves[at] === 0) return Infinity;
      return heedsWalls && isBlocked[index][Number(moves[at] > 0)] ? 0 : room / moves[at];
    });
    const tightest = rooms.indexOf(Math.min(...rooms));
    if (!(rooms[tightest] < 1)) {
      for (const [at, index] of free.entries())
        next[index] = clamp(constants[index], point[index] + (moves[at] || 0));
      break;
    }
    const stopped = free[tightest];
    if (rooms[tightest] > 0) next[stopped] = clamp(constants[stopped], point[stopped] + moves[tightest]);
    free = free.filter((index) => index !== stopped);
  }
  return next;
}

function expectedGain(model: LocalModel, next: FitVector): number {
  return norm(model.residuals) ** 2 - norm(residualsAfter(model, next)) ** 2;
}

/**
 * The same step, made in the constants' values. A narrow valley that is straight in those bends in their
 * logarithms, and could be followed there only by tiny steps.
 */
function straightened({ point }: LocalModel, constants: Constant[], next: FitVector): FitVector {
  return constants.map((constant, index) => {
    if (!constant.isLogarithmic) return next[index];
    const sign = Math.sign(constant.valueAt(point[index]));
    const growth = Math.max(-1, sign * (next[index] - point[index]));
    return clamp(constant, point[index] + sign * Math.log1p(growth));
  });
}

interface Step {
  iterate: Iterate;
  damping: number;
}

/** Damps the step until it gains. The damping follows Nielsen (1999), Damping parameter in Marquardt's method. */
async function takeStep(
  misfit: Misfit,
  model: LocalModel,
  from: Step,
  tolerance: number,
): Promise<Step | undefined> {
  const { constants } = misfit.data;
  let { damping } = from;
  let heedsWalls = false;
  for (let growth = 2; damping < GREATEST_DAMPING; growth = Math.min(2 * growth, 10)) {
    const next = stepFrom(model, constants, damping, heedsWalls);
    const expected = expectedGain(model, next);
    if (expected >= 0 && expected <= tolerance * from.iterate.cost && damping > 1) return undefined;
    if (expected > tolerance * from.iterate.cost) {
      const mayBend = model.isNarrow && constants.some(({ isLogarithmic }) => isLogarithmic);
      const points = mayBend ? [next, straightened(model, constants, next)] : [next];
      const [iterate] = (await tryPoints(misfit, points)).sort(compareIterates);
      if (compareIterates(iterate, from.iterate) < 0) {
        const quality = Math.max(0, (from.iterate.cost - iterate.cost) / expected);
        return {
          iterate,
          damping: Math.max(LEAST_DAMPING, damping * Math.max(1 / 10, 1 - (2 * quality - 1) ** 3)),
        };
      }
      // Beside an invalid region, the constants that would enter it are held, so that the others can still move.
      if (iterate.missing > from.iterate.missing && !heedsWalls) {
        heedsWalls = true;
        continue;
      }
    }
    damping *= growth;
  }
  return undefined;
}

/** Bounded Levenberg-Marquardt from one start. `onGain` is shown each better point. */
export async function levenbergMarquardt(
  misfit: Misfit,
  start: FitVector,
  { iterations, tolerance }: Stopping,
  onGain?: (iterate: Iterate) => void,
): Promise<LocalFit> {
  const [first] = await tryPoints(misfit, [start]);
  let current: Step = { iterate: first, damping: FIRST_DAMPING };
  let slopes: Jacobian | undefined;
  let scales = start.map(() => 0);
  for (let iteration = 0; iteration < iterations; iteration++) {
    const { iterate } = current;
    onGain?.(iterate);
    if (iterate.cost <= (EXACT * misfit.size) ** 2) return { end: iterate, hasConverged: true };
    const isFirst = slopes === undefined;
    slopes = await jacobianAt(misfit, iterate, slopes?.reaches);
    // A scale that only fades keeps a constant that has lost its effect from running off to a bound.
    scales = slopes.columns.map(
      (column, index) => Math.max(norm(column), scales[index] / 4) || Number.MIN_VALUE,
    );
    const model = localModel(iterate, slopes, scales);
    // Damping hides the gain along a flat valley, so the plain Gauss-Newton step has the last word.
    const next =
      (await takeStep(misfit, model, current, tolerance)) ??
      (await takeStep(misfit, model, { iterate, damping: LEAST_DAMPING }, tolerance));
    if (!next && !isFirst) return { end: iterate, hasConverged: true };
    current = next ?? current;
  }
  return { end: current.iterate, hasConverged: false };
}
