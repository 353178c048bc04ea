// Hertz's contact of two cylinders, and of two bodies that are curved both ways, as in Johnson, Contact Mechanics, §4.2.
import { risingRoot } from "../../numeric/calculus/rising-root.js";

/** The peak pressure between two cylinders; `curvature` is the sum of theirs, a concave one counting as negative. */
export function hertzPressure(lineLoad: number, curvature: number, modulus: number): number {
  return Math.sqrt((lineLoad * modulus * curvature) / Math.PI);
}

/** Half the width of the strip in which they touch. */
export function hertzHalfWidth(lineLoad: number, curvature: number, modulus: number): number {
  return Math.sqrt((4 * lineLoad) / (Math.PI * modulus * curvature));
}

export interface HertzEllipse {
  halfWidthX: number;
  halfWidthY: number;
  peakPressure: number;
  approach: number;
}

/**
 * The complete elliptic integral K(m), and (K − E)/(m·K), for m = 1 − 1/elongation², by the arithmetic-geometric mean.
 * Unlike K − E, the second does not cancel for a circle.
 */
function ellipticIntegrals(elongation: number): { firstKind: number; deficit: number } {
  let arithmetic = 1;
  let geometric = 1 / elongation;
  const parameter = 1 - geometric * geometric;
  let term = 1;
  let weight = 0.5;
  let deficit = 0.5;
  // Each term is the square of the mean's half-gap, over m.
  for (let step = 0; step < 40 && Math.abs(term) > 1e-17; step++) {
    const mean = (arithmetic + geometric) / 2;
    geometric = Math.sqrt(arithmetic * geometric);
    arithmetic = mean;
    term = (term * term * parameter) / (16 * mean * mean);
    weight *= 2;
    deficit += weight * term;
  }
  return { firstKind: Math.PI / (2 * arithmetic), deficit };
}

/** The long axis over the short one, k, from curvatureRatio = (k²·E − K)/(K − E). */
function elongationAt(curvatureRatio: number): number {
  const logRatio = Math.log(curvatureRatio);
  const residual = (logElongation: number): number => {
    const { deficit } = ellipticIntegrals(Math.exp(logElongation));
    return 2 * logElongation + Math.log((1 - deficit) / deficit) - logRatio;
  };
  return Math.exp(risingRoot(residual, (2 / Math.PI) * logRatio, 1.6));
}

/** Each curvature is the sum of the two bodies', and above 0. `modulus` is E*. */
export function hertzEllipse(
  force: number,
  curvatureX: number,
  curvatureY: number,
  modulus: number,
): HertzEllipse {
  const isLongInY = curvatureX >= curvatureY;
  const elongation = elongationAt(isLongInY ? curvatureX / curvatureY : curvatureY / curvatureX);
  const { firstKind, deficit } = ellipticIntegrals(elongation);
  const long = Math.cbrt(
    (3 * force * firstKind * deficit) / (Math.PI * modulus * Math.min(curvatureX, curvatureY)),
  );
  const short = long / elongation;
  const peakPressure = (1.5 * force) / (Math.PI * long * short);
  return {
    halfWidthX: isLongInY ? short : long,
    halfWidthY: isLongInY ? long : short,
    peakPressure,
    approach: (peakPressure * short * firstKind) / modulus,
  };
}
