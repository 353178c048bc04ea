// Fits a distribution to measurements, censored or not, by their likelihood. A step is taken in location / scale and
// 1 / scale, in which the logarithm of the likelihood is concave.

import { mean, sampleStandardDeviation } from "simple-statistics";
import { risingRoot } from "../calculus/rising-root.js";
import { indexesTo } from "../indexes.js";
import type { Estimate } from "../statistics/interval.js";
import { FAMILIES, type FamilyName, type Fit, fittedValue } from "./families.js";
import { Z_95 } from "./normal.js";

/** Each list ascends. Of a censored measurement it is known only that it lies below its value, or above it. */
export interface Sample {
  measurements: number[];
  censored?: { below: number[]; above: number[] };
}

/** The slopes are along two steps that are independent, and that each are one standard error long. */
interface Likelihood {
  value: number;
  slopes: [number, number];
  /** The first step changes the scale, and the second the location alone. */
  stepped(ofScale: number, ofLocation: number): Fit;
  /** The score whose value is best known. Its error is independent of the scale's. */
  pivot: number;
}

/** The values in which the family is one of location and scale: those censored below, the exact ones, and those above. */
function warped(family: FamilyName, { measurements, censored }: Sample): number[][] {
  const sides = [censored?.below ?? [], measurements, censored?.above ?? []];
  return FAMILIES[family].isLog ? sides.map((values) => values.map(Math.log)) : sides;
}

/** A step turns each score z into z + stretch · z − shift. `lost` exact values do not count towards the scale. */
function likelihoodAt(family: FamilyName, sides: number[][], lost: number, fit: Fit): Likelihood {
  const { location, scale } = fit;
  const degrees = sides[1].length - lost;
  let value = -degrees * Math.log(scale);
  const gradient = { shift: 0, stretch: degrees };
  const information = { shift: 0, both: 0, stretch: degrees };
  for (const [index, values] of sides.entries()) {
    for (const each of values) {
      const z = (each - location) / scale;
      const [term, slope, curvature] = FAMILIES[family].standard.logChance(z, index - 1);
      value += term;
      gradient.shift -= slope;
      gradient.stretch += slope * z;
      information.shift -= curvature;
      information.both -= curvature * z;
      information.stretch -= curvature * z * z;
    }
  }
  const pivot = information.both / information.shift;
  const stretchError = (information.stretch - pivot * information.both) ** -0.5;
  const shiftError = information.shift ** -0.5;
  return {
    value,
    slopes: [-(gradient.stretch + pivot * gradient.shift) * stretchError, gradient.shift * shiftError],
    stepped(ofScale, ofLocation) {
      const stretch = -ofScale * stretchError;
      const next = scale / (1 + stretch);
      return { location: location + next * (ofLocation * shiftError + pivot * stretch), scale: next };
    },
    pivot,
  };
}

const MOST_STEPS = 200;
/** In standard errors: a step too short to matter, and one so short that rounding could hide its gain. */
const [LAST_STEP, SURE_STEP] = [1e-8, 1e-3];

/** By Newton's method. It starts at the answer for a normal sample that is not censored. */
function likeliest(family: FamilyName, sides: number[][], lost: number): Fit {
  const at = (trial: Fit): Likelihood => likelihoodAt(family, sides, lost, trial);
  let fit = { location: mean(sides[1]), scale: sampleStandardDeviation(sides[1]) };
  let here = at(fit);
  // A value that lies many scales out overflows, or makes the steps creep.
  for (let step = 0; step < MOST_STEPS; step++) {
    const wider = { ...fit, scale: 2 * fit.scale };
    const there = at(wider);
    if (there.value < here.value) break;
    [fit, here] = [wider, there];
  }
  for (let step = 0, share = 1; step < MOST_STEPS && Math.hypot(...here.slopes) > LAST_STEP; step++) {
    const next = here.stepped(share * here.slopes[0], share * here.slopes[1]);
    const there = at(next);
    if (there.value > here.value || Math.hypot(...here.slopes) < SURE_STEP)
      [fit, here, share] = [next, there, 1];
    else share /= 2;
  }
  return fit;
}

/** It takes two exact measurements that differ. */
export function fitDistribution(family: FamilyName, sample: Sample): Fit {
  return likeliest(family, warped(family, sample), FAMILIES[family].standard.lostDegrees);
}

