// What stands in for a branch.
import { type Lanes, type Operand, ROUNDER } from "./lanes.js";

/** Both values are computed for every row, so the one that is not chosen may be anything. */
export function select(mask: Lanes, ifSet: Operand, otherwise: Operand): Lanes {
  return mask.body.lanes(ifSet).xor(otherwise).and(mask).xor(otherwise);
}

/** Both give `b` where either is NaN. */
export function min(a: Lanes, b: Operand): Lanes {
  return a.body.lanes(b).least(a);
}

export function max(a: Lanes, b: Operand): Lanes {
  return a.body.lanes(b).greatest(a);
}

/** A mask that is clear for NaN. */
export function isBetween(x: Lanes, low: Operand, high: Operand): Lanes {
  return x.above(low).and(x.below(high));
}

/** For |x| up to 2⁵¹. A half goes to the even neighbour. */
export function round(x: Lanes): Lanes {
  return x.plus(ROUNDER).minus(ROUNDER);
}

const SIGN_BIT = 1n << 63n;

/** x·sign(y), where the sign of 0 is that of its sign bit. */
export function timesSignOf(x: Lanes, y: Lanes): Lanes {
  return x.xor(y.and(SIGN_BIT));
}
