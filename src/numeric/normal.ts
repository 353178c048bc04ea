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
const TERMS = 6;
/** This many cells at an end are too curved for the series. Theirs is NaN. */
const CURVED_CELLS = 12;
/** The lower tail has a second table, this much finer. */
const TAIL_ZOOM = 64;

/** Taylor coefficients of the quantile about the middle of each cell, in powers of the offset within the cell. */
function tabulate(cellWidth: number, end: number): Float64Array {
  const table = new Float64Array((CELLS + 1) * TERMS).fill(Number.NaN);
  for (let cell = CURVED_CELLS; cell < end; cell++) {
    const z = normalQuantile((cell + 0.5) * cellWidth);
    const z2 = z * z;
    const slope = Math.sqrt(2 * Math.PI) * Math.exp(z2 / 2) * cellWidth;
    // The n-th derivative is Pₙ(z)/φ(z)ⁿ, with P₁ = 1 and Pₙ₊₁ = Pₙ' + n·z·Pₙ.
    const scaledDerivatives = [
      z,
      1,
      z / 2,
      (1 + 2 * z2) / 6,
      (z * (7 + 6 * z2)) / 24,
      (7 + z2 * (46 + 24 * z2)) / 120,
    ];
    for (let term = 0, power = 1; term < TERMS; term++, power *= slope) {
      table[cell * TERMS + term] = scaledDerivatives[term] * power;
    }
  }
  return table;
}

let centreTable: Float64Array | undefined;
let tailTable: Float64Array | undefined;

function centre(): Float64Array {
  centreTable ??= tabulate(1 / CELLS, CELLS - CURVED_CELLS);
  return centreTable;
}

/** `position` counts cells. The 6 is TERMS: a bundle turns module constants into variables, which V8 cannot fold. */
function sumSeries(table: Float64Array, position: number): number {
  const cell = position | 0;
  const t = position - cell - 0.5;
  const at = (cell * 6) | 0;
  const higherTerms = table[(at + 3) | 0] + t * (table[(at + 4) | 0] + t * table[(at + 5) | 0]);
  return table[at] + t * (table[(at + 1) | 0] + t * (table[(at + 2) | 0] + t * higherTerms));
}

function tailQuantile(probability: number): number {
  const tail = Math.min(probability, 1 - probability);
  tailTable ??= tabulate(1 / CELLS / TAIL_ZOOM, CURVED_CELLS * TAIL_ZOOM + 1);
  const z = tail >= 0 ? sumSeries(tailTable, tail * CELLS * TAIL_ZOOM) : Number.NaN;
  if (Number.isNaN(z)) return normalQuantile(probability);
  return probability < 0.5 ? z : -z;
}

/** For drawing samples: within 1e-9 of the exact quantile, which it calls in the far tails, and much faster. */
export function fastNormalQuantile(probability: number): number {
  const z = sumSeries(centre(), probability * CELLS);
  return Number.isNaN(z) ? tailQuantile(probability) : z;
}

/** value = mean + sd·Φ⁻¹(start + probability·width) */
export interface NormalMap {
  mean: number;
  sd: number;
  start: number;
  width: number;
}

/** `fastNormalQuantile` for a column. It leaves NaN in the tails, so that its loop has neither a call nor a branch. */
export function fillNormalCentre(
  map: NormalMap,
  probabilities: Float64Array,
  values: Float64Array,
  from: number,
  to: number,
): void {
  const table = centre();
  const series = sumSeries;
  const { mean, sd } = map;
  const firstCell = map.start * CELLS;
  const cellsSpanned = map.width * CELLS;
  for (let row = from; row < to; row++) {
    values[row] = mean + sd * series(table, firstCell + probabilities[row] * cellsSpanned);
  }
}
