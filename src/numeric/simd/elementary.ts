import { type Lanes, type Operand, ROUNDER } from "./lanes.js";
import { select, timesSignOf } from "./select.js";

/** c₀ + c₁·x + c₂·x² + …, by Horner's rule. */
export function polynomial(x: Lanes, coefficients: Operand[]): Lanes {
  return coefficients.map((each) => x.body.lanes(each)).reduceRight((sum, next) => sum.times(x).plus(next));
}

/** The same by Estrin's scheme, whose chain of dependent operations is only logarithmically long. */
function longPolynomial(x: Lanes, coefficients: Operand[]): Lanes {
  if (coefficients.length <= 2) return polynomial(x, coefficients);
  const pairs = coefficients.flatMap((_, term) =>
    term % 2 === 0 ? polynomial(x, coefficients.slice(term, term + 2)) : [],
  );
  return longPolynomial(x.times(x), pairs);
}

/** atanh(s)/s, to 1e-15 for |s| up to 0.172. */
export function atanhRatio(s: Lanes): Lanes {
  const coefficients = Array.from({ length: 9 }, (_, term) => 1 / (2 * term + 1));
  return longPolynomial(s.times(s), coefficients);
}

/** (eˣ − 1)/x, to 4e-15 for |x| up to 0.35, from the (5, 5) Padé approximant eˣ = (even + x·odd)/(even − x·odd). */
export function expm1Ratio(x: Lanes): Lanes {
  const square = x.times(x);
  const even = polynomial(square, [1, 1 / 9, 1 / 1008]);
  const odd = polynomial(square, [1 / 2, 1 / 72, 1 / 30240]);
  return odd.plus(odd).over(even.minus(x.times(odd)));
}

const ONE_BITS = 0x3ff0000000000000n;
const SQRT_HALF_BITS = 0x3fe6a09e667f3bcdn;
const FRACTION_BITS = 0x000fffffffffffffn;

/** For positive normal numbers: x = 2ᵏ·m with m from √½ to √2, and log m = 2·atanh((m − 1)/(m + 1)). */
export function log(x: Lanes): Lanes {
  x.body.nextStage();
  const shifted = x.addBits(ONE_BITS - SQRT_HALF_BITS);
  const exponent = shifted
    .shiftRight(52)
    .or(2 ** 52)
    .minus(2 ** 52 + 1023);
  const mantissa = shifted.and(FRACTION_BITS).addBits(SQRT_HALF_BITS);
  const s = mantissa.minus(1).over(mantissa.plus(1));
  const whole = exponent.times(Math.LN2);
  x.body.nextStage();
  return whole.plus(s.plus(s).times(atanhRatio(s)));
}

/** For |x| up to 700, to 2e-15·max(1, |x|) relative: eˣ = 2ᵏ·eʳ with |r| at most (log 2)/2. */
export function exp(x: Lanes): Lanes {
  x.body.nextStage();
  const rounded = x.times(Math.LOG2E).plus(ROUNDER);
  const r = x.minus(rounded.minus(ROUNDER).times(Math.LN2));
  return r.times(expm1Ratio(r)).plus(1).addBits(rounded.shiftLeft(52));
}

/** For |x| up to π/2, to 1e-15 relative. */
export function sin(x: Lanes): Lanes {
  const coefficients = [1];
  for (let term = 1; term <= 10; term++)
    coefficients.push(-coefficients[term - 1] / (2 * term * (2 * term + 1)));
  return x.times(longPolynomial(x.times(x), coefficients));
}

/** For any x, to 1e-15 relative. The series takes what is left over from the nearest of 0, π/4 and π/2. */
export function atan(x: Lanes): Lanes {
  const size = x.abs();
  const [isFlat, isSteep] = [size.below(Math.SQRT2 - 1), size.above(Math.SQRT2 + 1)];
  const nearest = select(isFlat, 0, select(isSteep, Math.PI / 2, Math.PI / 4));
  const rise = select(isFlat, size, select(isSteep, -1, size.minus(1)));
  const run = select(isFlat, 1, select(isSteep, size, size.plus(1)));
  const rest = rise.over(run);
  const coefficients = Array.from({ length: 18 }, (_, term) => (-1) ** term / (2 * term + 1));
  return timesSignOf(nearest.plus(rest.times(longPolynomial(rest.times(rest), coefficients))), x);
}

export function reciprocal(x: Lanes): Lanes {
  return x.body.lanes(1).over(x);
}

/** √(1 + x²): the secant from a tangent. */
export function secant(tangent: Lanes): Lanes {
  return tangent.times(tangent).plus(1).sqrt();
}

/** √(1 − x²): the cosine from a sine. */
export function cosineFrom(sine: Lanes): Lanes {
  return sine.times(sine).subtractedFrom(1).sqrt();
}
