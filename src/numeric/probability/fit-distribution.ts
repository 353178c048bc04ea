// Fits a distribution to measurements. Each family is one of location and scale: in the value, or in its logarithm.

import { mean, quantileSorted, sampleStandardDeviation } from "simple-statistics";
import { risingRoot } from "../calculus/rising-root.js";
import { drawColumns, randomSampler } from "../sampling/unit-sampler.js";
import type { Estimate } from "../statistics/interval.js";
import { normalCdf, normalQuantile } from "./normal.js";

export const FAMILY_NAMES = ["normal", "lognormal", "weibull"] as const;
export type FamilyName = (typeof FAMILY_NAMES)[number];

export interface Fit {
  location: number;
  scale: number;
}

/** A distribution with a location of 0 and a scale of 1. */
interface Standard {
  fit(values: number[]): Fit;
  quantile(probability: number): number;
  below(value: number): number;
  above(value: number): number;
  /** The Anderson–Darling statistic that one good fit in a hundred exceeds: D'Agostino and Stephens (1986), tables 4.7 and 4.17. */
  critical(count: number): number;
}

const NORMAL: Standard = {
  fit: (values) => ({ location: mean(values), scale: sampleStandardDeviation(values) }),
  quantile: normalQuantile,
  below: normalCdf,
  above: (value) => normalCdf(-value),
  critical: (count) => 1.035 / (1 + 0.75 / count + 2.25 / count ** 2),
};

/** By maximum likelihood: the scale is the mean weighted by exp(value / scale), less the plain mean. */
function fitSmallestExtreme(values: number[]): Fit {
  const greatest = values.reduce((a, b) => Math.max(a, b));
  const offsets = values.map((value) => value - greatest);
  const centre = mean(offsets);
  const weighted = (scale: number): { weight: number; moment: number } => {
    const sums = { weight: 0, moment: 0 };
    for (const offset of offsets) {
      const weight = Math.exp(offset / scale);
      sums.weight += weight;
      sums.moment += weight * offset;
    }
    return sums;
  };
  const residual = (logScale: number): number => {
    const { weight, moment } = weighted(Math.exp(logScale));
    return logScale - Math.log(moment / weight - centre);
  };
  const scale = Math.exp(risingRoot(residual, Math.log(sampleStandardDeviation(offsets)), 1.5));
  return { location: greatest + scale * Math.log(weighted(scale).weight / values.length), scale };
}

/** That of the logarithm of a Weibull value. */
const SMALLEST_EXTREME: Standard = {
  fit: fitSmallestExtreme,
  quantile: (probability) => Math.log(-Math.log1p(-probability)),
  below: (value) => -Math.expm1(-Math.exp(value)),
  above: (value) => Math.exp(-Math.exp(value)),
  critical: (count) => 1.038 / (1 + 0.2 / Math.sqrt(count)),
};

export const FAMILIES: Record<FamilyName, { standard: Standard; isLog: boolean }> = {
  normal: { standard: NORMAL, isLog: false },
  lognormal: { standard: NORMAL, isLog: true },
  weibull: { standard: SMALLEST_EXTREME, isLog: true },
};

function warped(family: FamilyName, values: number[]): number[] {
  return FAMILIES[family].isLog ? values.map(Math.log) : values;
}

export function fitDistribution(family: FamilyName, values: number[]): Fit {
  return FAMILIES[family].standard.fit(warped(family, values));
}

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

/** Anderson and Darling's test, which weighs the tails most. */
export function testFit(family: FamilyName, sorted: number[]): { statistic: number; isPoor: boolean } {
  const { standard } = FAMILIES[family];
  const { location, scale } = fitDistribution(family, sorted);
  const scores = warped(family, sorted).map((value) => (value - location) / scale);
  const count = scores.length;
  const terms = scores.map(
    (score, rank) =>
      (2 * rank + 1) * (Math.log(standard.below(score)) + Math.log(standard.above(scores[count - 1 - rank]))),
  );
  const statistic = -count - mean(terms);
  return { statistic, isPoor: !(statistic <= standard.critical(count)) };
}

const SIMULATED_FITS = 2000;
/** Beyond this many measurements, a fit's error is taken to fall with the root of their number. */
const MOST_SIMULATED = 50;

/**
 * A quantile with its 95 % interval. Its error, counted in fitted scales, has the same distribution whatever the true
 * location and scale are (Lawless, 2003, section 5.1), so fits to samples of the standard distribution show it.
 */
export function fittedQuantile(family: FamilyName, values: number[], level: number): Estimate {
  const { standard } = FAMILIES[family];
  const count = Math.min(values.length, MOST_SIMULATED);
  const [probabilities] = drawColumns(randomSampler("fit", ["measurement"]), 1, count * SIMULATED_FITS);
  const truth = standard.quantile(level);
  const errors = Array.from({ length: SIMULATED_FITS }, (_, index) => {
    const sample = Array.from(probabilities.subarray(index * count, (index + 1) * count), (each) =>
      standard.quantile(each),
    );
    const { location, scale } = standard.fit(sample);
    return ((truth - location) / scale - truth) * Math.sqrt(count / values.length);
  }).sort((a, b) => a - b);
  const fit = fitDistribution(family, values);
  const at = (error: number): number => fittedValue(family, fit, truth + error);
  return { value: at(0), low: at(quantileSorted(errors, 0.025)), high: at(quantileSorted(errors, 0.975)) };
}
