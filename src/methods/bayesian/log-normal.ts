import { normalCdf } from "../../numeric/probability/normal.js";

/** The logarithm of a function of a normal score, and the derivative of that logarithm. */
export interface LogValue {
  value: number;
  slope: number;
}

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;
/** Below this score Φ nears underflow, and its asymptotic series is exact to 1e-10. */
const FAR_TAIL = -25;

function logDensity(z: number): number {
  return -(z * z) / 2 - LOG_ROOT_TWO_PI;
}

/** Φ(z) / φ(z) in the far lower tail (Abramowitz and Stegun, 26.2.12). */
function tailRatio(z: number): number {
  const t = 1 / (z * z);
  return -(1 - t * (1 - 3 * t * (1 - 5 * t * (1 - 7 * t)))) / z;
}

/** log Φ(z). */
export function logProbability(z: number): LogValue {
  if (z < FAR_TAIL) return { value: logDensity(z) + Math.log(tailRatio(z)), slope: 1 / tailRatio(z) };
  const probability = normalCdf(z);
  return { value: Math.log(probability), slope: Math.exp(logDensity(z)) / probability };
}

/**
 * log(φ(z) + z·Φ(z)): the expected amount by which a standard normal number falls below z. The plain formula is 0 over
 * most of a search space, where its logarithm still has a slope to climb (Ament et al., 2023).
 */
export function logImprovement(z: number): LogValue {
  if (z < FAR_TAIL) {
    const t = 1 / (z * z);
    const ratio = t * (1 - 3 * t * (1 - 5 * t * (1 - 7 * t * (1 - 9 * t))));
    return { value: logDensity(z) + Math.log(ratio), slope: tailRatio(z) / ratio };
  }
  const probability = normalCdf(z);
  const improvement = Math.exp(logDensity(z)) + z * probability;
  return { value: Math.log(improvement), slope: probability / improvement };
}
