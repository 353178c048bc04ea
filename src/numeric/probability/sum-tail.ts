import { risingRoot } from "../calculus/rising-root.js";
import { normalCdf } from "./normal.js";

/** Within this many sd of the mean the formula cancels, and the normal distribution serves. */
const NEAR_MEAN = 0.2;

/** The logarithm of sinh(x)/x, which generates the cumulants of a uniform value, and its first two derivatives. */
function uniformCumulants(x: number): [number, number, number] {
  if (x < 1e-3) return [(x * x) / 6, x / 3, 1 / 3];
  const falling = Math.exp(-2 * x);
  const rest = -Math.expm1(-2 * x);
  return [
    x + Math.log(rest / (2 * x)),
    (1 + falling) / rest - 1 / x,
    1 / (x * x) - (4 * falling) / (rest * rest),
  ];
}

/**
 * The share of a sum of centred normal and uniform values that lies above `limit`. It is exact for normal ones alone, and else
 * the saddlepoint approximation (Barndorff-Nielsen, 1986), which holds far into the tail.
 */
export function sumTail(limit: number, normalVariance: number, halfWidths: number[]): number {
  const variance = halfWidths.reduce((sum, half) => sum + (half * half) / 3, normalVariance);
  const score = limit / Math.sqrt(variance);
  if (variance === 0) return Number(limit < 0);
  if (halfWidths.length === 0 || score < NEAR_MEAN) return normalCdf(-score);
  if (normalVariance === 0 && limit >= halfWidths.reduce((sum, half) => sum + half)) return 0;
  const cumulantsAt = (tilt: number): number[] => {
    const sums = [(normalVariance * tilt * tilt) / 2, normalVariance * tilt, normalVariance];
    for (const half of halfWidths) {
      const [value, slope, curvature] = uniformCumulants(half * tilt);
      sums[0] += value;
      sums[1] += half * slope;
      sums[2] += half * half * curvature;
    }
    return sums;
  };
  const tilt = Math.exp(
    risingRoot((log) => Math.log(cumulantsAt(Math.exp(log))[1] / limit), Math.log(limit / variance), 1),
  );
  const [value, , curvature] = cumulantsAt(tilt);
  const root = Math.sqrt(2 * (tilt * limit - value));
  return normalCdf(-root - Math.log((tilt * Math.sqrt(curvature)) / root) / root);
}
