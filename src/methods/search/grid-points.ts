import type { Draw } from "../../engine/draws.js";
import { roundToDigits, snapToDecimal } from "../../numeric/decimal.js";
import { randomPermutation } from "../../numeric/sampling/permutation.js";
import { levelCount, levelValue, valueAt, variablesOf } from "../../problem/domain.js";
import type { Domain, Problem } from "../../problem/problem.js";

/** Every combination of the variables' levels. The first variable changes slowest. */
export interface GridPlan {
  /** Levels of each continuous variable. */
  points: number;
  /** In a random order, so that any first part is a sample without repeats. */
  shuffled?: boolean;
}

function axisLength(domain: Domain, points: number): number {
  return domain.kind === "continuous" ? points : levelCount(domain);
}

export function gridSize(problem: Problem, points: number): number {
  return variablesOf(problem).reduce((size, { domain }) => size * axisLength(domain, points), 1);
}

function axisValue(domain: Domain, points: number, level: number): number {
  if (domain.kind !== "continuous") return levelValue(domain, level);
  const { min, max } = domain;
  if (level === 0 || level === points - 1) return level === 0 ? min : max;
  // A power's rounding error grows with its exponent, and would show in 0.001, 0.01, 0.1.
  if (domain.isLog)
    return Math.min(max, Math.max(min, roundToDigits(valueAt(domain, level / (points - 1)), 14)));
  return snapToDecimal(min + ((max - min) * level) / (points - 1), Math.abs(min) + Math.abs(max));
}

const LONGEST_TABULATED_AXIS = 65_536;

function axisReader(domain: Domain, points: number): (level: number) => number {
  const length = axisLength(domain, points);
  if (length > LONGEST_TABULATED_AXIS) return (level) => axisValue(domain, points, level);
  const values = Float64Array.from({ length }, (_, level) => axisValue(domain, points, level));
  return (level) => values[level];
}

/** Writes the variables' values, not their probabilities. */
export function gridFiller(problem: Problem, { points, shuffled }: GridPlan): Draw {
  const size = gridSize(problem, points);
  const shuffle = shuffled ? randomPermutation(size, `${problem.seed}/grid`) : undefined;
  let stride = size;
  const axes = variablesOf(problem).map(({ slot, domain }) => {
    const length = axisLength(domain, points);
    stride /= length;
    return { slot, length, stride, read: axisReader(domain, points) };
  });
  return (frame, firstRow, count) => {
    const indexes = shuffle && Float64Array.from({ length: count }, (_, row) => shuffle(firstRow + row));
    for (const { slot, length, stride, read } of axes) {
      const column = frame.column(slot);
      if (indexes) {
        for (let row = 0; row < count; row++) column[row] = read(Math.floor(indexes[row] / stride) % length);
        continue;
      }
      let level = Math.floor(firstRow / stride) % length;
      let runEnd = stride - (firstRow % stride);
      for (let row = 0; row < count; runEnd += stride) {
        const value = read(level);
        for (const end = Math.min(count, runEnd); row < end; row++) column[row] = value;
        level = level + 1 === length ? 0 : level + 1;
      }
    }
  };
}
