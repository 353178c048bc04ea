// The laws of laws/contact.ts and laws/hertz.ts, on columns.
import { reciprocal } from "../../numeric/simd/elementary.js";
import type { Lanes } from "../../numeric/simd/lanes.js";
import { min } from "../../numeric/simd/select.js";
import { DENTING_PRESSURE, PRESSURE_PER_MODULUS } from "../laws/plausible.js";

/** E*, from 1/E* = (1−ν1²)/E1 + (1−ν2²)/E2. */
export function contactModulus(modulus1: Lanes, poisson1: Lanes, modulus2: Lanes, poisson2: Lanes): Lanes {
  const compliance1 = poisson1.times(poisson1).subtractedFrom(1).over(modulus1);
  const compliance2 = poisson2.times(poisson2).subtractedFrom(1).over(modulus2);
  return reciprocal(compliance1.plus(compliance2));
}

/** `radius` is the reciprocal of the sum of the curvatures. */
export function hertzPressure(lineLoad: Lanes, radius: Lanes, modulus: Lanes): Lanes {
  return lineLoad.times(modulus).over(radius.times(Math.PI)).sqrt();
}

export function elasticLimit(modulus: Lanes): Lanes {
  return min(modulus.times(PRESSURE_PER_MODULUS), DENTING_PRESSURE);
}
