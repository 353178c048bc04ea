/** Φ(τ) = B·(τ0/(τ−τ0))^m: the sliding distance per unit of wear depth. */
export interface WearLaw {
  resistance: number;
  exponent: number;
  threshold: number;
}

export const WEAR_OVERFLOW = "the wear law overflows: a wear exponent is far too large";

/** Infinity at or below the threshold, where nothing wears. */
export function distancePerDepth(law: WearLaw, stress: number): number {
  if (stress <= law.threshold) return Infinity;
  // Math.pow costs four times as much as exp and log together.
  return law.resistance * Math.exp(law.exponent * Math.log(law.threshold / (stress - law.threshold)));
}

/** The mean of (1 + t)^−m for t from 0 to `growth`, in a form that holds at m = 1 and as the growth vanishes. */
export function meanDecay(growth: number, exponent: number): number {
  if (growth === 0) return 1;
  const logarithm = Math.log1p(growth);
  const power = 1 - exponent;
  return (power === 0 ? logarithm : Math.expm1(power * logarithm) / power) / growth;
}

/** ∫₀ᴴ Φ(τ(h)) dh for a stress that runs linearly from `stress` to `wornStress` over the depth H. */
export function distanceToWear(law: WearLaw, stress: number, wornStress: number, depth: number): number {
  if (Math.min(stress, wornStress) <= law.threshold) return Infinity;
  const growth = (wornStress - stress) / (stress - law.threshold);
  return distancePerDepth(law, stress) * depth * meanDecay(growth, law.exponent);
}

/** The inverse of `distanceToWear` (Chernets 2021, eq. 11), for a stress that changes by `slope` per unit of depth. */
export function depthAfter(law: WearLaw, stress: number, slope: number, distance: number): number {
  const steadyDepth = distance / distancePerDepth(law, stress);
  if (steadyDepth === 0 || slope === 0) return steadyDepth;
  const rate = slope / (stress - law.threshold);
  const power = 1 - law.exponent;
  if (power === 0) return Math.expm1(rate * steadyDepth) / rate;
  // At -1 the wear has run away (a rising stress), or has stopped at the threshold (a falling one).
  const scaled = Math.max(-1, power * rate * steadyDepth);
  return Math.expm1(Math.log1p(scaled) / power) / rate;
}
