import { Z_95 } from "../../numeric/probability/normal.js";
import type { FailingMoments } from "../../numeric/reliability/weight-tally.js";
import { clampEstimate, type Estimate } from "../../numeric/statistics/interval.js";

/** A departure counts only beyond this many standard errors, or a hundred idle inputs would add up to a share. */
const SIGNIFICANT = 2.5;

/**
 * Each input's share in how the failing parts differ from all parts: by the mean of its score, or by its mean square,
 * which also sees an input that fails at both ends. For a plane both give FORM's α². Empty where none differs.
 */
export function importanceShares(
  { means, squares, effectiveSize }: FailingMoments,
  counts: boolean[],
): Estimate[] {
  const departures = [...means].map((mean, dimension) => {
    if (!counts[dimension]) return { size: 0, error: 0 };
    const variance = Math.max(0, squares[dimension] - mean ** 2);
    const ofMean = {
      size: mean ** 2,
      error: 2 * Math.abs(mean) * Math.sqrt(variance / effectiveSize) + variance / effectiveSize,
    };
    const ofSquare = {
      size: Math.abs(squares[dimension] - 1),
      error: Math.sqrt((2 * variance ** 2 + 4 * mean ** 2 * variance) / effectiveSize),
    };
    const isReal = ({ size, error }: typeof ofMean): boolean => size > SIGNIFICANT * error;
    const [largest] = [ofMean, ofSquare].filter(isReal).sort((a, b) => b.size - a.size);
    return { size: largest?.size ?? 0, error: Math.max(ofMean.error, ofSquare.error) };
  });
  const total = departures.reduce((sum, { size }) => sum + size, 0);
  if (!(total > 0)) return [];
  const allErrors = departures.reduce((sum, { error }) => sum + error ** 2, 0);
  return departures.map(({ size, error }) => {
    const value = size / total;
    const variance = ((1 - value) * error) ** 2 + value ** 2 * Math.max(0, allErrors - error ** 2);
    const reach = (Z_95 * Math.sqrt(variance)) / total;
    return clampEstimate({ value, low: value - reach, high: value + reach }, 0, 1);
  });
}