/** Anderson and Darling's test, which weighs the tails most. Its tables do not hold for a censored sample, which gets NaN. */
export function testFit(family: FamilyName, sample: Sample): { statistic: number; isPoor: boolean } {
  if (sample.censored) return { statistic: Number.NaN, isPoor: false };
  const { standard } = FAMILIES[family];
  const { location, scale } = fitDistribution(family, sample);
  const scores = warped(family, sample)[1].map((value) => (value - location) / scale);
  const count = scores.length;
  const terms = scores.map(
    (score, rank) =>
      (2 * rank + 1) *
      (standard.logChance(score, -1)[0] + standard.logChance(scores[count - 1 - rank], 1)[0]),
  );
  const statistic = -count - mean(terms);
  return { statistic, isPoor: !(statistic <= standard.critical(count)) };
}

const RIM_POINTS = 96;
/** With this allowance for a small sample, a normal one's intervals come close to those of Student's t and of χ². */
const LOST_FOR_INTERVALS = 1.5;
/** With more exact measurements, the likelihood is taken to be quadratic. */
const MOST_FOR_SEARCH = 5000;

/**
 * The fits round `fit` at which the likelihood ratio reaches its 95 % point for one degree of freedom. The range of a
 * quantity over them is its interval by the profile likelihood.
 */
function rimOfFit(family: FamilyName, sample: Sample, fit: Fit): Fit[] {
  const sides = warped(family, sample);
  const at = (trial: Fit): Likelihood => likelihoodAt(family, sides, LOST_FOR_INTERVALS, trial);
  const floor = at(likeliest(family, sides, LOST_FOR_INTERVALS)).value - Z_95 ** 2 / 2;
  const { stepped } = at(fit);
  return indexesTo(RIM_POINTS).map((index) => {
    const angle = (2 * Math.PI * index) / RIM_POINTS;
    const along = (logReach: number): Fit =>
      stepped(Math.exp(logReach) * Math.cos(angle), Math.exp(logReach) * Math.sin(angle));
    const shortfall = (logReach: number): number => {
      const trial = along(logReach);
      return trial.scale > 0 ? floor - at(trial).value : Infinity;
    };
    const start = Math.log(Z_95);
    return along(sides[1].length > MOST_FOR_SEARCH ? start : risingRoot(shortfall, start, Z_95 ** 2));
  });
}

/**
 * Moves a fit, which need not be the sample's own, within the sample's 95 % region. The position lies in the unit disc,
 * with one axis for the scale and one for the value at the pivot. The region is lopsided, so each half-axis has its own
 * length: then the position that points along a quantile's gains at the axes' ends gives that quantile's extreme.
 */
export function errorOfFit(family: FamilyName, sample: Sample): (fit: Fit, position: number[]) => Fit {
  const own = fitDistribution(family, sample);
  const { pivot } = likelihoodAt(family, warped(family, sample), LOST_FOR_INTERVALS, own);
  const rim = rimOfFit(family, sample, own).map(({ location, scale }) => {
    const growth = scale / own.scale - 1;
    return [growth, (location - own.location) / own.scale + pivot * growth];
  });
  return ({ location, scale }, position) => {
    const signs = position.map(Math.sign);
    const weights = signs.map(
      (sign, axis) => sign && position[axis] / Math.max(...rim.map((each) => sign * each[axis])),
    );
    const reaches = rim.map((each) => weights[0] * each[0] + weights[1] * each[1]);
    const furthest = rim[reaches.indexOf(Math.max(...reaches))];
    const radius = Math.hypot(...position);
    const [growth, shift] = furthest.map((step, axis) => (step * signs[axis] > 0 ? radius * step : 0));
    return { location: location + scale * (shift - pivot * growth), scale: scale * (1 + growth) };
  };
}

/** A quantile with its 95 % interval. */
export function fittedQuantile(family: FamilyName, sample: Sample, level: number): Estimate {
  const fit = fitDistribution(family, sample);
  const at = (each: Fit): number => fittedValue(family, each, FAMILIES[family].standard.quantile(level));
  const values = rimOfFit(family, sample, fit).map(at);
  return { value: at(fit), low: Math.min(...values), high: Math.max(...values) };
}
