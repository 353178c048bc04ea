// The distributions that can be fitted. Each is one of location and scale: in the value, or in its logarithm.

import { logNormalCdf, logNormalDensity, normalHazardBelow, normalQuantile } from "./normal.js";

export const FAMILY_NAMES = ["normal", "lognormal", "weibull"] as const;
export type FamilyName = (typeof FAMILY_NAMES)[number];

export interface Fit {
  location: number;
  scale: number;
}

/** A distribution with a location of 0 and a scale of 1. */
interface Standard {
  quantile(probability: number): number;
  /**
   * The logarithm of the density at `z` if `side` is 0, of the share below it if −1, and of that above it if 1;
   * then its first and second derivatives.
   */
  logChance(z: number, side: number): [number, number, number];
  /** The degrees of freedom that the location takes from the scale: 1 gives the sd with n − 1. */
  lostDegrees: number;
  /** The Anderson–Darling statistic that one good fit in a hundred exceeds: D'Agostino and Stephens (1986), tables 4.7 and 4.17. */
  critical(count: number): number;
}

const NORMAL: Standard = {
  quantile: normalQuantile,
  logChance(z, side) {
    if (side === 0) return [logNormalDensity(z), -z, -1];
    const hazard = normalHazardBelow(-side * z);
    return [logNormalCdf(-side * z), -side * hazard, hazard * (side * z - hazard)];
  },
  lostDegrees: 1,
  critical: (count) => 1.035 / (1 + 0.75 / count + 2.25 / count ** 2),
};

/** That of the logarithm of a Weibull value. */
const SMALLEST_EXTREME: Standard = {
  quantile: (probability) => Math.log(-Math.log1p(-probability)),
  logChance(z, side) {
    const power = Math.exp(z);
    if (side === 0) return [z - power, 1 - power, -power];
    if (side > 0) return [-power, -power, -power];
    if (Math.abs(z) > 40) return z > 0 ? [0, 0, 0] : [z, 1, 0];
    const slope = power / Math.expm1(power);
    return [Math.log(-Math.expm1(-power)), slope, slope * (1 - power - slope)];
  },
  lostDegrees: 0,
  critical: (count) => 1.038 / (1 + 0.2 / Math.sqrt(count)),
};

export const FAMILIES: Record<FamilyName, { standard: Standard; isLog: boolean }> = {
  normal: { standard: NORMAL, isLog: false },
  lognormal: { standard: NORMAL, isLog: true },
  weibull: { standard: SMALLEST_EXTREME, isLog: true },
};

/** The value that lies so many scales from the location. */
export function fittedValue(family: FamilyName, { location, scale }: Fit, standard: number): number {
  const value = location + scale * standard;
  return FAMILIES[family].isLog ? Math.exp(value) : value;
}

/** Under the keys, and in the order, in which a study gives that distribution. */
export function constantsOf(family: FamilyName, { location, scale }: Fit): Record<string, number> {
  if (family === "normal") return { mean: location, sd: scale };
  if (family === "weibull") return { shape: 1 / scale, scale: Math.exp(location) };
  const average = Math.exp(location + scale ** 2 / 2);
  return { mean: average, sd: average * Math.sqrt(Math.expm1(scale ** 2)) };
}

/** The inverse of `constantsOf`. */
export function fitOfConstants(family: FamilyName, [first, second]: number[]): Fit {
  if (family === "normal") return { location: first, scale: second };
  if (family === "weibull") return { location: Math.log(second), scale: 1 / first };
  const variance = Math.log1p((second / first) ** 2);
  return { location: Math.log(first) - variance / 2, scale: Math.sqrt(variance) };
}
