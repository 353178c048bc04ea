export const DEGREE = Math.PI / 180;

/** E*, from 1/E* = (1−ν1²)/E1 + (1−ν2²)/E2. */
export function contactModulus(
  modulus1: number,
  poisson1: number,
  modulus2: number,
  poisson2: number,
): number {
  return 1 / ((1 - poisson1 * poisson1) / modulus1 + (1 - poisson2 * poisson2) / modulus2);
}

export interface Contact {
  halfAngle: number;
  peakPressure: number;
}

/** Real contact hardly reaches 80°, even at zero clearance. */
export const WIDEST_SINE_SQUARED = Math.sin((80 * DEGREE) / 2) ** 2;
export const CONTACT_TOO_WIDE =
  "the contact half-angle exceeds 80°: the load is too high for so small a clearance";

/** g(α) = cos²(α/4)·tan(α/2), from sin²(α/2). */
export function pressureShape(sineSquared: number): number {
  const cosine = Math.sqrt(1 - sineSquared);
  return ((1 + cosine) * Math.sqrt(sineSquared)) / (2 * cosine);
}

/**
 * A shaft in a bore, collocated at one point (Chernets 2021, eqs. 2, 3 and 8). The equilibrium equation reduces
 * to sin²(α0/2) = N/(π·E*·ε). Undefined above an 80° half-angle.
 */
export function onePointContact(
  lineLoad: number,
  radius: number,
  clearance: number,
  modulus: number,
): Contact | undefined {
  const sineSquared = lineLoad / (Math.PI * modulus * clearance);
  if (!(sineSquared <= WIDEST_SINE_SQUARED)) return undefined;
  return {
    halfAngle: 2 * Math.asin(Math.sqrt(sineSquared)),
    peakPressure: (modulus / radius) * clearance * pressureShape(sineSquared),
  };
}
