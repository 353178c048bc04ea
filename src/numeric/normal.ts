import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";

/** The two-sided 95 % point of the standard normal distribution. */
export const Z_95 = 1.959963984540054;

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

/** Exact to rounding, also in the far tails. */
export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

const CELLS = 1024;
const TAIL_CELLS = 12;
const TERMS = 6;

/** Taylor coefficients of the quantile about the middle of each cell, in powers of the offset within the cell. */
function tabulate(): Float64Array {
  const table = new Float64Array(CELLS * TERMS);
  for (let cell = TAIL_CELLS; cell < CELLS - TAIL_CELLS; cell++) {
    const z = normalQuantile((cell + 0.5) / CELLS);
    const z2 = z * z;
    const slope = (Math.sqrt(2 * Math.PI) * Math.exp(z2 / 2)) / CELLS;
    // The n-th derivative is Pₙ(z)/φ(z)ⁿ, with P₁ = 1 and Pₙ₊₁ = Pₙ' + n·z·Pₙ.
    const series = [
      z,
      slope,
      (z * slope ** 2) / 2,
      ((1 + 2 * z2) * slope ** 3) / 6,
      (z * (7 + 6 * z2) * slope ** 4) / 24,
      ((7 + z2 * (46 + 24 * z2)) * slope ** 5) / 120,
    ];
    table.set(series, cell * TERMS);
  }
  return table;
}

const SERIES: Float64Array = tabulate();

/** For drawing samples: within 1e-9 of the exact quantile, which it calls in the tails, and ten times as fast. */
export function fastNormalQuantile(probability: number): number {
  const position = probability * CELLS;
  const cell = position | 0;
  if (cell < TAIL_CELLS || cell >= CELLS - TAIL_CELLS) return normalQuantile(probability);
  const t = position - cell - 0.5;
  const at = cell * TERMS;
  const higherTerms = SERIES[at + 3] + t * (SERIES[at + 4] + t * SERIES[at + 5]);
  return SERIES[at] + t * (SERIES[at + 1] + t * (SERIES[at + 2] + t * higherTerms));
}
