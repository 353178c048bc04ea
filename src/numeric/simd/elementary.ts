import { type Lanes, type Operand, ROUNDER } from "./lanes.js";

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

/** (eˣ − 1)/x, to 1e-15 for |x| up to 0.35. */
export function expm1Ratio(x: Lanes): Lanes {
  const coefficients = [1];
  for (let term = 2; term <= 12; term++) coefficients.push(coefficients[term - 2] / term);
  return longPolynomial(x, coefficients);
}

const ONE_BITS = 0x3ff0000000000000n;
const SQRT_HALF_BITS = 0x3fe6a09e667f3bcdn;
const FRACTION_BITS = 0x000fffffffffffffn;

/** For positive normal numbers: x = 2ᵏ·m with m from √½ to √2, and log m = 2·atanh((m − 1)/(m + 1)). */
export function log(x: Lanes): Lanes {
  const shifted = x.addBits(ONE_BITS - SQRT_HALF_BITS);
  const exponent = shifted
    .shiftRight(52)
    .or(2 ** 52)
    .minus(2 ** 52 + 1023);
  const mantissa = shifted.and(FRACTION_BITS).addBits(SQRT_HALF_BITS);
  const s = mantissa.minus(1).over(mantissa.plus(1));
  return exponent.times(Math.LN2).plus(s.plus(s).times(atanhRatio(s)));
}

/** For |x| up to 700, to 4e-16·max(1, |x|) relative: eˣ = 2ᵏ·eʳ with |r| at most (log 2)/2. */
export function exp(x: Lanes): Lanes {
  const rounded = x.times(Math.LOG2E).plus(ROUNDER);
  const r = x.minus(rounded.minus(ROUNDER).times(Math.LN2));
  return r.times(expm1Ratio(r)).plus(1).addBits(rounded.shiftLeft(52));
}
