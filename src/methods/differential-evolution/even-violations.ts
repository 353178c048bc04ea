import { type Candidate, compareNumbers } from "../search/score.js";

/**
 * Gives a function that restates a design's violation with each constraint counted by its typical size in `sample`.
 * Against a limit of 0, one constraint can run to a million and another to 1, and an ε level on their plain sum would
 * let the second go unheeded.
 */
export function evenViolations(sample: Candidate[]): (candidate: Candidate) => Candidate {
  const sizes = sample[0].score.excesses.map((_, which) => {
    const magnitudes = sample
      .map(({ score }) => Math.abs(score.excesses[which]))
      .filter((magnitude) => magnitude > 0 && magnitude < Infinity);
    return magnitudes.sort(compareNumbers)[magnitudes.length >> 1] ?? 1;
  });
  return (candidate) => {
    const { point, score } = candidate;
    if (score.violation === 0 || score.violation === Infinity) return candidate;
    const sum = score.excesses.reduce(
      (total, excess, which) => total + Math.max(0, excess) / sizes[which],
      0,
    );
    const violation = Math.max(Number.MIN_VALUE, Math.min(Number.MAX_VALUE, sum));
    return { point, score: { costs: score.costs, violation, excesses: score.excesses } };
  };
}
