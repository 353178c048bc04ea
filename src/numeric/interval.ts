import { Z_95 } from "./normal.js";

/** An estimate with its 95 % interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

/** Wilson (1927): unlike the normal approximation, it has a width when no trial fails, or all do. */
export function wilsonInterval(successes: number, trials: number): Estimate {
  const value = successes / trials;
  const pull = Z_95 ** 2 / trials;
  const centre = (value + pull / 2) / (1 + pull);
  const halfWidth = Math.sqrt(pull * value * (1 - value) + pull ** 2 / 4) / (1 + pull);
  return {
    value,
    low: successes === 0 ? 0 : centre - halfWidth,
    high: successes === trials ? 1 : centre + halfWidth,
  };
}
