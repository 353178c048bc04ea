import { definiteCholesky, solveLower, solveTransposed } from "../linalg/cholesky.js";
import { GrowingQr } from "../linalg/growing-qr.js";
import { addInto, dot, norm } from "../sums.js";

/** The limit `value + slopes·step <= 0`. Each unit beyond it costs `penalty`, which is Infinity for a hard limit. */
export interface LinearLimit {
  value: number;
  slopes: Float64Array;
  penalty: number;
}

export interface QuadraticSolution {
  step: Float64Array;
  /** One for each limit: 0 where it has room, and its penalty where it is broken. */
  multipliers: number[];
}

/** A limit in coordinates where the Hessian is the identity, scaled to a normal of length 1. */
interface Row {
  normal: Float64Array;
  length: number;
  value: number;
  cap: number;
  multiplier: number;
}

/** A normal with less than this outside the span of the active ones depends on them. */
const DEPENDENT = 1e-9;
const ROUNDING = 1e-13;

/** The limits that hold as equalities, with the QR decomposition of their normals. */
class ActiveSet {
  readonly rows: Row[] = [];
  readonly normals = new GrowingQr();

  add(row: Row): void {
    if (this.normals.add(row.normal)) this.rows.push(row);
  }

  drop(index: number): void {
    const [, ...later] = this.rows.splice(index);
    this.normals.truncate(index);
    for (const row of later) this.add(row);
  }
}

/** The row that is farthest from its rule: broken while its multiplier could rise, or with room while it could fall. */
function worstRow(rows: Row[], active: ActiveSet, place: Float64Array): Row | undefined {
  let worst: Row | undefined;
  let farthest = ROUNDING * norm(place);
  for (const row of rows) {
    const excess = row.value + dot(row.normal, place);
    const isOff = excess > 0 ? row.multiplier < row.cap : row.multiplier > 0;
    if (!isOff || Math.abs(excess) <= farthest || active.rows.includes(row)) continue;
    [worst, farthest] = [row, Math.abs(excess)];
  }
  return worst;
}

/** Moves a row's multiplier, and `place` with it, until the row holds or the multiplier ends. False if neither can be. */
function enforce(row: Row, active: ActiveSet, place: Float64Array): boolean {
  const sign = Math.sign(row.value + dot(row.normal, place));
  for (;;) {
    const { coefficients: shares, residual: rest } = active.normals.solve(row.normal);
    const restLength = norm(rest);
    const isDependent = restLength < DEPENDENT;
    const toHold = isDependent ? Infinity : Math.abs(row.value + dot(row.normal, place)) / restLength ** 2;
    const toEnd = sign > 0 ? row.cap - row.multiplier : row.multiplier;
    const toDrop = active.rows.map(({ multiplier, cap }, index) => {
      const fall = sign * shares[index];
      if (Math.abs(fall) < ROUNDING) return Infinity;
      return Math.max(0, fall > 0 ? multiplier / fall : (multiplier - cap) / fall);
    });
    const move = Math.min(toHold, toEnd, ...toDrop);
    if (!(move < Infinity)) return false;
    row.multiplier += sign * move;
    for (const [index, other] of active.rows.entries()) other.multiplier -= sign * move * shares[index];
    if (!isDependent) addInto(place, rest, -sign * move);
    if (move === toHold) active.add(row);
    else if (move === toEnd) row.multiplier = sign > 0 ? row.cap : 0;
    if (move === toHold || move === toEnd) return true;
    const dropped = toDrop.indexOf(move);
    active.rows[dropped].multiplier = sign * shares[dropped] > 0 ? 0 : active.rows[dropped].cap;
    active.drop(dropped);
  }
}

/**
 * The step with the least gradient·step + ½ stepᵀ·hessian·step + the penalties of the limits that it breaks.
 * This is the dual active-set method of Goldfarb and Idnani (1983), in which a penalty caps a multiplier.
 * Undefined where the Hessian is not positive definite.
 */
export function solveQuadraticProgram(
  hessian: number[][],
  gradient: Float64Array,
  limits: LinearLimit[],
): QuadraticSolution | undefined {
  const lower = definiteCholesky(hessian);
  if (!lower) return undefined;
  const rows = limits.map(({ value, slopes, penalty }): Row => {
    const normal = solveLower(lower, slopes.slice());
    const length = norm(normal);
    return {
      normal: normal.map((each) => each / length),
      length,
      value: value / length,
      cap: penalty * length,
      multiplier: 0,
    };
  });
  const movable = rows.filter(
    ({ length, value }) => length > 0 && length < Infinity && Number.isFinite(value),
  );
  const place = solveLower(lower, gradient.slice()).map((each) => -each);
  const active = new ActiveSet();
  // The method is finite, but rounding can make it circle where many limits meet in one point.
  for (let turn = 0; turn < 20 + 5 * rows.length; turn++) {
    const row = worstRow(movable, active, place);
    if (!row || !enforce(row, active, place)) break;
  }
  const multipliers = rows.map(({ multiplier, cap, length }, index) => {
    if (!(multiplier > 0)) return 0;
    return multiplier >= cap ? limits[index].penalty : multiplier / length;
  });
  return { step: solveTransposed(lower, place), multipliers };
}
