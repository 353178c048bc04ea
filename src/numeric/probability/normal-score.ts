import { normalCdf, normalQuantile } from "./normal.js";

/** The distribution function's value at a standard normal score, and its complement, each with all its digits. */
export interface Tails {
  below: number;
  above: number;
}

export function tailsAt(score: number): Tails {
  return { below: normalCdf(score), above: normalCdf(-score) };
}

/** The inverse of `tailsAt`, from whichever tail is the smaller. */
function scoreAt({ below, above }: Tails): number {
  return below <= above ? normalQuantile(below) : -normalQuantile(above);
}

/** The probability between two scores, from the tail in which they lie. */
function between(low: number, high: number): number {
  return low > 0 ? normalCdf(-low) - normalCdf(-high) : normalCdf(high) - normalCdf(low);
}

/** Maps a score to the same place in a standard normal distribution that is cut off at `low` and `high`. */
export function cutScore(score: number, low: number, high: number): number {
  if (low === -Infinity && high === Infinity) return score;
  const { below, above } = tailsAt(score);
  const kept = between(low, high);
  const mapped = scoreAt({ below: normalCdf(low) + below * kept, above: normalCdf(-high) + above * kept });
  return Math.min(high, Math.max(low, mapped));
}
